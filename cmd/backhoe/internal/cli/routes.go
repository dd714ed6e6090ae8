package cli

import (
	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/routes"
)

func newRoutes() *cobra.Command {
	return newSolving(&cobra.Command{
		Use:   "routes NETWORK --from S --to T",
		Short: "Find N paths that share the least",
		Long: `Find N simple paths whose shared links cost the least, and prove it. Where fully disjoint paths
exist, they are the cheapest such. Where they do not, it says what is shared and which cut forces that.

With --diverse nodes or groups, the fewest shared nodes or risk groups come first, and the cost of
shared links second. Direction is honoured, and so is each link's max_paths.`,
		Example: `  backhoe routes links.csv --nodes nodes.csv --from Lisbon --to Warsaw --paths 3
  backhoe routes links.csv --nodes nodes.csv --from Vienna --to Sofia --diverse groups --strict`,
	}, withEnds(addRoutesFlags))
}

func addRoutesFlags(command *cobra.Command, common *asking) endsPoser {
	options := routes.Options{Share: new(int)}
	flags := command.Flags()
	flags.IntVar(&options.Paths, "paths", 2, "find `N` paths")
	flags.IntVar(options.Share, "share", 1, "count a thing as shared if it is on more than `R` paths")
	addChoice(command, (*string)(&options.Diverse), "diverse", "what to share least of", "links", "nodes", "groups")
	flags.BoolVar(&options.Strict, "strict", false, "share nothing, or name the bottleneck and exit 3")
	flags.BoolVar(&options.OnlyExisting, "only-existing", false, "leave out links that are not built yet")
	common.addFlags(command, string(routes.Auto), string(routes.BranchAndCut), string(routes.PrimalDual), string(routes.CutDP), string(routes.Sublinear))
	return func(from, to string) (question, error) {
		asked := options
		asked.From, asked.To, asked.Method, asked.Limits = from, to, routes.Method(common.method), common.limits
		return routesQuestion(asked), asked.Validate()
	}
}

func routesQuestion(options routes.Options) question {
	return newQuestion(plan.Routes, &options, &options.Limits, routes.Solve, routes.WriteLP)
}
