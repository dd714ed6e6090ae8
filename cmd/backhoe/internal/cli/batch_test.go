package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/plan"
)

func allPairs(results string, more ...string) []string {
	return append([]string{"batch", "routes", "../../../../examples/links.csv", "--all-pairs", "--paths", "3", "-o", results}, more...)
}

func runBackhoe(t *testing.T, args ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "backhoe", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", args, err, output)
	}
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// timeless returns the files' plans without their times, sorted.
func timeless(t *testing.T, paths ...string) (plans []string) {
	t.Helper()
	for _, path := range paths {
		for line := range bytes.Lines(contents(t, path)) {
			p, err := plan.Parse(line)
			if err != nil {
				t.Fatalf("%s: %s: %v", path, line, err)
			}
			p.Seconds = 0
			text, _ := json.Marshal(p)
			plans = append(plans, string(text))
		}
	}
	slices.Sort(plans)
	return plans
}

func oneRun(t *testing.T) []string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "all.jsonl")
	runBackhoe(t, allPairs(path)...)
	plans := timeless(t, path)
	if len(plans) != 35*34/2 {
		t.Fatalf("%d plans", len(plans))
	}
	return plans
}

func TestShardsTogetherEqualOneRun(t *testing.T) {
	var parts []string
	for _, index := range []string{"1", "2", "3"} {
		parts = append(parts, filepath.Join(t.TempDir(), "part.jsonl"))
		runBackhoe(t, allPairs(parts[len(parts)-1], "--shard", index+"/3", "--threads", index)...)
	}
	if !slices.Equal(timeless(t, parts...), oneRun(t)) {
		t.Fatal("the shards' plans differ from one run's")
	}
}

// testdata has a study for each format that a release wrote. Each must open whole, and need no job again.
func TestResultsOfEarlierReleasesResume(t *testing.T) {
	samples, _ := filepath.Glob("testdata/results/format*")
	if len(samples) == 0 {
		t.Fatal("no samples")
	}
	for _, sample := range samples {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS(sample)); err != nil {
				t.Fatal(err)
			}
			t.Chdir(folder)
			for line := range strings.Lines(string(contents(t, "commands.txt"))) {
				checkResumes(t, strings.Fields(line)[1:])
			}
		})
	}
}

func checkResumes(t *testing.T, args []string) {
	t.Helper()
	path := args[len(args)-1]
	before := contents(t, path)
	output, _ := exec.CommandContext(t.Context(), "backhoe", args...).Output() // some of the jobs failed
	if !bytes.Contains(output, []byte("done earlier")) || !bytes.Equal(contents(t, path), before) {
		t.Errorf("%q did not leave the results as they were: %s", args, output)
	}
	for line := range bytes.Lines(before) {
		p, err := plan.Parse(line)
		if again, _ := json.Marshal(p); err != nil || !bytes.Equal(again, bytes.TrimSpace(line)) {
			t.Errorf("%s comes back as %s, %v", line, again, err)
		}
	}
}
