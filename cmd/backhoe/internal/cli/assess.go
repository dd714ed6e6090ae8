package cli

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/plan"
)

func newAssess() *cobra.Command {
	var (
		common  solving
		maxLoss lossLimit
	)
	command := &cobra.Command{
		Use:   "assess NETWORK",
		Short: "Find the k failures that cut off the most traffic",
		Long: `Find the k failures, at most, that cut off the most traffic, and prove that none are worse.

This is loss of connectivity, not congestion: a demand is lost only when its ends have no path
left at all, and link capacities play no part. Without demands, each pair of nodes counts 1.

At the time limit or Ctrl-C, the answer is the worst set found, with a true upper bound.`,
		Example: `  backhoe assess backbone.gml -k 3
  backhoe assess links.csv --demands demands.csv --fail groups --top 5
  backhoe assess backbone.json --down-nodes Paris --failures 0
  backhoe assess backbone.json -k 2 --max-loss 5%`,
		RunE: func(command *cobra.Command, args []string) error {
			q, err := common.pose()
			if err != nil {
				return err
			}
			result, err := common.answer(command, args[0], maxLoss.stopWhenDecided(q))
			if err != nil {
				return err
			}
			return maxLoss.judge(command, result, common.asJSON)
		},
	}
	common.addFlags(command, addAssessFlags)
	command.Flags().Var(&maxLoss, "max-loss", "exit 3 if more than this can be lost, such as 5% or 200; 4 if undecided")
	return command
}

func addAssessFlags(command *cobra.Command, common *asking) poser {
	var options assess.Options
	flags := command.Flags()
	flags.IntVarP(&options.Failures, "failures", "k", 1, "at most `K` things fail together")
	addChoice(command, (*string)(&options.Fail), "fail", "what fails", "links", "nodes", "groups")
	flags.IntVar(&options.Top, "top", 1, "list the `N` worst scenarios")
	flags.StringSliceVar(&options.DownLinks, "down-links", nil, "take these `LINKS` out first, by id: a,b")
	flags.StringSliceVar(&options.DownNodes, "down-nodes", nil, "take these `NODES` out first, by id or name: a,b")
	addVulnerability(command, &options.Safe, &options.VulnerableIf)
	flags.BoolVar(&options.OnlyExisting, "only-existing", false, "leave out links that are not built yet")
	common.addFlags(command, string(assess.Auto), string(assess.BranchAndBound), string(assess.DynamicProgram), string(assess.Lagrangian))
	return func() (question, error) {
		options.Method, options.Limits = assess.Method(common.method), common.limits
		if options.Top == 0 {
			return question{}, usageErrorf("--top must be 1 or more")
		}
		return assessQuestion(options), options.Validate()
	}
}

func assessQuestion(options assess.Options) question {
	return newQuestion(plan.Assess, &options, &options.Limits, assess.Solve, assess.WriteLP)
}
