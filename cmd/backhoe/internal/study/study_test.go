package study

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/plan"
)

func TestPairAt(t *testing.T) {
	for nodes := range 7 {
		for _, directed := range []bool{false, true} {
			index := 0
			for pair := range nodes * nodes {
				if u, v := pair/nodes, pair%nodes; u < v || directed && u > v {
					if from, to := pairAt(index, nodes, directed); from != u || to != v {
						t.Fatalf("pair %d of %d nodes is %d, %d; want %d, %d", index, nodes, from, to, u, v)
					}
					index++
				}
			}
		}
	}
}

func TestANetworkIsReadOnceAndKeptForItsLastJob(t *testing.T) {
	folder := t.TempDir()
	links, jobs := filepath.Join(folder, "links.csv"), filepath.Join(folder, "jobs.csv")
	for path, text := range map[string]string{links: "source,target\na,b", jobs: "network,command\nlinks.csv,assess\n./links.csv,design"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	table, err := ReadTable(jobs, 1<<40, StartLog(io.Discard, true))
	if err != nil {
		t.Fatal(err)
	}
	table.Expect(slices.Values([]int{1, 2}))
	first := table.Answer(t.Context(), 1, 1)
	if err := os.Remove(links); err != nil {
		t.Fatal(err)
	}
	if second := table.Answer(t.Context(), 2, 1); first.Status != plan.Optimal || second.Status != plan.Infeasible || table.jobs[0].source.file != nil {
		t.Fatal(first, second, table.jobs[0].source.file)
	}
}
