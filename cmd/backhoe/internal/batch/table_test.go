package batch

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func parse(text string) ([]Row, error) {
	table, err := ParseTable("jobs.csv", text, func(name string) bool { return name == "failures" || name == "only-existing" })
	return table.Rows, err
}

func TestParseTable(t *testing.T) {
	for text, line := range map[string]int{
		"network,command,options,k,only_existing\na.csv,protect,--to \"New York\",2":                                     2,
		"\"# draft, 2\";;\nnetwork;command;options;k;note\na.csv;protect;\"--to \"\"New York\"\"\";2;\"two\nlines\"":     3,
		"sep=;\nNetwork;Command;Options;Failures;Note;\n;;;;;\na.csv;Protect;\"--to \"\"New York\"\"\";2;why, and what;": 4,
		"# first; a comment\nk\tnetwork\tname\tcommand\toptions\n\n2\ta.csv\t\tprotect\t--to \"New York\"\n#\tb":         4,
	} {
		want := []Row{{Line: line, Network: "a.csv", Command: "protect", Options: `--to "New York"`, Settings: []Setting{{"failures", "2"}}}}
		if got, err := parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestParseTableExplainsItself(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "jobs.csv: there are no jobs",
		"source,target\na,b":         "jobs.csv:1: this is no table of jobs",
		"network,command,failure":    `jobs.csv:1: the column "failure" is not known`,
		"network,command,k,failures": "is there twice",
		"network,command,options\na,design,--terminals x,y":  `jobs.csv:2: the cell "y" has no header`,
		"network,command,options\na,design,\"-k 1\nb,design": "jobs.csv:2: a quote opens on this line",
		"network,command,note\na,design,\"why\nb,design":     "jobs.csv:2: a quote opens",
		"network,command\na,design\nb":                       "jobs.csv:3: a job needs",
	} {
		if _, err := parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v; want %q", text, err, want)
		}
	}
}

func TestArguments(t *testing.T) {
	got, err := (&Row{Options: ` --from L'Aquila  --to="New York" --nodes C:\a\b.csv --safe '' --vulnerable-if 'type=a "b"'`}).Arguments()
	if want := []string{"--from", "L'Aquila", "--to=New York", "--nodes", `C:\a\b.csv`, "--safe", "", "--vulnerable-if", `type=a "b"`}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := (&Row{Options: `--to "New York`}).Arguments(); err == nil {
		t.Error("an open quote was accepted")
	}
}
