package protect

import (
	"context"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
)

// WriteLP writes the textbook integer program in CPLEX LP format: k + 1 units of flow, of which a
// bought link carries one, or all if it is safe. It is for failures of links only.
func WriteLP(ctx context.Context, w io.Writer, net *network.Network, options Options) error {
	if fail := options.withDefaults().Fail; risk.ShapeOf(fail) != risk.SingleLinks {
		return option.Wrong("export-lp", "writes the flow model, which is for failures of links, not %s", fail)
	}
	q, err := newQuestion(ctx, net, options)
	if err != nil {
		return err
	}
	title := fmt.Sprintf("The cheapest links that keep %+q connected to %+q through %d failures.", q.From, q.To, q.Failures)
	return q.problem.WriteLP(ctx, w, q.net, title)
}
