package cli

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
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

The plan's figures are recomputed. Its bound is tested against flows, counts and greedy plans,
and against every alternative if that takes about a second. The first line names whatever
could not be checked. Exits 3 if the plan is false.`,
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
	case v.exhaustive && !claimsBound(p):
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
	case v.exhaustive && verdict.Unchecked != "" && ctx.Err() != nil:
		return &exit.Error{Status: exit.NoTime, Message: "stopped before every alternative was tried; raise --time-limit"}
	}
	return nil
}

func readPlan(path string) (*plan.Plan, error) {
	data, err := input.ReadWhole(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give a plan saved with -o or --json", path, err)
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		data, err = gunzipPlan(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; copy the file again, or unpack it", path, err)
	}
	p, err := plan.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func gunzipPlan(packed []byte) ([]byte, error) {
	const largest = 1 << 30
	var data []byte
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(unpacked, largest+1))
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged (%w)", err)
	}
	if len(data) > largest {
		return nil, errors.New("the file unpacks to more than 1 GiB")
	}
	return data, nil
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
	if !verdict.Holds {
		text.Linef("Rejected: %s.", verdict.Reason)
		list("Failures: ", verdict.Counterexample)
		list("Links: ", verdict.Better)
		return text
	}
	opening := "The plan holds"
	if verdict.Unchecked != "" {
		text.Linef("Not checked: %s.", verdict.Unchecked)
		opening = "Otherwise the plan holds"
	}
	switch {
	case p.Status == plan.Infeasible && !verdict.BoundConfirmed:
		text.Line("No way was found, but not all were tried; --exhaustive tries all that it can.")
		return text
	case p.Status == plan.Infeasible:
		text.Linef("%s: what was asked is impossible.", opening)
		return text
	case p.Problem == plan.Assess:
		text.Linef("%s: its failures lose %s.", opening, display.Figure(*verdict.Objective))
	case p.Problem == plan.Rings:
		text.Linef("%s, and needs %s ADMs.", opening, display.Figure(*verdict.Objective))
	case p.Problem == plan.Routes:
		text.Linef("%s, with an objective of %s.", opening, display.Figure(*verdict.Objective))
	default:
		text.Linef("%s, and costs %s.", opening, display.Figure(*verdict.Objective))
	}
	text.Line(describeBound(p, verdict))
	return text
}

func claimsBound(p *plan.Plan) bool {
	return p.Bound != nil || p.SharedCostBound != nil || p.Status == plan.Optimal || p.Status == plan.Infeasible
}

func describeBound(p *plan.Plan, verdict verify.Verdict) string {
	proof := "exhaustive search"
	if verdict.Tried == 0 {
		proof = "a flow, a tree or a count"
	}
	switch {
	case !claimsBound(p):
		return "It claims no bound, so it may not be optimal."
	case !verdict.BoundConfirmed:
		return "Nothing passed its bound, but not every alternative was tried; --exhaustive tries all that it can."
	case p.Status == plan.Optimal:
		return fmt.Sprintf("It is optimal: confirmed by %s.", proof)
	case p.Bound == nil:
		return fmt.Sprintf("Its bound on the shared cost is true, by %s; the plan itself may not be optimal.", proof)
	}
	return fmt.Sprintf("Its bound of %s is true, by %s; the plan itself may not be optimal.", display.Figure(*p.Bound), proof)
}
