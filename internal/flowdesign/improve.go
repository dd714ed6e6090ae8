package flowdesign

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/branchcut"
	"github.com/backhoe/backhoe/internal/work"
)

// design is some arcs, each with its flow, and their cost.
type design struct {
	arcs, flows []int
	cost        int64
}

func (d design) Cost() int64 { return d.cost }

func (d design) Size() int { return len(d.arcs) }

// improver builds designs, and their neighbours by ruin and recreate.
type improver struct {
	*Flow
	random *rand.Rand
	ruined map[int]bool
}

func newImprover(a *Arcs, meter *work.Meter, seed uint64) *improver {
	return &improver{Flow: NewFlow(a, meter), random: rand.New(rand.NewPCG(seed, 0)), ruined: map[int]bool{}}
}

// finish completes what is bought, and prunes it. An arc's price is its weight, spread to some
// degree over the units that it would let through.
func (m *improver) finish(weight func(arc int) float64, spread float64, horizon int) (design, bool) {
	if !m.Complete(func(arc int) float64 {
		link := m.Link(arc)
		return weight(arc) / (1 + spread*float64(min(link.Full-link.Free, m.Units-m.Sent)-1))
	}) {
		return design{}, false
	}
	bought := m.Bought()
	slices.SortFunc(bought, func(a, b int) int { return cmp.Or(cmp.Compare(m.Link(b).Cost, m.Link(a).Cost), a-b) })
	m.meter.Spend(100 * len(bought))
	m.Prune(bought, horizon)
	d := design{arcs: m.Bought()}
	for _, arc := range d.arcs {
		d.flows, d.cost = append(d.flows, m.On(arc)), d.cost+m.Link(arc).Cost
	}
	return d, !m.meter.Stopped()
}

func (m *improver) costOf(arc int) float64 { return float64(m.Link(arc).Cost) }

// neighbour sells most of the bought arcs around a random one, and repairs the gap at noisy prices.
func (m *improver) neighbour(current design) (design, bool) {
	const horizon = 100
	arcs := current.arcs
	m.Reset(arcs)
	centre, wanted := m.Ends[arcs[m.random.IntN(len(arcs))]].U, 1+int(math.Pow(float64(min(len(arcs), 60)), m.random.Float64()))
	thorough := m.random.IntN(2) == 0
	clear(m.ruined)
	m.stamp++
	m.labels[centre].stamp, m.reached = m.stamp, append(m.reached[:0], centre)
	for i := 0; i < len(m.reached) && len(m.ruined) < wanted; i++ {
		for _, step := range m.Adjacent.Around(m.reached[i]) {
			if m.IsBought(step.Edge) && (thorough || m.random.IntN(3) == 0) {
				m.ruined[step.Edge] = true
			}
			if !m.Reached(step.To) {
				m.labels[step.To].stamp, m.reached = m.stamp, append(m.reached, step.To)
			}
		}
	}
	m.meter.Spend(40 * len(m.reached))
	m.Reset(slices.DeleteFunc(slices.Clone(arcs), func(arc int) bool { return m.ruined[arc] }))
	noise, penalty, salt := m.random.Float64()*m.random.Float64(), 1+m.random.Float64()*m.random.Float64(), m.random.Uint64()
	return m.finish(func(arc int) float64 {
		factor := 1 + noise*branchcut.Noise(m.LinkOf[arc], salt)
		if m.arcs[arc].touched || m.ruined[arc] {
			factor *= penalty
		}
		return m.costOf(arc) * factor
	}, m.random.Float64(), horizon)
}
