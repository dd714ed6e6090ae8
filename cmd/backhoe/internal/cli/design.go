package cli

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/plan"
)

func newDesign() *cobra.Command {
	return newSolving(&cobra.Command{
		Use:   "design NETWORK",
		Short: "Find the cheapest links that survive any k failures",
		Long: `Find the cheapest links that keep the terminals connected through any k failures, and prove that
none are cheaper. Links marked existing are free, so this also answers "what must I add?".
If no design exists, it names the terminals and the cut to blame, and exits 3.

With --fail matching, failed links share no node. With --fail nodes, the terminals that are still up
must stay connected. At the time limit or Ctrl-C, the answer is the best design, with a true bound.`,
		Example: `  backhoe design links.csv --terminals Paris,Rome,Oslo
  backhoe design backbone.gml --candidates 5 --fail nodes
  backhoe design steiner.stp -k 0`,
	}, addDesignFlags)
}

func addDesignFlags(command *cobra.Command, common *asking) poser {
	var options design.Options
	flags := command.Flags()
	flags.IntVarP(&options.Failures, "failures", "k", 1, "any `K` things may fail together")
	addChoice(command, (*string)(&options.Fail), "fail", "what fails", "links", "matching", "nodes", "groups")
	flags.StringSliceVar(&options.Terminals, "terminals", nil, "keep these `NODES` connected: a,b,c (default: the file's terminals, else all)")
	flags.IntVar(&options.Candidates, "candidates", 0, "take the file's links as built, and propose links to each node's `N` nearest")
	addVulnerability(command, &options.Safe, &options.VulnerableIf)
	flags.BoolVar(&options.OnlyExisting, "only-existing", false, "leave out the file's links that are not built yet")
	common.addFlags(command, string(design.Auto), string(design.BranchAndCut), string(design.Ascent), string(design.BranchAndBound))
	return func() (question, error) {
		options.Method, options.Limits = design.Method(common.method), common.limits
		switch {
		case flags.Changed("candidates") && options.Candidates == 0:
			return question{}, usageErrorf("--candidates must be 1 or more")
		case flags.Changed("candidates") && flags.Changed("cost"):
			return question{}, usageErrorf("--cost has no effect with --candidates: the file's links are free, and new ones cost their length")
		}
		return designQuestion(options), options.Validate()
	}
}

func designQuestion(options design.Options) question {
	return newQuestion(plan.Design, &options, &options.Limits, design.Solve, design.WriteLP)
}
