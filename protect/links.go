package protect

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/work"
)

func isSafe(p *flowdesign.Problem, link int) bool { return p.Links[link].Full == p.Units }

func (q *question) againstLinks() error {
	arcs := q.problem.Arcs()
	solve, err := q.chooseMethod()
	if err != nil {
		return err
	}
	widest := arcs.Widest(q.meter)
	if widest.Sent < q.problem.Units && !q.meter.Stopped() {
		q.impossible(q.failuresOf(arcs.Buy(widest.Cut()).Links))
		return nil
	}
	if widest.Sent == q.problem.Units && q.Method != Flow && q.Method != Fractional && q.risks.AllFail(q.Failures) {
		q.concludeWithSafePath(arcs)
		return nil
	}
	start, ok := approximateByFlow(arcs, q.meter)
	if !ok {
		return q.ctx.Err()
	}
	found := solve(start)
	if q.Method != Flow && q.Method != Segments {
		found.Purchase = arcs.Minimal(q.meter, found.Purchase, func(l int) bool { return q.problem.Links[l].Cost == 0 })
	}
	bound := q.amount(max(found.Bound, start.Bound))
	if q.result.Relaxation != nil {
		bound = *q.result.Relaxation
	}
	q.conclude(found.Links, bound)
	return nil
}

// method improves on the flow approximation, which it returns if it is stopped with nothing better.
type method func(start flowdesign.Result) flowdesign.Result

// chooseMethod refuses a network outside the scope of a named method, and names the one that auto takes.
func (q *question) chooseMethod() (method, error) {
	chosen, p := q.Method, q.problem
	var tree *decomposition
	if chosen == Auto || chosen == SeriesParallel {
		var err error
		if tree, err = decompose(p); err != nil && chosen == SeriesParallel {
			return nil, err
		}
	}
	if chosen == Auto {
		switch {
		case p.Units == 1 || !slices.ContainsFunc(p.Links, func(link flowdesign.Link) bool { return link.Full > 1 }):
			chosen = Flow // exact, since no link is paid for twice
		case tree != nil:
			chosen = SeriesParallel
		case p.Units == 2:
			chosen = Bipath
		default:
			chosen = BranchAndCut
		}
	}
	switch q.result.Method = string(chosen); chosen {
	case SeriesParallel:
		return func(start flowdesign.Result) flowdesign.Result { return tree.solve(start, q.meter) }, nil
	case Bipath:
		return q.byParts(q.solveBipath), nil
	case Segments:
		return q.byParts(q.solveSegments), nil
	case DAG:
		order, acyclic := topologicalOrder(p)
		if !p.Directed || !acyclic {
			return nil, errors.New("method dag takes a directed network with no cycle between the two ends; use method auto")
		}
		return func(start flowdesign.Result) flowdesign.Result { return solveDAG(p, order, start, q.meter) }, nil
	case Fractional:
		return q.solveFractional, nil
	case BranchAndCut:
		return q.solveByCuts, nil
	}
	return func(start flowdesign.Result) flowdesign.Result { return start }, nil
}

func (q *question) solveByCuts(start flowdesign.Result) flowdesign.Result {
	// Where safe links are worth a great deal, the flow that gave the bound is the better start.
	arcs := q.problem.Arcs()
	if flows, _, ok := cheapestByShares(arcs, q.meter); ok {
		start.Purchase = cheaper(start.Purchase, arcs.PurchaseFor(flows))
	}
	if start.Bound >= branchcut.Cutoff(start.Cost, q.Gap) {
		return start
	}
	ctx, stop := context.WithCancel(q.ctx)
	defer stop()
	return q.problem.Solve(ctx, start.Purchase, q.Limits, func(stage string, cost, bound int64) {
		if q.report(stage, cost, max(bound, start.Bound)); cost == start.Bound {
			stop()
		}
	})
}

// byParts runs a method on each block, with its chains joined.
func (q *question) byParts(solve func(*flowdesign.Arcs, flowdesign.Result, func(cost, bound int64)) flowdesign.Result) method {
	return func(whole flowdesign.Result) flowdesign.Result {
		parts := q.problem.Split()
		starts, links := make([]flowdesign.Result, len(parts)), []int{}
		var cost, bound int64
		for i, part := range parts {
			var ok bool
			if starts[i], ok = approximateByFlow(part.Arcs(), q.meter); !ok {
				return whole
			}
			cost, bound = cost+starts[i].Cost, bound+starts[i].Bound
		}
		for i, part := range parts {
			found := starts[i]
			if cost, bound = cost-found.Cost, bound-found.Bound; found.Bound < found.Cost {
				found = solve(part.Arcs(), found, func(c, b int64) { q.report(q.result.Method, cost+c, bound+b) })
			}
			cost, bound, links = cost+found.Cost, bound+max(found.Bound, starts[i].Bound), append(links, part.Lift(found.Links)...)
		}
		return flowdesign.Result{Purchase: q.problem.PurchaseOf(links), Bound: bound}
	}
}

// approximateByFlow is Corollary 13: the links of a cheapest flow cost at most k + 1 times the
// optimum. Its bound is the cheapest flow when each unit pays its share of a link.
func approximateByFlow(a *flowdesign.Arcs, meter *work.Meter) (found flowdesign.Result, ok bool) {
	flows, _, ok := a.Cheapest(meter, a.Source, a.Sink, func(arc int) (int, int64) { return a.Link(arc).Full, a.Link(arc).Cost })
	if !ok {
		return found, false
	}
	found.Purchase = a.PurchaseFor(flows)
	_, shares, _ := cheapestByShares(a, meter)
	found.Bound = (shares + int64(a.Units) - 1) / int64(a.Units)
	return found, true
}

func cheapestByShares(a *flowdesign.Arcs, meter *work.Meter) (flows []int, cost int64, ok bool) {
	return a.Cheapest(meter, a.Source, a.Sink, func(arc int) (int, int64) { return a.Link(arc).Full, share(a, arc) })
}

// share returns Units times the least that one unit pays for an arc.
func share(a *flowdesign.Arcs, arc int) int64 {
	return a.Link(arc).Cost * int64(a.Units/a.Link(arc).Full)
}

func cheaper(a, b flowdesign.Purchase) flowdesign.Purchase {
	return slices.MinFunc([]flowdesign.Purchase{a, b}, func(a, b flowdesign.Purchase) int { return cmp.Compare(a.Cost, b.Cost) })
}
