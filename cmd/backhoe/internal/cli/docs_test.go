//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func docPages(t *testing.T) []string {
	t.Helper()
	pages, _ := filepath.Glob("../../../../docs/*.md")
	references, _ := filepath.Glob("../../../../docs/*/*.md")
	pages = append(pages, references...)
	return append(pages, "../../../../README.md", "../../../../examples/README.md")
}

// Each page's sh blocks run in order, as in a fresh clone. Those for the Go tool are left to .ci/run.
// Where a plain block follows, its lines must be in the output, but for times and where it has "…".
func TestCommandsInTheDocsRun(t *testing.T) {
	blocks, timing := regexp.MustCompile("(?s)```sh\n(.*?)```\n(?:\n```\n(.*?)```)?"), regexp.MustCompile(`[\d.]+ m?s\)`)
	ran := 0
	for _, page := range docPages(t) {
		folder := t.TempDir()
		for _, name := range []string{"examples", "docs"} {
			if err := os.CopyFS(filepath.Join(folder, name), os.DirFS("../../../../"+name)); err != nil {
				t.Fatal(err)
			}
		}
		for _, block := range blocks.FindAllStringSubmatch(string(contents(t, page)), -1) {
			if strings.HasPrefix(block[1], "go ") {
				continue
			}
			shell := exec.CommandContext(t.Context(), "sh", "-ec", block[1])
			shell.Dir, ran = folder, ran+1
			output, err := shell.CombinedOutput()
			if err != nil {
				t.Errorf("%s: %s%v: %s", page, block[1], err, output)
			}
			for line := range strings.Lines(timing.ReplaceAllString(block[2], "")) {
				if !strings.Contains(line, "…") && !strings.Contains(timing.ReplaceAllString(string(output), ""), line) {
					t.Errorf("%s shows %q, but the output is\n%s", page, line, output)
				}
			}
		}
	}
	if ran < 10 {
		t.Errorf("only %d blocks were found", ran)
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	links, notInAnchors := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^\w\n#-]`)
	for _, page := range docPages(t) {
		for _, link := range links.FindAllStringSubmatch(string(contents(t, page)), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			anchors := notInAnchors.ReplaceAllString(strings.ReplaceAll(strings.ToLower(string(contents(t, target))), " ", "-"), "")
			if link[2] != "" && !strings.Contains(anchors, "#-"+link[2]+"\n") {
				t.Errorf("%s: there is no heading for %s", page, link[0])
			}
		}
	}
}
