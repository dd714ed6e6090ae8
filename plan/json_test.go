package plan

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/backhoe/backhoe/internal/charset"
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
	const start = "{\"problem\": \"assess\",\r\n"
	const job = `{"job": {"number": 1}, "problem": "assess"}` + "\n"
	for text, want := range map[string]string{
		"{\n\"problem\": assess}":                       "line 2: not valid JSON",
		"{\r\"problem\": \"assess\",\r}":                "line 3: not valid JSON",
		`{"format": 2, "problem": "assess", "new": 1}`:  "use a newer release",
		`{"format": 2, "problem": "assess"}`:            "use a newer release",
		start + `"links": [3]}`:                         `line 2: "links" cannot hold a JSON number; put it in quotes`,
		start + `"links": "a"}`:                         `line 2: "links" cannot hold a JSON string; write a list`,
		start + `"parameters": {"failure": 1}}`:         `line 2: unknown field "failure"; the nearest is "failures"`,
		start + `"parameters": {"max-nodes": 1}}`:       `the nearest is "max_nodes"`,
		start + `"lnks": []}`:                           `the nearest is "links"`,
		start + `"failures": 1}`:                        `line 2: unknown field "failures"; move it into "parameters"`,
		start + `"parameters": {"failures": 1.5}}`:      `line 2: "failures" cannot be 1.5; write a whole number`,
		start + `"parameters": {"strict": "yes"}}`:      "true or false",
		start + `"objective": "3"}`:                     `line 2: "objective" cannot hold a JSON string; write it as a plain number`,
		start + `"parameters": {"radius": "far"}}`:      `line 2: "radius": "far" is no distance`,
		start + `"parameters": {"clear": {}}}`:          `line 2: "clear" cannot hold a JSON object; write a distance`,
		start + `"radius": "25m"}`:                      `line 2: unknown field "radius"; move it into "parameters"`,
		start + `"places": [{"long": 1}]}`:              `line 2: unknown field "long"; the nearest is "lon"`,
		start + `"objective": 1e30}`:                    `line 2: "objective" cannot be 1e30`,
		start + `"Problem": "design"}`:                  `line 2: "problem" is given twice`,
		start + `"fractions": {"a": 1, "\u0061": 0.5}}`: `line 2: "a" is given twice`,
		start + `"links": ["a",` + "\n":                 "line 2: not valid JSON: the file ends before",
		start + "\"links\": [\"é\", \"\xe9\"]}":         "line 2: the text is partly UTF-8",
		"\nwarning: no costs\n" + start + `"bound": 1}`: "line 2: not valid JSON: there is text before the plan",
		start + "\"bound\": 1}\nDone.":                  "line 3: not valid JSON: there is more after",
		job + job:                                       "line 2: these are a batch's results",
		"source,target\n":                               "give the network first",
		"\x01\x00\x00\x02":                              "not text",
		"\ufeff \n":                                     "line 1: the file is empty",
		``:                                              "line 1: the file is empty",
		`{}`:                                            "not a plan",
		`[]`:                                            "not a plan",
		`null`:                                          "not a plan",
	} {
		if _, err := Parse([]byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v; want %q", text, err, want)
		}
	}
}

func TestParseReadsWhatEditorsAndShellsSave(t *testing.T) {
	const text = "{\"problem\": \"assess\",\r\n\"bound\": null, \"Links\": [\"Zürich \\\"1\\\"\"]}\r\n"
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		data, err := saved.NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if p, err := Parse(data); err != nil || p.Links[0] != `Zürich "1"` {
			t.Errorf("%v: got %+v, %v", saved, p, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`{"problem": "protect", "parameters": {"failures": 1}, "paths": [["a\\"]], "fractions": {"a": 1e-3}}`)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := Parse([]byte(text))
		if err != nil && !strings.HasPrefix(err.Error(), "line ") && !errors.Is(err, charset.ErrNotText) {
			t.Errorf("no line in: %v", err)
		}
	})
}
