package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// The linker ignores a -X that names no variable, so a moved package would lose the version in silence.
func TestAReleaseKnowsItsVersion(t *testing.T) {
	config, err := os.ReadFile("../../.goreleaser.yaml")
	if err != nil {
		t.Fatal(err)
	}
	found := regexp.MustCompile(`ldflags: \["(.*)"\]`).FindSubmatch(config)
	if found == nil {
		t.Fatal("the configuration has no ldflags")
	}
	fill := strings.NewReplacer("{{ .ModulePath }}", "github.com/backhoe/backhoe", "{{ .Version }}", "9.8.7")
	output, err := exec.CommandContext(t.Context(), "go", "run", "-ldflags", fill.Replace(string(found[1])), ".", "version").CombinedOutput()
	if err != nil || !strings.Contains(string(output), "v9.8.7") {
		t.Errorf("got %s, %v", output, err)
	}
}
