package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/plan"
)

const (
	batchTimeUsage = "give each job this long, and then take its best answer and bound"
	batchHelp      = `

Each plan is appended to the .jsonl file as its job ends. After an interruption, the same command
resumes. Exit status: 1 if a job failed, else 4 if one has no answer yet, else 0.`
)

// batching is the flags and the steps that all kinds of study share.
type batching struct {
	batch.Options
	outputs []string
	quiet   bool
}

// study is a batch.Study that knows which files it names.
type study interface {
	batch.Study
	inputs() []string
}

func newBatch() *cobra.Command {
	var (
		b         batching
		timeLimit timeLimit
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
			if len(args) > 1 && jobFlags[plan.Problem(args[0])] != nil {
				return fmt.Errorf("only protect and routes have pairs to go through; put %s in a table of jobs", args[0])
			}
			return files("JOBS.csv")(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			return b.run(command, limits, func(_ context.Context, log *batchLog) (study, error) { return readJobs(args[0], timeLimit, log) })
		},
	}
	timeLimit.addFlag(command, batchTimeUsage)
	command.Flags().IntVar(&limits.Threads, "threads", 0, threadsUsage)
	b.addFlags(command)
	command.AddCommand(
		newSweep(plan.Protect, "Find the cheapest protected connection for all pairs or demands", addProtectFlags),
		newSweep(plan.Routes, "Find the paths that share the least for all pairs or demands", addRoutesFlags))
	return command
}

func (b *batching) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&b.outputs, "output", "o", nil, "write this `FILE`: .jsonl for the plans, which is needed, and .csv for a summary")
	flags.Var(&b.Shard, "shard", "run just the Ith of N slices of the jobs, counted from 1")
	flags.BoolVar(&b.Retry, "retry", false, "also run again the jobs that failed, or had no answer in time")
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "print no progress or warnings on standard error")
}

func isResults(path string) bool { return ending(path) == ".jsonl" }

func (b *batching) run(command *cobra.Command, limits plan.Limits, load func(context.Context, *batchLog) (study, error)) error {
	summaries := slices.DeleteFunc(slices.Clone(b.outputs), isResults)
	if err := errors.Join(option.Limits(limits), checkEndings(b.outputs, []string{".jsonl", ".csv"})); err != nil {
		return err
	}
	if len(b.outputs)-len(summaries) != 1 {
		return usageErrorf("name one file for the plans, as in -o results.jsonl")
	}
	log := startBatchLog(command.ErrOrStderr(), b.quiet)
	defer log.stop()
	b.Threads, b.Report = option.Workers(limits), log.report
	jobs, err := load(command.Context(), log)
	if err != nil {
		return err
	}
	tally, err := b.runStudy(command.Context(), jobs, summaries)
	if log.stop(); errors.Is(err, context.Canceled) {
		return &exitError{exitNoTime, fmt.Sprintf("interrupted with %s of %s done; the same command resumes", number(tally.Done), counted(tally.Jobs, "job"))}
	} else if err != nil {
		return err
	}
	if err := describeTally(tally, &b.Shard, b.outputs).print(command.OutOrStdout()); err != nil {
		return err
	}
	return tallyStatus(tally)
}

func (b *batching) runStudy(ctx context.Context, jobs study, summaries []string) (tally batch.Tally, err error) {
	if err := checkOutputs(b.outputs, jobs.inputs()); err != nil {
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
		return &exitError{exitBadInput, fmt.Sprintf(`%s failed, and each one's "reason" says why; mend that, and add --retry`, counted(failed, "job"))}
	}
	if late := tally.ByStatus[plan.Unknown]; late > 0 {
		return &exitError{exitNoTime, fmt.Sprintf("%s had no answer in time; raise the time limit, and add --retry", counted(late, "job"))}
	}
	return nil
}
