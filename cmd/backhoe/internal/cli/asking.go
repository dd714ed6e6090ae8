package cli

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// asking is the flags that every question has, on the command line and in a batch.
type asking struct {
	input
	limits    plan.Limits
	timeLimit timeLimit
	method    string
}

// question is a solver with its options.
type question struct {
	problem plan.Problem
	solve   func(context.Context, *network.Network, plan.Limits) (*plan.Plan, error)
	writeLP func(context.Context, io.Writer, *network.Network) error
	fit     func(*netfile.File) error // optional; takes defaults from the file
}

// poser makes a question of a command's flags, once they are parsed.
type poser func() (question, error)

// endsPoser is a poser that still needs the two ends of a connection.
type endsPoser func(from, to string) (question, error)

// withEnds adds --from and --to to the flags of a question about a connection.
func withEnds(addFlags func(*cobra.Command, *asking) endsPoser) func(*cobra.Command, *asking) poser {
	return func(command *cobra.Command, common *asking) poser {
		from := command.Flags().String("from", "", "start at this `NODE`, by id or name")
		to := command.Flags().String("to", "", "end at this `NODE`")
		pose := addFlags(command, common)
		return func() (question, error) { return pose(*from, *to) }
	}
}

// newQuestion wraps a solver's package. limits points into options, which are read at each call.
func newQuestion[Options any](
	problem plan.Problem, options *Options, limits *plan.Limits,
	solve func(context.Context, *network.Network, Options) (*plan.Plan, error),
	writeLP func(context.Context, io.Writer, *network.Network, Options) error,
) question {
	return question{
		problem: problem,
		solve: func(ctx context.Context, net *network.Network, given plan.Limits) (*plan.Plan, error) {
			*limits = given
			return solve(ctx, net, *options)
		},
		writeLP: func(ctx context.Context, w io.Writer, net *network.Network) error {
			return writeLP(ctx, w, net, *options)
		},
	}
}

func (a *asking) addFlags(command *cobra.Command, methods ...string) {
	a.input.addFlags(command)
	flags := command.Flags()
	addChoice(command, &a.method, "method", "the algorithm", methods...)
	a.timeLimit.addFlag(command, "stop after this long, reading included, with the best answer and its bound")
	flags.Var((*fraction)(&a.limits.Gap), "gap", "accept an answer this close to its bound, such as 0.05 or 5%")
	flags.IntVar(&a.limits.Threads, "threads", 0, threadsUsage)
	flags.Uint64Var(&a.limits.Seed, "seed", 0, "seed the local search with `N`")
}

const (
	threadsUsage = "use up to `N` threads (default: every core)"
	reportBug    = "this is a bug in Backhoe, please report it with the input"
)

// checkedPlan solves, and refuses a plan that does not hold.
func (a *asking) checkedPlan(ctx context.Context, net *network.Network, q question, limits plan.Limits) (*plan.Plan, error) {
	result, err := q.solve(ctx, net, limits)
	if err != nil {
		return nil, err
	}
	a.record(&result.Parameters)
	return result, selfCheck(ctx, net, *result)
}

// selfCheck skips the detail, which can be long, and gives way if it would delay the answer by more than a second.
func selfCheck(ctx context.Context, net *network.Network, result plan.Plan) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	result.Assessment = nil
	verdict, err := verify.Check(ctx, net, &result, verify.PlanOnly)
	if outOfTime(err) {
		return nil
	}
	if err == nil && !verdict.Holds {
		return fmt.Errorf("the plan failed its own check (%s); %s", verdict.Reason, reportBug)
	}
	return err
}

// noPlan is what stands for a plan where there is none.
func (a *asking) noPlan(problem plan.Problem, status plan.Status) *plan.Plan {
	return &plan.Plan{Format: plan.Format, Problem: problem, Status: status, Method: a.method}
}
