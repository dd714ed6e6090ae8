package design

import (
	"context"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
)

// WriteLP writes the textbook integer program in CPLEX LP format: k + 1 units of flow from the
// first terminal to each other, of which a bought link carries one, or all if it is safe.
// It is for failures of links only, and a large network is refused.
func WriteLP(ctx context.Context, w io.Writer, net *network.Network, options Options) error {
	if fail := options.withDefaults().Fail; risk.ShapeOf(fail) != risk.SingleLinks {
		return option.Wrong("export-lp", "writes the flow model, which is for failures of links, not %s", fail)
	}
	q, err := newQuestion(ctx, net, options)
	if err != nil {
		return err
	}
	if err := lpfile.CheckSize((len(q.terminals) - 1) * (len(q.net.Links) + len(q.net.Nodes))); err != nil {
		return err
	}
	model, units := lpfile.New(lpfile.Minimize), int64(min(q.Failures, len(q.net.Links))+1)
	model.Comment(fmt.Sprintf("The cheapest links that keep %d terminals connected through %d failures.", len(q.terminals), q.Failures))
	buy := make([]lpfile.Term, len(q.net.Links))
	for i := range buy {
		cost := q.net.Links[i].Cost
		if q.net.Links[i].Existing {
			cost = network.Amount{}
		}
		if buy[i] = (lpfile.Term{Coefficient: 1, Variable: model.Choice("buy", i, q.net.Links[i].ID, cost)}); q.net.Links[i].Safe {
			buy[i].Coefficient = units
		}
	}
	for _, t := range q.terminals[1:] {
		if err := ctx.Err(); err != nil {
			return err
		}
		model.Send(fmt.Sprintf("to_%d", t+1), q.net, q.terminals[0], t, units, func(l int) lpfile.Capacity {
			return lpfile.Capacity{Paid: buy[l : l+1]}
		})
	}
	return model.Write(ctx, w)
}
