package rings

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/flow"
)

// splitFlow divides demands among rings whose nodes are given, by a maximum flow.
type splitFlow struct {
	*instance
	net flow.Network
}

// offer is a ring, or a fraction of one, and the demands that it may carry.
type offer struct {
	demands []int
	share   float64
}

// pour returns the demands that cannot all be carried, or nil if there are none. Its network has the
// demands, then the offers and a source; the first pairs join offers to their demands in order.
func (f *splitFlow) pour(offers []offer) (stuck []int) {
	source := len(f.demands) + len(offers)
	f.net.Reset(source + 1)
	for i, o := range offers {
		for _, demand := range o.demands {
			f.net.Connect(len(f.demands)+i, demand, o.share*float64(f.demands[demand].amount), 0)
		}
	}
	for i, o := range offers {
		f.net.Connect(source, len(f.demands)+i, o.share*float64(f.capacity), 0)
	}
	f.net.SetSource(source, true)
	for demand, d := range f.demands {
		if want := float64(d.amount); f.net.Pull(demand, want) < want-min(0.5, 1e-4*want) {
			return slices.DeleteFunc(slices.Clone(f.net.Side()), func(v int) bool { return v >= len(f.demands) })
		}
	}
	return nil
}

// exactBelow is where whole numbers stop being exact in the flow.
const exactBelow = 1 << 50

// assign returns a layout on whole offers, or nil if there is none.
func (f *splitFlow) assign(offers []offer) (l layout) {
	if f.total >= exactBelow || f.pour(offers) != nil {
		return nil
	}
	pair := 0
	for _, o := range offers {
		var ring []part
		for _, demand := range o.demands {
			if amount := int64(math.Round(f.net.Flow(pair))); amount > 0 {
				ring = append(ring, part{demand, amount})
			}
			pair++
		}
		if len(ring) > 0 {
			l = append(l, ring)
		}
	}
	return l
}

// fill is assign for sets of nodes.
func (f *splitFlow) fill(sets [][]int) layout {
	offers := make([]offer, len(sets))
	for i, set := range sets {
		offers[i].share = 1
		for demand, d := range f.demands {
			if slices.Contains(set, d.U) && slices.Contains(set, d.V) {
				offers[i].demands = append(offers[i].demands, demand)
			}
		}
	}
	return f.assign(offers)
}
