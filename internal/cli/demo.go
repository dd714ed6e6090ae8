package cli

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/plan"
)

func newDemo() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Assess a built-in example: an invented European backbone",
		Args:  files(),
		RunE: func(command *cobra.Command, _ []string) error {
			file, err := netfile.ReadFS(command.Context(), examples.Files, "links.csv", netfile.Options{Nodes: "nodes.csv", Demands: "demands.csv"})
			if err != nil {
				return err
			}
			file.Network.Name = "An invented European backbone (real cities, made-up links and Gbit/s)"
			q := assessQuestion(assess.Options{Failures: 3, OnlyExisting: true})
			result, err := q.solve(command.Context(), file.Network, plan.Limits{})
			if err != nil {
				return err
			}
			text := summarise(file.Network, result, q)
			text.section("The same from the files in the source tree:")
			text.line("  backhoe assess examples/links.csv --nodes examples/nodes.csv --demands examples/demands.csv \\")
			text.line("      --only-existing -k 3")
			return text.print(command.OutOrStdout())
		},
	}
}
