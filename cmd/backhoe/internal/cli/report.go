package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/input"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

func newReport() *cobra.Command {
	var (
		in      input.Flags
		outputs []string
	)
	command := &cobra.Command{
		Use:   "report NETWORK [PLAN.json...]",
		Short: "Draw saved plans, or the bare network, on a map",
		Long: `Draw saved plans, or the bare network. An .html file is one page that works offline, with a tab for each plan;
click a link or node there to see what its failure cuts off. The other forms hold one plan.`,
		Example: "  backhoe report links.csv plan.json --nodes nodes.csv --demands demands.csv -o report.html",
		Args: func(command *cobra.Command, args []string) error {
			return files("NETWORK")(command, args[:min(len(args), 1)])
		},
		RunE: func(command *cobra.Command, args []string) error { return drawReport(command, &in, args, outputs) },
	}
	in.Add(command)
	command.Flags().StringArrayVarP(&outputs, "output", "o", []string{"report.html"}, "write this `FILE`: .html, .svg, .geojson, .kml, .kmz or .csv; may be repeated")
	return command
}

func drawReport(command *cobra.Command, in *input.Flags, args, outputs []string) error {
	endings := drawnEndings
	if len(args) > 2 {
		endings = []string{".html"}
	}
	if err := checkEndings(outputs, endings); err != nil {
		return err
	}
	plans := make([]*plan.Plan, len(args)-1)
	saved := make([]input.SavedPlan, len(plans))
	for i, path := range args[1:] {
		p, warnings, err := input.ReadPlan(path)
		if err != nil {
			return err
		}
		warn(command, warnings)
		plans[i] = p
		saved[i] = input.SavedPlan{Plan: p, Path: path}
	}
	file, reading, err := in.ReadAsMade(command.Context(), args[0], saved...)
	if err != nil {
		return err
	}
	warn(command, file.Warnings)
	if reading != "" {
		command.PrintErrln("note:", reading)
		file.Network.Notes = append(file.Network.Notes, reading)
	}
	if command.Flags().Changed("merge-opposite") { // and not just recalled from a plan
		warn(command, in.Unused(file.Network))
	}
	if err := checkOutputs(outputs, slices.Concat(args, file.Paths)); err != nil {
		return err
	}
	if err := checkOnGlobe(outputs, file.Network); err != nil {
		return err
	}
	for i, p := range plans {
		if err := checkDrawable(command.Context(), file.Network, p); err != nil {
			return fmt.Errorf("%s: %w", args[i+1], err)
		}
	}
	if err := writeOutputs(outputs, file.Network, plans...); err != nil {
		return err
	}
	text := new(display.Page)
	text.Linef("Wrote %s.", strings.Join(outputs, ", "))
	return text.Print(command.OutOrStdout())
}

// checkDrawable keeps a false plan off the map, and one that lacks what a solver writes.
func checkDrawable(ctx context.Context, net *network.Network, p *plan.Plan) error {
	verdict, err := verify.Check(ctx, net, p, verify.Affordable)
	if err != nil {
		return err
	}
	if !verdict.Holds {
		return fmt.Errorf("the plan does not hold (%s); give the files that it was made with", verdict.Reason)
	}
	concluded := p.Status == plan.Infeasible || p.Objective != nil && p.Bound != nil && p.Status != ""
	if q := catalog.Find(p.Problem); q == nil || !concluded || !q.Drawable(p) {
		return errors.New("the plan lacks the detail that a report shows; give one saved with -o or --json")
	}
	return nil
}
