package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/backhoe/backhoe/plan"
)

// counter is a study that notes which jobs it is asked, and how many threads they take at once.
type counter struct {
	jobs    int
	inputs  string
	failing int
	during  func(number int)

	sync.Mutex
	asked, expected []int
	busy, busiest   int
}

func (c *counter) Jobs() int                    { return c.jobs }
func (c *counter) Expect(pending iter.Seq[int]) { c.expected = slices.Collect(pending) }
func (c *counter) Threads(number int) int       { return 1 + number%2 }

func (c *counter) Fingerprint(_ context.Context, number int) (string, error) {
	return fmt.Sprint(c.inputs, number), nil
}

func (c *counter) Answer(_ context.Context, number, threads int) *plan.Plan {
	c.Lock()
	c.asked, c.busy = append(c.asked, number), c.busy+threads
	c.busiest = max(c.busiest, c.busy)
	if c.Unlock(); c.during != nil {
		c.during(number)
	}
	c.Lock()
	defer c.Unlock()
	c.busy -= threads
	p := &plan.Plan{Format: plan.Format, Problem: plan.Routes, Status: plan.Optimal, Job: &plan.Job{Number: number, Name: "=é", Fingerprint: fmt.Sprint(c.inputs, number)}}
	if number == c.failing {
		p.Status = plan.Error
	}
	return p
}

func runAt(ctx context.Context, path string, study Study, options Options) (Tally, error) {
	results, err := Open(path)
	if err != nil {
		return Tally{}, err
	}
	options.Threads, options.Report = max(options.Threads, 1), func(Tally, *plan.Plan) {}
	tally, err := Run(ctx, study, results, options)
	return tally, errors.Join(err, results.Close())
}

// after returns what a file that holds before is left with.
func after(t *testing.T, before []byte, study Study, options Options) ([]byte, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "results.jsonl")
	if err := os.WriteFile(path, before, 0o600); err != nil {
		t.Fatal(err)
	}
	_, runErr := runAt(t.Context(), path, study, options)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data, runErr
}

func whole(t *testing.T, study Study) []byte {
	t.Helper()
	data, err := after(t, nil, study, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestResumesFromAFileCutAtAnyByte(t *testing.T) {
	want := whole(t, &counter{jobs: 2})
	for size := range len(want) + 1 {
		study, cut := &counter{jobs: 2}, want[:size:size]
		finished := bytes.Count(cut, []byte("\n"))
		if size < len(want) && want[size] == '\n' {
			finished++
		} else if size%2 == 0 {
			cut = append(cut, 0, 0, 0)
		}
		got, err := after(t, cut, study, Options{})
		if err != nil || !bytes.Equal(got, want) || len(study.asked) != 2-finished || !slices.Equal(study.asked, study.expected) {
			t.Fatalf("cut at %d: ran %v, expected %v, left %s: %v", size, study.asked, study.expected, got, err)
		}
	}
}

func TestLeavesOtherFilesAlone(t *testing.T) {
	good := string(whole(t, &counter{jobs: 2}))
	for before, want := range map[string]string{
		string(whole(t, &counter{jobs: 2, inputs: "other"})) + `{"form`: ":1: job 1 is from different inputs",
		string(whole(t, &counter{jobs: 4})):                             ":4: job 4 is from different inputs: this study has no such job",
		string(whole(t, &counter{jobs: 1, inputs: "typo", failing: 1})): "add --retry",
		good + good:                        ":3: job 1 is on line 1 too",
		good[:30] + good:                   ":1: this is not a whole plan",
		"my notes":                         ":1: this is not a whole plan",
		`{"format":1,"problem":"routes"}`:  "not from a batch",
		`{"format":99,"problem":"routes"}`: "newer release",
	} {
		study := &counter{jobs: 3}
		got, err := after(t, []byte(before), study, Options{})
		if !strings.Contains(fmt.Sprint(err), want) || string(got) != before || len(study.asked) > 0 {
			t.Errorf("%q: got %v and %q; want %q", before, err, got, want)
		}
	}
}

func TestAFailedJobRunsAgainOnlyOnRequest(t *testing.T) {
	before := whole(t, &counter{jobs: 3, failing: 2})
	for retry, want := range map[bool][]int{false: nil, true: {2}} {
		study := &counter{jobs: 3}
		got, err := after(t, before, study, Options{Retry: retry})
		if err != nil || !slices.Equal(study.asked, want) || bytes.Count(got, []byte("\n")) != 3 || bytes.Contains(got, []byte("error")) == retry {
			t.Errorf("retry %v: ran %v, left %s: %v", retry, study.asked, got, err)
		}
	}
}

func TestShardsDivideTheJobs(t *testing.T) {
	for _, count := range []int{1, 3, 12} {
		study := &counter{jobs: 10}
		for index := range count {
			options := Options{Threads: 3}
			if err := options.Shard.Set(fmt.Sprintf("%d/%d", index+1, count)); err != nil {
				t.Fatal(err)
			}
			if _, err := after(t, nil, study, options); err != nil {
				t.Fatal(err)
			}
		}
		if slices.Sort(study.asked); !slices.Equal(study.asked, []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}) || study.busiest > 3 {
			t.Errorf("%d shards ran %v, on %d threads at once", count, study.asked, study.busiest)
		}
	}
}

func TestJobsRunSideBySide(t *testing.T) {
	var both sync.WaitGroup
	both.Add(2)
	study := &counter{jobs: 2, during: func(int) { both.Done(); both.Wait() }}
	if _, err := after(t, nil, study, Options{Threads: 3}); err != nil || study.busiest != 3 {
		t.Fatal(study.busiest, err)
	}
}

func TestAJobGetsNoMoreThreadsThanThereAre(t *testing.T) {
	study := &counter{jobs: 2}
	if _, err := after(t, nil, study, Options{Threads: 1}); err != nil || study.busiest != 1 {
		t.Fatal(study.busiest, err)
	}
}

func TestAJobThatIsCutShortIsNotSaved(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path := filepath.Join(t.TempDir(), "results.jsonl")
	tally, err := runAt(ctx, path, &counter{jobs: 5, during: func(number int) {
		if number == 3 {
			cancel()
		}
	}}, Options{})
	if !errors.Is(err, context.Canceled) || tally.Done != 2 {
		t.Fatal(tally, err)
	}
	again := &counter{jobs: 5}
	if tally, err = runAt(t.Context(), path, again, Options{}); err != nil || tally.Resumed != 2 || !slices.Equal(again.asked, []int{3, 4, 5}) {
		t.Fatal(tally, again.asked, err)
	}
}

func TestOnlyOneRunWritesAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.jsonl")
	if _, err := runAt(t.Context(), path, &counter{jobs: 1, failing: 1}, Options{}); err != nil {
		t.Fatal(err)
	}
	var second error
	study := &counter{jobs: 1, during: func(int) { _, second = Open(path) }} // by then the file is rewritten
	if _, err := runAt(t.Context(), path, study, Options{Retry: true}); err != nil || !strings.Contains(fmt.Sprint(second), "another batch") {
		t.Fatal(err, second)
	}
}
