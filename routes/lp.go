package routes

import (
	"context"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
)

// WriteLP writes the textbook integer program in CPLEX LP format: a flow of one unit for each path,
// in which a link must be bought to carry more than Share. It is for diversity of links only.
func WriteLP(ctx context.Context, w io.Writer, net *network.Network, options Options) error {
	if diverse := options.withDefaults().Diverse; risk.ShapeOf(diverse) != risk.SingleLinks {
		return option.Wrong("export-lp", "writes the flow model, which counts shared links, not %s", diverse)
	}
	if len(options.ToEach) > 0 || options.Spread {
		return option.Wrong("export-lp", "writes the flow model, which has neither --to-each nor --spread")
	}
	q, err := newQuestion(ctx, net, options)
	if err != nil {
		return err
	}
	q.build(q.Paths, min(*q.Share, q.Paths))
	title := fmt.Sprintf("The least cost of links on more than %d of %d paths from %+q to %+q.", *q.Share, q.Paths, q.From, q.To)
	return q.problem.WriteLP(ctx, w, q.net, title)
}
