package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWritesWhatAReleaseNeeds(t *testing.T) {
	folder := t.TempDir()
	if err := writeAll(folder, "v9.8.7"); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"man/backhoe.1.gz":              "v9.8.7",
		"man/backhoe-batch-routes.1.gz": "all-pairs",
		"completions/backhoe.bash":      "__start_backhoe",
		"completions/_backhoe":          "#compdef backhoe",
		"completions/backhoe.fish":      "complete -c backhoe",
		"THIRD-PARTY-LICENSES":          "== github.com/spf13/cobra",
	} {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if packed, notPacked := gzip.NewReader(strings.NewReader(string(text))); notPacked == nil {
			text, err = io.ReadAll(packed)
		}
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
}
