package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

type verifying struct {
	input
	timeLimit          timeLimit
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
	v.addFlags(command)
	command.Flags().BoolVar(&v.exhaustive, "exhaustive", false, "check the bound against every alternative; exit 4 if time runs out")
	v.timeLimit.addFlag(command, "stop checking the bound after this long")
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
	if err := v.recall(planPath, p.Parameters); err != nil {
		return err
	}
	file, err := v.read(ctx, networkPath)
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
		err = describeVerdict(file.Network, p, verdict).print(command.OutOrStdout())
	}
	switch {
	case err != nil:
		return err
	case !verdict.Holds:
		return &exitError{status: exitNo}
	case v.exhaustive && !verdict.BoundConfirmed && ctx.Err() != nil:
		return &exitError{exitNoTime, "stopped before every alternative was tried; raise --time-limit"}
	}
	return nil
}

func readPlan(path string) (*plan.Plan, error) {
	data, err := readWhole(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give a plan saved with -o or --json", path, err)
	}
	p, err := plan.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func describeVerdict(file *network.Network, p *plan.Plan, verdict verify.Verdict) *page {
	text := new(page)
	list := func(title string, elements *plan.Elements) {
		if elements != nil {
			net, _ := asAsked(file, p)
			named := newNames(net).all(*elements)
			text.line(text.wrap(title, listed(named, len(named))))
		}
	}
	switch {
	case !verdict.Holds:
		text.linef("Rejected: %s.", verdict.Reason)
		list("Failures: ", verdict.Counterexample)
		list("Links: ", verdict.Better)
		return text
	case p.Status == plan.Infeasible && !verdict.BoundConfirmed:
		text.line("The plan says that what was asked is impossible. No way was found, but not all were tried; --exhaustive tries all.")
		return text
	case p.Status == plan.Infeasible:
		text.line("The plan holds: what was asked is impossible.")
		return text
	case p.Problem == plan.Assess:
		text.linef("The plan holds: its failures lose %s.", figure(*verdict.Objective))
	case p.Problem == plan.Rings:
		text.linef("The plan holds, and needs %s ADMs.", figure(*verdict.Objective))
	case p.Problem == plan.Routes:
		text.linef("The plan holds, with an objective of %s.", figure(*verdict.Objective))
	default:
		text.linef("The plan holds, and costs %s.", figure(*verdict.Objective))
	}
	switch tried := counted(int(verdict.Tried), "set"); {
	case verdict.BoundConfirmed && p.Status != plan.Optimal:
		text.linef("Its bound of %s is true, by exhaustive search; the plan itself may not be optimal.", figure(*p.Bound))
	case verdict.BoundConfirmed:
		text.line("It is optimal: confirmed by exhaustive search.")
	case p.Bound == nil && p.Status != plan.Optimal:
		text.line("It claims no bound, so it may not be optimal.")
	case verdict.Tried == 0:
		text.line("Its bound was not checked: there are too many alternatives.")
	default:
		text.linef("Its bound stood against %s, but not all were tried; --exhaustive tries all.", tried)
	}
	return text
}
