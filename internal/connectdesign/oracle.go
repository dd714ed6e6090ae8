package connectdesign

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
