package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/flagset"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/input"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

type verifying struct {
	input.Flags
	timeLimit          flagset.TimeLimit
	exhaustive, asJSON bool
}

func newVerify() *cobra.Command {
	var v verifying
	command := &cobra.Command{
		Use:   "verify NETWORK PLAN.json",
		Short: "Check a plan, ours or written by hand, without the solver",
		Long: `Check a plan against the definition of its problem, without any of the solvers' code.
Give the same files as when the plan was made; its other options are in the plan.

Every figure in the plan is recomputed. Its bound is checked against every alternative if that
takes about a second, and otherwise against some. Exits 3 if the plan is false.`,
		Example: "  backhoe verify links.csv plan.json --demands demands.csv",
		Args:    files("NETWORK", "PLAN.json"),
		RunE:    func(command *cobra.Command, args []string) error { return v.run(command, args[0], args[1]) },
	}
	v.Add(command)
	command.Flags().BoolVar(&v.exhaustive, "exhaustive", false, "check the bound against every alternative; exit 4 if time runs out")
	v.timeLimit.AddFlag(command, "stop checking the bound after this long")
	command.Flags().BoolVar(&v.asJSON, "json", false, "print the verdict as JSON")
	return command
}

func (v *verifying) run(command *cobra.Command, networkPath, planPath string) error {
	ctx, cancel := context.WithTimeout(command.Context(), time.Duration(v.timeLimit))
	defer cancel()
	p, err := readPlan(planPath)
	if err != nil {
		return err
	}
	if err := v.Recall(planPath, p.Parameters); err != nil {
		return err
	}
	file, err := v.Read(ctx, networkPath)
	if err != nil {
		return err
	}
	warn(command, file.Warnings)
	switch hasDemands := len(file.Network.Demands) > 0; {
	case p.Assessment != nil && !p.Assessment.CountsPairs && !hasDemands:
		return fmt.Errorf("%s was made with demands, but %s has none; add --demands", planPath, networkPath)
	case p.Assessment != nil && p.Assessment.CountsPairs && v.Demands != "":
		return fmt.Errorf("%s was made without demands; leave out --demands", planPath)
	case v.exhaustive && p.Bound == nil && p.Status != plan.Optimal && p.Status != plan.Infeasible:
		return fmt.Errorf(`%s claims no bound for --exhaustive to check; add a "bound"`, planPath)
	}
	effort := verify.Affordable
	if v.exhaustive {
		effort = verify.Exhaustive
	}
	verdict, err := verify.Check(ctx, file.Network, p, effort)
	if err != nil {
		return fmt.Errorf("%s: %w", planPath, err)
	}
	if v.asJSON {
		err = writeJSON(command.OutOrStdout(), verdict)
	} else {
		err = describeVerdict(file.Network, p, verdict).Print(command.OutOrStdout())
	}
	switch {
	case err != nil:
		return err
	case !verdict.Holds:
		return &exit.Error{Status: exit.No}
	case v.exhaustive && !verdict.BoundConfirmed && ctx.Err() != nil:
		return &exit.Error{Status: exit.NoTime, Message: "stopped before every alternative was tried; raise --time-limit"}
	}
	return nil
}

func readPlan(path string) (*plan.Plan, error) {
	data, err := input.ReadWhole(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give a plan saved with -o or --json", path, err)
	}
	p, err := plan.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func describeVerdict(file *network.Network, p *plan.Plan, verdict verify.Verdict) *display.Page {
	text := new(display.Page)
	list := func(title string, elements *plan.Elements) {
		if elements != nil {
			net := question.NewAnswer(file, p).Net
			named := display.NewNames(net).All(*elements)
			text.Line(text.Wrap(title, words.Listed(named, len(named))))
		}
	}
	switch {
	case !verdict.Holds:
		text.Linef("Rejected: %s.", verdict.Reason)
		list("Failures: ", verdict.Counterexample)
		list("Links: ", verdict.Better)
		return text
	case p.Status == plan.Infeasible && !verdict.BoundConfirmed:
		text.Line("The plan says that what was asked is impossible. No way was found, but not all were tried; --exhaustive tries all.")
		return text
	case p.Status == plan.Infeasible:
		text.Line("The plan holds: what was asked is impossible.")
		return text
	case p.Problem == plan.Assess:
		text.Linef("The plan holds: its failures lose %s.", display.Figure(*verdict.Objective))
	case p.Problem == plan.Rings:
		text.Linef("The plan holds, and needs %s ADMs.", display.Figure(*verdict.Objective))
	case p.Problem == plan.Routes:
		text.Linef("The plan holds, with an objective of %s.", display.Figure(*verdict.Objective))
	default:
		text.Linef("The plan holds, and costs %s.", display.Figure(*verdict.Objective))
	}
	switch tried := words.Counted(int(verdict.Tried), "set"); {
	case verdict.BoundConfirmed && p.Status != plan.Optimal:
		text.Linef("Its bound of %s is true, by exhaustive search; the plan itself may not be optimal.", display.Figure(*p.Bound))
	case verdict.BoundConfirmed:
		text.Line("It is optimal: confirmed by exhaustive search.")
	case p.Bound == nil && p.Status != plan.Optimal:
		text.Line("It claims no bound, so it may not be optimal.")
	case verdict.Tried == 0:
		text.Line("Its bound was not checked: there are too many alternatives.")
	default:
		text.Linef("Its bound stood against %s, but not all were tried; --exhaustive tries all.", tried)
	}
	return text
}
