// Bench draws seeded networks, runs each question beside the MIP solver CBC on the model that
// --export-lp writes, and prints a Markdown table. It fails if the two contradict each other.
//
// Usage: go run ./cmd/backhoe/internal/tools/bench [-limit 20s] [-seed 1] [-smallest] [QUESTION...]
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

type bench struct {
	limit     time.Duration
	seed      int
	smallest  bool
	questions []string
	folder    string // holds the binary and the files of one instance
}

func main() {
	var b bench
	flag.DurationVar(&b.limit, "limit", 20*time.Second, "time limit of each run")
	flag.IntVar(&b.seed, "seed", 1, "seed of the networks")
	flag.BoolVar(&b.smallest, "smallest", false, "run just the smallest size of each kind")
	flag.Parse()
	log.SetFlags(0)
	b.questions = flag.Args()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, os.Stdout)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func (f family) question() string { return strings.Fields(f.command)[0] }

func benchedQuestions() (names []string) {
	for _, f := range families {
		names = append(names, f.question())
	}
	return slices.Compact(names)
}

func (b *bench) run(ctx context.Context, out io.Writer) (err error) {
	for _, question := range b.questions {
		if !slices.Contains(benchedQuestions(), question) {
			return fmt.Errorf("%q has no benchmark; use one of %s", question, strings.Join(benchedQuestions(), ", "))
		}
	}
	if _, err := exec.LookPath("cbc"); err != nil {
		return fmt.Errorf("%w; install CBC, which Debian calls coinor-cbc", err)
	}
	if b.folder, err = os.MkdirTemp("", "backhoe-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.folder) }() // the figures stand without it
	build := exec.CommandContext(ctx, "go", "build", "-o", b.folder+string(filepath.Separator), "github.com/backhoe/backhoe/cmd/backhoe")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	fmt.Fprint(out, "| Question | Network | Size | Backhoe | Growth | CBC | Ratio |\n|---|---|---|---|---|---|---|\n")
	for _, f := range families {
		if len(b.questions) > 0 && !slices.Contains(b.questions, f.question()) {
			continue
		}
		if err := b.runFamily(ctx, out, f); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) runFamily(ctx context.Context, out io.Writer, f family) error {
	var smaller *race
	for _, size := range f.sizes {
		r, err := b.race(ctx, f, size)
		if err != nil {
			return fmt.Errorf("%s, %s, %s: %w", f.question(), f.name, f.label(size), err)
		}
		fmt.Fprintf(out, "| `%s` | %s | %s | %s | %s | %s | %s |\n", f.question(), f.name, f.label(size), r.ours(), r.growth(smaller), r.theirs(), r.ratio())
		if smaller = r; b.smallest {
			break
		}
	}
	return nil
}
