package capacity

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/work"
)

// design is some arcs, each with its flow, and their cost.
type design struct {
	arcs, flows []int
	cost        int64
}

// improver builds designs, and anneals them by ruin and recreate.
type improver struct {
	*Flow
	random        *rand.Rand
	current, best design
	steps, length int
	heat          float64
	ruined        map[int]bool
}

func newImprover(a *Arcs, meter *work.Meter, seed uint64) *improver {
	return &improver{Flow: NewFlow(a, meter), random: rand.New(rand.NewPCG(seed, 0)), best: design{cost: math.MaxInt64}, ruined: map[int]bool{}}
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

// improve searches for so much work, in cycles of falling heat that start from the best design.
func (m *improver) improve(known design, effort int64) design {
	if known.cost < m.best.cost {
		m.best, m.current = known, known
	}
	for end := m.meter.Used() + effort; m.meter.Used() < end && m.meter.Spend(500) && m.best.cost > 0; m.steps++ {
		if size := len(m.best.arcs); m.steps >= m.length {
			m.current, m.steps, m.length = m.best, 0, min(m.length+m.length/4+10*size, 200*size)
			m.heat = float64(m.best.cost) / float64(size) * 0.6 * math.Pow(0.05, m.random.Float64())
		}
		next, ok := m.neighbour()
		if temperature := m.heat * (1 - float64(m.steps)/float64(m.length)); ok && float64(next.cost-m.current.cost) <= temperature*m.random.ExpFloat64() {
			if m.current = next; next.cost < m.best.cost {
				m.best = next
			}
		}
	}
	return m.best
}

// neighbour sells most of the bought arcs around a random one, and repairs the gap at noisy prices.
func (m *improver) neighbour() (design, bool) {
	const horizon = 100
	arcs := m.current.arcs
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
		x := (uint64(m.LinkOf[arc]) + salt) * 0x9e3779b97f4a7c15
		factor := 1 + noise*float64((x^x>>32)*0xbf58476d1ce4e5b9>>11)/(1<<53)
		if m.arcs[arc].touched || m.ruined[arc] {
			factor *= penalty
		}
		return m.costOf(arc) * factor
	}, m.random.Float64(), horizon)
}
