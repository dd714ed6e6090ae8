package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/internal/charset"
	"github.com/backhoe/backhoe/plan"
)

// jobTable is a study that a file lists.
type jobTable struct {
	path    string
	jobs    []*job
	sources map[string]*source // by path and the options that it is read with
}

func readJobs(path string, limit timeLimit, log *batchLog) (*jobTable, error) {
	if err := checkRereadable([]string{path}); err != nil {
		return nil, err
	}
	data, err := readWhole(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give a table of jobs, or use batch routes or batch protect", path, err)
	}
	text, doubt, err := charset.Decode(string(data))
	if fault, ok := errors.AsType[*charset.LineError](err); ok {
		return nil, fmt.Errorf("%s:%d: %w", path, fault.Line, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w; save the jobs as CSV", path, err)
	} else if doubt != nil {
		log.warn(fmt.Sprintf("%s:%d: %v", path, doubt.Line, doubt))
	}
	parsed, err := batch.ParseTable(path, text, isJobOption)
	if err != nil {
		return nil, err
	}
	if len(parsed.Doubtful) > 0 {
		log.warn(fmt.Sprintf("%s:%d: left out as comments: %s with # at the start; if that is part of a name, remove it", path, parsed.Doubtful[0], counted(len(parsed.Doubtful), "line")))
	}
	table := &jobTable{path: path, sources: map[string]*source{}}
	for i := range parsed.Rows {
		table.add(&parsed.Rows[i], limit, log)
	}
	return table, nil
}

// add keeps a row with wrong options as a job that fails, and warns now, while it is cheap to mend.
func (t *jobTable) add(row *batch.Row, limit timeLimit, log *batchLog) {
	j := &job{Job: plan.Job{Number: len(t.jobs) + 1, Name: row.Name, Network: row.Network}, asking: new(asking), problem: plan.Problem(row.Command)}
	command := new(cobra.Command)
	if err := j.parse(command, row, limit); err != nil {
		err = fmt.Errorf("%s:%d: %w", t.path, row.Line, withStatus(err))
		log.warn(err.Error())
		j.pose, j.limits.Threads = func() (question, error) { return question{}, err }, 0
		j.Options, j.identity = row.Options, []string{fmt.Sprintf("%q", row.Settings), row.Options}
	} else if isList(command.Flag(row.Spill.Option)) {
		log.warn(fmt.Sprintf("%s:%d: %.40q is read as a label; if it belongs to the list of --%s, put quotes round that cell", t.path, row.Line, row.Spill.Value, row.Spill.Option))
	}
	beside := func(path string) string {
		if path == "" || path == "-" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(filepath.Dir(t.path), path)
	}
	path := beside(row.Network)
	j.Demands, j.Nodes = beside(j.Demands), beside(j.Nodes)
	key := fmt.Sprintf("%q %#v", path, j.input)
	if t.sources[key] == nil {
		t.sources[key] = &source{input: j.input, path: path, log: log}
	}
	j.source, t.jobs = t.sources[key], append(t.jobs, j)
}

func (t *jobTable) Jobs() int { return len(t.jobs) }

func (t *jobTable) Expect(pending iter.Seq[int]) {
	for number := range pending {
		t.jobs[number-1].source.waiting++
	}
}

func (t *jobTable) Fingerprint(ctx context.Context, number int) (string, error) {
	j := t.jobs[number-1]
	_, digest, err := j.source.load(ctx)
	return j.fingerprint(digest), err
}

// Threads defaults to one, so that a plan does not depend on the machine that its shard runs on.
func (t *jobTable) Threads(number int) int { return max(t.jobs[number-1].limits.Threads, 1) }

func (t *jobTable) Answer(ctx context.Context, number, threads int) *plan.Plan {
	j := t.jobs[number-1]
	defer j.source.release()
	return j.answer(ctx, threads)
}

func (t *jobTable) inputs() []string {
	paths := []string{t.path}
	for _, s := range t.sources {
		paths = append(paths, s.named()...)
	}
	return paths
}
