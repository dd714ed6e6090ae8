package survive

import (
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/work"
)

// oracle is one thread's separation and heuristics.
type oracle struct {
	*separator
	annealer *branchcut.Annealer[solution]
}

func newOracle(f *formulation, meter *work.Meter, seed uint64) *oracle {
	b := newBuilder(f.instance, meter, seed)
	return &oracle{newSeparator(f, b), newAnnealer(b)}
}

// valued is how much of a link a relaxation buys.
type valued struct {
	link  int
	value float64
}

// linkValues returns the links of a point, in order.
func (f *formulation) linkValues(p branchcut.Point) (links []valued) {
	for _, column := range slices.Sorted(slices.Values(p.Support)) {
		switch l := f.linkOfColumn(column); {
		case l == graph.None:
		case len(links) > 0 && links[len(links)-1].link == l:
			links[len(links)-1].value = min(1, links[len(links)-1].value+p.Value[column])
		default:
			links = append(links, valued{l, p.Value[column]})
		}
	}
	return links
}

func (o *oracle) Round(p branchcut.Point) (branchcut.Solution, bool) {
	s, ok := o.builder.guidedBy(o.linkValues(p))
	return o.toColumns(s), ok
}

func (o *oracle) Improve(best branchcut.Solution) branchcut.Solution {
	return o.annealer.Turn(best, o.fromColumns, o.toColumns)
}

// guidedBy builds a design that starts from the links with the highest values, in order of link,
// and pays for each other only the part that its value leaves.
func (b *builder) guidedBy(links []valued) (solution, bool) {
	threshold := 1.0
	if !b.isTree() {
		threshold = []float64{1, 0.6, 0.4, 0.1}[b.random.IntN(4)]
	}
	b.start(nil)
	b.paths.offers = make([][]offer, b.graph.Nodes())
	for _, v := range links {
		if v.value >= threshold {
			b.buy(v.link)
			continue
		}
		e, cost := b.graph.Edges[v.link], b.costOf(v.link)*(1-v.value)*(0.9+0.1*b.random.Float64())
		b.paths.offers[e.U] = append(b.paths.offers[e.U], offer{graph.Step{To: e.V, Edge: v.link}, cost})
		b.paths.offers[e.V] = append(b.paths.offers[e.V], offer{graph.Step{To: e.U, Edge: v.link}, cost})
	}
	ok := b.meter.Spend(100*len(links)+5*b.graph.Nodes()) && b.complete()
	if b.paths.offers = nil; !ok {
		return solution{}, false
	}
	b.prune(func(l int) float64 {
		value := 0.0
		if at, found := slices.BinarySearchFunc(links, l, func(v valued, l int) int { return v.link - l }); found {
			value = links[at].value
		}
		return b.costOf(l) * (1.2 - value + 0.1*b.random.Float64())
	})
	return b.solution(), !b.meter.Stopped()
}
