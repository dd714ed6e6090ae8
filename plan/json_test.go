package plan

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// testdata has a folder for each format that a release wrote. All must open whole.
func TestSamplesSurviveARoundTrip(t *testing.T) {
	paths, err := filepath.Glob("testdata/format*/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no samples: %v", err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		p, err := Parse(data)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		var again bytes.Buffer
		if err := p.Write(&again); err != nil || !bytes.Equal(again.Bytes(), data) {
			t.Errorf("%s comes back as %s, %v", path, &again, err)
		}
	}
}

func TestParseExplainsItself(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"problem\": assess}":                             "line 2: not valid JSON",
		`{"format": 2, "problem": "assess", "new": 1}`:        "use a newer release",
		"{\"problem\": \"assess\",\n\"links\": [3]}":          `line 2: "links" cannot hold a JSON number; put it in quotes`,
		`{"problem": "assess", "parameters": {"failure": 1}}`: `unknown field "failure"`,
		`{"problem": "assess", "objective": "3"}`:             "plain number",
		`{}`: "not a plan",
		`[]`: "not a plan",
	} {
		if _, err := Parse([]byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v; want %q", text, err, want)
		}
	}
}
