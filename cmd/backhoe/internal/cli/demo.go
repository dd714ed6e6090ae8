package cli

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
	"github.com/backhoe/backhoe/rings"
	"github.com/backhoe/backhoe/routes"
)

const demoName = "An invented European backbone (real cities, made-up links and traffic)"

func newDemo() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:   "demo",
		Short: "Answer all five questions on a built-in example, and write a report",
		Args:  files(),
		RunE: func(command *cobra.Command, _ []string) error {
			if err := cmp.Or(checkEndings([]string{output}, []string{".html", ".svg"}), checkOutputs([]string{output}, nil)); err != nil {
				return err
			}
			views, err := demoViews(command.Context())
			if err != nil {
				return err
			}
			if err := atomicfile.Write(output, func(w io.Writer) error { return writeDrawn(w, output, demoName, views) }); err != nil {
				return err
			}
			text := new(page)
			text.line(demoName)
			for _, view := range views {
				text.section("%-8s %s", view.Tab, view.Answer)
				text.line(strings.Repeat(" ", 9) + view.Proof)
			}
			text.section("Wrote %s. Open it in a browser.", output)
			return text.print(command.OutOrStdout())
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "backhoe-demo.html", "write the report to this `FILE`: .html, or .svg for the first answer")
	return command
}

func demoViews(ctx context.Context) (views []*report.View, err error) {
	for _, ask := range []struct {
		demands string
		question
	}{
		{"demands.csv", assessQuestion(assess.Options{Failures: 3, Top: 5, OnlyExisting: true})},
		{"demands.csv", designQuestion(design.Options{Failures: 2})},
		{"demands.csv", protectQuestion(protect.Options{From: "LIS", To: "WAW", Failures: 1, OnlyExisting: true})},
		{"demands.csv", routesQuestion(routes.Options{From: "LIS", To: "WAW", Paths: 3, OnlyExisting: true})},
		{"circuits.csv", ringsQuestion(&rings.Options{Capacity: network.NewAmount(48, 0)})},
	} {
		file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{Nodes: "nodes.csv", Demands: ask.demands})
		if err != nil {
			return nil, err
		}
		file.Network.Name = demoName
		result, err := new(asking).checkedPlan(ctx, file.Network, ask.question, plan.Limits{})
		if err != nil {
			return nil, err
		}
		views = append(views, planView(file.Network, result))
	}
	return views, nil
}
