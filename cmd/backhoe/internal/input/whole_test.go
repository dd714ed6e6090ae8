package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGuessedEncodingOfAPlanIsSaid(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.json")
	if err := os.WriteFile(path, []byte("{\"problem\": \"design\",\n\"links\": [\"K\xf6ln\"]}"), 0o600); err != nil {
		t.Fatal(err)
	}
	p, warnings, err := ReadPlan(path)
	if err != nil {
		t.Fatal(err)
	}
	if p.Links[0] != "Köln" || len(warnings) != 1 || !strings.Contains(warnings[0], "plan.json:2: the text is not UTF-8") {
		t.Errorf("got %q and %q", p.Links, warnings)
	}
}
