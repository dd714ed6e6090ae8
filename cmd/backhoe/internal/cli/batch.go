package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/flagset"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/study"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/plan"
)

const (
	batchTimeUsage = "give each job this long, and then take its best answer and bound"
	batchHelp      = `

Each plan is appended to the .jsonl file as its job ends. After an interruption, the same command
resumes. Exit status: 1 if a job failed, else 4 if one has no answer yet, else 0.`
)

// batchRun is the flags and the steps that all kinds of study share.
type batchRun struct {
	batch.Options
	outputs []string
	quiet   bool
}

// namedStudy is a batch.Study that knows which files it names.
type namedStudy interface {
	batch.Study
	Inputs() []string
}

func newBatch() *cobra.Command {
	var (
		b         batchRun
		timeLimit flagset.TimeLimit
		limits    plan.Limits
	)
	command := &cobra.Command{
		Use:   "batch JOBS.csv -o RESULTS.jsonl",
		Short: "Run a whole study: a table of jobs, or all pairs or demands of a network",
		Long: `Run a table of jobs on all cores. Its columns are network, command and options; name and note are
optional, and any option may have a column of its own. Paths start at the table's folder.

    network,command,options
    links.csv,assess,-k 2 --demands demands.csv
    links.csv,routes,--from LIS --to WAW --paths 3` + batchHelp,
		Example: `  backhoe batch jobs.csv -o results.jsonl -o summary.csv
  backhoe batch jobs.csv --shard 2/8 -o part2.jsonl
  backhoe batch routes backbone.json --all-pairs --paths 3 -o pairs.jsonl`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) > 1 && catalog.Find(plan.Problem(args[0])) != nil {
				return fmt.Errorf("only %s have pairs to go through; put %s in a table of jobs", display.Series(catalog.NamesWithEnds(), "and"), args[0])
			}
			return files("JOBS.csv")(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			return b.run(command, limits, func(_ context.Context, log *study.Log) (namedStudy, error) {
				return study.ReadTable(args[0], timeLimit, log)
			})
		},
	}
	timeLimit.AddFlag(command, batchTimeUsage)
	command.Flags().IntVar(&limits.Threads, "threads", 0, question.ThreadsUsage)
	b.addFlags(command)
	for _, q := range catalog.Questions {
		if q.About().HasEnds() {
			command.AddCommand(newSweep(q))
		}
	}
	return command
}

func newSweep(q question.Question) *cobra.Command {
	var (
		b                    batchRun
		allPairs, allDemands bool
	)
	name := q.About().Problem
	command := &cobra.Command{
		Use:     string(name) + " NETWORK --all-pairs|--all-demands -o RESULTS.jsonl",
		Short:   q.About().AllPairs,
		Long:    fmt.Sprintf(`Ask "backhoe %s" of all pairs of nodes, or of the ends of each demand, on all cores.`, name) + batchHelp,
		Example: fmt.Sprintf("  backhoe batch %s links.csv --demands demands.csv --all-demands -o results.jsonl -o summary.csv", name),
		Args:    files("NETWORK"),
	}
	flags := command.Flags()
	flags.BoolVar(&allPairs, "all-pairs", false, "make a job of each pair of nodes, and of both directions if the network is directed")
	flags.BoolVar(&allDemands, "all-demands", false, "make a job of each demand between two nodes")
	form := question.NewFormWithoutEnds(q, command)
	flags.Lookup("time-limit").Usage = batchTimeUsage
	flags.SortFlags = false
	flags.VisitAll(func(flag *pflag.Flag) {
		if usage := flag.Annotations[question.BatchUsage]; usage != nil {
			flag.Usage = usage[0]
		}
	})
	b.addFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		if allPairs == allDemands {
			return exit.Usagef("give either --all-pairs or --all-demands")
		}
		if allPairs && form.Input.Demands != "" {
			return exit.Usagef("--demands has no effect with --all-pairs; leave it out, or use --all-demands")
		}
		if _, err := form.Pose(study.AnyEnds); err != nil {
			return err
		}
		return b.run(command, form.Limits, func(ctx context.Context, log *study.Log) (namedStudy, error) {
			return study.NewSweep(ctx, form, args[0], allDemands, log)
		})
	}
	return command
}

func (b *batchRun) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&b.outputs, "output", "o", nil, "write this `FILE`: .jsonl for the plans, which is needed, and .csv for a summary")
	flags.Var(&b.Shard, "shard", "run just the Ith of N slices of the jobs, counted from 1")
	flags.BoolVar(&b.Retry, "retry", false, "also run again the jobs that failed, or had no answer in time")
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "print no progress or warnings on standard error")
}

func isResults(path string) bool { return ending(path) == ".jsonl" }

func (b *batchRun) run(command *cobra.Command, limits plan.Limits, load func(context.Context, *study.Log) (namedStudy, error)) error {
	summaries := slices.DeleteFunc(slices.Clone(b.outputs), isResults)
	if err := errors.Join(option.Limits(limits), checkEndings(b.outputs, []string{".jsonl", ".csv"})); err != nil {
		return err
	}
	if len(b.outputs)-len(summaries) != 1 {
		return exit.Usagef("name one file for the plans, as in -o results.jsonl")
	}
	log := study.StartLog(command.ErrOrStderr(), b.quiet)
	defer log.Stop()
	b.Threads = option.Workers(limits)
	b.Report = log.Report
	jobs, err := load(command.Context(), log)
	if err != nil {
		return err
	}
	tally, err := b.runStudy(command.Context(), jobs, summaries)
	log.Stop()
	if errors.Is(err, context.Canceled) {
		return &exit.Error{Status: exit.NoTime, Message: fmt.Sprintf("interrupted with %s of %s done; the same command resumes", words.Number(tally.Done), words.Counted(tally.Jobs, "job"))}
	} else if err != nil {
		return err
	}
	if err := describeTally(tally, &b.Shard, b.outputs).Print(command.OutOrStdout()); err != nil {
		return err
	}
	return tallyStatus(tally)
}

func (b *batchRun) runStudy(ctx context.Context, jobs namedStudy, summaries []string) (tally batch.Tally, err error) {
	if err := checkOutputs(b.outputs, jobs.Inputs()); err != nil {
		return tally, err
	}
	for _, path := range summaries {
		if err := batch.CheckReplaceable(path); err != nil {
			return tally, err
		}
	}
	results, err := batch.Open(b.outputs[slices.IndexFunc(b.outputs, isResults)])
	if err != nil {
		return tally, err
	}
	tally, err = batch.Run(ctx, jobs, results, b.Options)
	for _, path := range summaries {
		if err == nil {
			err = atomicfile.Write(path, results.WriteSummary)
		}
	}
	if closing := results.Close(); err == nil {
		err = closing
	}
	return tally, err
}

func tallyStatus(tally batch.Tally) error {
	if failed := tally.ByStatus[plan.Error]; failed > 0 {
		return &exit.Error{Status: exit.BadInput, Message: fmt.Sprintf(`%s failed, and each one's "reason" says why; mend that, and add --retry`, words.Counted(failed, "job"))}
	}
	if late := tally.ByStatus[plan.Unknown]; late > 0 {
		return &exit.Error{Status: exit.NoTime, Message: fmt.Sprintf("%s had no answer in time; raise the time limit, and add --retry", words.Counted(late, "job"))}
	}
	return nil
}

func describeTally(tally batch.Tally, shard *batch.Shard, outputs []string) *display.Page {
	text, jobs := new(display.Page), words.Counted(tally.Jobs, "job")
	if shard.String() != "" {
		jobs += " in shard " + shard.String()
	}
	if tally.Resumed > 0 {
		jobs += fmt.Sprintf(", %s done earlier", words.Number(tally.Resumed))
	}
	text.Line(jobs)
	var rows [][]string
	for _, kind := range []struct {
		status  plan.Status
		meaning string
	}{
		{plan.Optimal, "proved"}, {plan.Feasible, "a plan and a bound"}, {plan.Infeasible, "proved impossible"},
		{plan.Unknown, "no answer in time"}, {plan.Error, "failed"},
	} {
		if count := tally.ByStatus[kind.status]; count > 0 {
			rows = append(rows, []string{words.Number(count), string(kind.status), kind.meaning})
		}
	}
	text.Table("rll", rows)
	text.Linef("Results: %s.", strings.Join(outputs, ", "))
	return text
}
