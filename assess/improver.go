package assess

import (
	"math/rand/v2"
	"slices"
)

// improver is a local search by ruin and recreate: it repairs part of a bad outage, then adds
// single failures and sampled cuts, greedily, until the failures are used up.
type improver struct {
	*curve
	halted       func() bool
	random       *rand.Rand
	state, trial *outage
	current      []int // a random walk among good sets at the top level
	currentLost  int64
	single       singleFailures
	sampler      cutSampler
}

// step tries one new set, and submits what it meets with this rank.
func (m *improver) step(place rank) {
	if m.random == nil {
		m.random = rand.New(rand.NewPCG(m.options.Seed, 0))
		m.state, m.trial = newOutage(m.instance), newOutage(m.instance)
	}
	budget, start := m.top(), m.current
	switch m.random.IntN(4) {
	case 0:
		budget = 1 + m.random.IntN(m.top())
		start = m.worst(budget).failed
	case 1:
		start = m.worst(1 + m.random.IntN(m.top())).failed
	}
	m.ruin(start)
	for len(m.state.failed) < budget && !m.halted() {
		if !m.recreate(budget-len(m.state.failed), place) {
			break
		}
	}
	const tolerance = 0.97
	if budget == m.top() && (m.state.lost >= m.currentLost || float64(m.state.lost) >= tolerance*float64(m.worst(budget).lost)) {
		m.current, m.currentLost = slices.Clone(m.state.failed), m.state.lost
	}
}

// ruin repairs a few elements of start, and then those that no longer cut anything off.
func (m *improver) ruin(start []int) {
	const mostRepairs = 6
	kept := slices.Clone(start)
	m.random.Shuffle(len(kept), func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
	m.state.become(kept[m.random.IntN(1+min(len(kept), mostRepairs)):])
	m.state.trim()
	m.state.measure()
}

// recreate adds the option with the best loss per failure, and reports whether there was one.
func (m *improver) recreate(budget int, place rank) bool {
	const singlesTried, samples = 3, 2
	var options [][]int
	singles := m.single.list(m.state, m.immune, 1)
	for _, p := range singles[:min(len(singles), singlesTried)] {
		options = append(options, []int{p.element})
	}
	for i := 0; i < samples && budget > 1; i++ {
		options = append(options, m.sampler.sample(m.state, budget, m.random)...)
	}
	var best []int
	var bestRate float64
	for _, option := range options {
		if m.halted() {
			break
		}
		m.trial.become(m.state.failed, option)
		const noise = 0.2
		rate := float64(m.trial.lost-m.state.lost) / float64(len(option)) * (1 + noise*m.random.Float64())
		if rate > bestRate {
			best, bestRate = option, rate
		}
		m.trial.submit(&m.levels[len(m.trial.failed)].ranking, place)
	}
	m.state.fail(best...)
	m.state.measure()
	return best != nil
}
