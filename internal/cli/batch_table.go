package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/internal/batch"
	"github.com/backhoe/backhoe/internal/charset"
	"github.com/backhoe/backhoe/plan"
)

// jobTable is a study that a file lists.
type jobTable struct {
	path    string
	jobs    []*job
	sources map[string]*source // by path and the options that it is read with
}

// jobFlags adds a command's flags, less those for its output.
func jobFlags(problem plan.Problem) func(*cobra.Command, *asking) poser {
	return map[plan.Problem]func(*cobra.Command, *asking) poser{
		plan.Assess: addAssessFlags, plan.Design: addDesignFlags, plan.Protect: withEnds(addProtectFlags),
		plan.Routes: withEnds(addRoutesFlags), plan.Rings: addRingsFlags,
	}[problem]
}

func isJobOption(name string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(describers)), func(problem plan.Problem) bool {
		command := new(cobra.Command)
		jobFlags(problem)(command, new(asking))
		return command.Flags().Lookup(name) != nil
	})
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
	rows, err := batch.ParseTable(path, text, isJobOption)
	table := &jobTable{path: path, sources: map[string]*source{}}
	for i := range rows {
		table.add(&rows[i], limit, log)
	}
	return table, err
}

// add keeps a row with wrong options as a job that fails, and warns now, while it is cheap to mend.
func (t *jobTable) add(row *batch.Row, limit timeLimit, log *batchLog) {
	j := &job{Job: plan.Job{Number: len(t.jobs) + 1, Name: row.Name, Network: row.Network}, asking: new(asking), problem: plan.Problem(row.Command)}
	if err := j.parse(row, limit); err != nil {
		err = fmt.Errorf("%s:%d: %w", t.path, row.Line, withStatus(err))
		log.warn(err.Error())
		j.pose, j.limits.Threads = func() (question, error) { return question{}, errors.New(err.Error()) }, 0
		j.Options, j.identity = row.Options, []string{fmt.Sprintf("%q", row.Settings), row.Options}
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

func (j *job) parse(row *batch.Row, limit timeLimit) error {
	addFlags, command := jobFlags(j.problem), new(cobra.Command)
	if addFlags == nil {
		return fmt.Errorf("the command %.40q is not known; use assess, design, protect, routes or rings", row.Command)
	}
	j.pose = addFlags(command, j.asking)
	j.timeLimit = limit
	flags := command.Flags()
	args, err := row.Arguments()
	if err != nil {
		return err
	}
	for _, setting := range row.Settings {
		args = append(args, settingArgument(setting, flags.Lookup(setting.Option)))
	}
	err = flags.ParseAll(args, setOnce(flags))
	if _, unknown := errors.AsType[*pflag.NotExistError](err); unknown || errors.Is(err, pflag.ErrHelp) {
		return fmt.Errorf("%w; a job takes the options of %s, less those for its output", err, j.problem)
	} else if err != nil {
		return err
	} else if flags.NArg() > 0 {
		return fmt.Errorf("%.40q is no option; put quotes round a value with spaces", flags.Arg(0))
	}
	if err := refuseEmptyFlags(command, nil); err != nil {
		return err
	}
	j.Options, j.identity = givenOptions(flags)
	_, err = j.pose()
	return err
}

// settingArgument also takes the words for true and false that people put in a cell.
func settingArgument(setting batch.Setting, flag *pflag.Flag) string {
	value := setting.Value
	if flag != nil && flag.NoOptDefVal != "" {
		value = strings.NewReplacer("yes", "true", "no", "false").Replace(strings.ToLower(value))
	}
	return "--" + setting.Option + "=" + value
}

// setOnce keeps a column from silently overruling the options, or the reverse.
func setOnce(flags *pflag.FlagSet) func(*pflag.Flag, string) error {
	return func(flag *pflag.Flag, value string) error {
		if _, isList := flag.Value.(pflag.SliceValue); flag.Changed && !isList && flag.Name != "column" {
			return fmt.Errorf("--%s is given twice; keep one", flag.Name)
		}
		return flags.Set(flag.Name, value)
	}
}

func (t *jobTable) Jobs() int { return len(t.jobs) }

func (t *jobTable) Expect(pending iter.Seq[int]) {
	for number := range pending {
		t.jobs[number-1].source.waiting++
	}
}

func (t *jobTable) Fingerprint(ctx context.Context, number int) string {
	j := t.jobs[number-1]
	_, digest, _ := j.source.load(ctx)
	return j.fingerprint(digest)
}

// Threads defaults to one, so that a plan does not depend on the machine that its shard runs on.
func (t *jobTable) Threads(number int) int { return max(t.jobs[number-1].limits.Threads, 1) }

func (t *jobTable) Answer(ctx context.Context, number int) *plan.Plan {
	j := t.jobs[number-1]
	defer j.source.release()
	return j.answer(ctx, t.Threads(number))
}

func (t *jobTable) inputs() []string {
	paths := []string{t.path}
	for _, s := range t.sources {
		paths = append(paths, s.inputs()...)
	}
	return paths
}
