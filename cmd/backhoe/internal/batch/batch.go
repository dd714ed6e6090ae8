// Package batch runs the jobs of a study side by side, and keeps their plans in a file from which
// a later run resumes.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/backhoe/backhoe/plan"
)

// Study is a list of jobs, numbered from 1.
type Study interface {
	Jobs() int
	// Expect is told first which jobs will be answered, so that it can keep just their networks.
	Expect(pending iter.Seq[int])
	// Fingerprint is what the job's plan has as plan.Job.Fingerprint. It has one even if its
	// files cannot be read, which the error then says.
	Fingerprint(ctx context.Context, number int) (string, error)
	// Threads is how many the job asks for. It gets no more than there are in all.
	Threads(number int) int
	// Answer returns a plan with its Job, whatever goes wrong. It is called from many goroutines.
	Answer(ctx context.Context, number, threads int) *plan.Plan
}

// SplitMark ends the fingerprint of a job on a map whose lines were split.
const SplitMark = "-split"

// Options says what part of a study to run, and how.
type Options struct {
	Shard   Shard
	Threads int  // in all
	Retry   bool // run again the jobs whose line has no answer
	// Report is called at the start with no plan, and then with each that is saved, one at a time.
	Report func(Tally, *plan.Plan)
}

// Tally is how a shard stands.
type Tally struct {
	Jobs     int
	Resumed  int // were done before this run
	Done     int
	ByStatus map[plan.Status]int
}

// Run answers the shard's jobs that results lacks. It refuses results of another study, and leaves
// them untouched. When ctx ends, the jobs that it cuts short are not saved.
func Run(ctx context.Context, study Study, results *Results, options Options) (Tally, error) {
	r := &run{study: study, results: results, Options: options, tally: Tally{ByStatus: map[plan.Status]int{}}}
	if err := r.resume(ctx); err != nil {
		return r.tally, err
	}
	r.Report(r.tally, nil)
	err := r.answerAll(ctx)
	if err == nil && r.tally.Done < r.tally.Jobs {
		err = ctx.Err()
	}
	return r.tally, err
}

type run struct {
	Options
	study Study

	saving  sync.Mutex // guards what follows
	results *Results
	tally   Tally
}

func answered(status plan.Status) bool { return status != plan.Error && status != plan.Unknown }

func (r *run) resume(ctx context.Context) error {
	entries, found := r.results.entries, len(r.results.entries)
	for number := range r.Shard.numbers(r.study.Jobs()) {
		r.tally.Jobs++
		switch old, done := entries[number]; {
		case done && r.Retry && !answered(old.status):
			delete(entries, number)
		case done:
			r.tally.Resumed++
			r.count(old.status)
		}
	}
	r.study.Expect(r.pending)
	if err := r.checkFingerprints(ctx); err != nil {
		return err
	}
	if len(entries) < found || r.results.recoded != nil {
		return r.results.rewrite()
	}
	return r.results.mendEnd()
}

func (r *run) checkFingerprints(ctx context.Context) error {
	for _, number := range r.results.numbers() {
		old := r.results.entries[number]
		if err := r.checkFingerprint(ctx, number, old); err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("%s:%d: job %d %w", r.results.path, old.line, number, err))
		}
	}
	return nil
}

func (r *run) checkFingerprint(ctx context.Context, number int, old entry) error {
	if number < 1 || number > r.study.Jobs() {
		return errors.New("is from different inputs: this study has no such job; choose another name for the results")
	}
	switch now, unreadable := r.study.Fingerprint(ctx, number); {
	case now == old.fingerprint || old.anyInputs:
		return nil
	case !answered(old.status):
		return errors.New("had no answer, and its options or files have changed since; add --retry, with its own shard or none, to run it again")
	case now == old.fingerprint+SplitMark:
		return errors.New("was answered with the map's lines whole, as in the first release, and they are now split where they meet; add --no-split to resume, or choose another name for the results")
	case now+SplitMark == old.fingerprint:
		return errors.New("was answered with the map's lines split; leave out --no-split to resume, or choose another name for the results")
	case unreadable != nil:
		return fmt.Errorf("cannot be compared with its inputs: %w", unreadable)
	}
	return errors.New("is from different inputs: its options or files have changed; choose another name for the results, or delete the line to have the job run again")
}

func (r *run) pending(yield func(int) bool) {
	for number := range r.Shard.numbers(r.study.Jobs()) {
		r.saving.Lock()
		_, done := r.results.entries[number]
		if r.saving.Unlock(); !done && !yield(number) {
			return
		}
	}
}

func (r *run) answerAll(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	free := semaphore.NewWeighted(int64(r.Threads))
	for number := range r.pending {
		threads := min(r.study.Threads(number), r.Threads)
		if free.Acquire(ctx, int64(threads)) != nil {
			break
		}
		group.Go(func() error {
			defer free.Release(int64(threads))
			return r.save(ctx, r.study.Answer(ctx, number, threads))
		})
	}
	return group.Wait()
}

func (r *run) save(ctx context.Context, p *plan.Plan) error {
	r.saving.Lock()
	defer r.saving.Unlock()
	select {
	case <-ctx.Done(): // the plan may be worse than its time limit allows
		return nil
	default:
	}
	if err := r.results.append(p); err != nil {
		return err
	}
	r.count(p.Status)
	r.Report(r.tally, p)
	return nil
}

func (r *run) count(status plan.Status) {
	r.tally.Done++
	r.tally.ByStatus[status]++
}
