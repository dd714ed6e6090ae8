package cli

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
)

func newProtect() *cobra.Command {
	return newSolving(&cobra.Command{
		Use:   "protect NETWORK --from S --to T",
		Short: "Find the cheapest connection that survives any k failures",
		Long: `Find the cheapest links that keep two nodes connected through any k failures of vulnerable links,
and prove that none are cheaper. A safe link needs no backup, so this can cost far less than
disjoint paths. If it is impossible, it names the cut and the largest k that is possible, and exits 3.

Direction is honoured. With --fail nodes, the two ends themselves do not fail.`,
		Example: `  backhoe protect links.csv --nodes nodes.csv --from Dublin --to Warsaw
  backhoe protect world.json --from Oslo --to Lisbon --vulnerable-if 'type=seacable'`,
	}, withEnds(addProtectFlags))
}

func addProtectFlags(command *cobra.Command, common *asking) endsPoser {
	var options protect.Options
	flags := command.Flags()
	flags.IntVarP(&options.Failures, "failures", "k", 1, "any `K` things may fail together")
	addChoice(command, (*string)(&options.Fail), "fail", "what fails", "links", "nodes", "groups")
	addVulnerability(command, &options.Safe, &options.VulnerableIf)
	flags.BoolVar(&options.OnlyExisting, "only-existing", false, "leave out links that are not built yet")
	common.addFlags(command, string(protect.Auto), string(protect.BranchAndCut), string(protect.Bipath), string(protect.DAG),
		string(protect.SeriesParallel), string(protect.Flow), string(protect.Segments), string(protect.Fractional))
	return func(from, to string) (question, error) {
		asked := options
		asked.From, asked.To, asked.Method, asked.Limits = from, to, protect.Method(common.method), common.limits
		return protectQuestion(asked), asked.Validate()
	}
}

func protectQuestion(options protect.Options) question {
	return newQuestion(plan.Protect, &options, &options.Limits, protect.Solve, protect.WriteLP)
}
