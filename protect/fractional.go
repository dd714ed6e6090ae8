package protect

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/flowdesign"
	"github.com/backhoe/backhoe/internal/lp"
	"github.com/backhoe/backhoe/internal/work"
	"github.com/backhoe/backhoe/network"
)

// fractionalTolerance is how far a flow may fall short of 1 and count as 1.
const fractionalTolerance = 1e-6

// relaxation is FRAC-FTP for one block: buy a fraction of each link so that one unit of flow fits
// after any k failures. Its rows are cuts less k of their vulnerable links, added as they are violated.
type relaxation struct {
	*flowdesign.Problem
	meter   *work.Meter
	random  *rand.Rand
	program *lp.Problem
	rows    []*lp.Row
	idle    []int
	costs   []int64

	value  []float64
	net    flow.Network
	spared []bool
	added  int
}

// solveFractional fills in the plan's relaxation and fractions if it finishes. The links that it
// returns are the cheaper of the flow approximation and a cheapest flow at the relaxation's discounts.
func (q *question) solveFractional(start flowdesign.Result) flowdesign.Result {
	// The value is not a whole number of cost units, so it gets up to six more decimal places.
	places, scale := q.places, int64(1)
	for places < min(q.places+6, 18) && start.Cost*scale < 1e13 {
		places++
		scale *= 10
	}
	var total int64
	fractions, finished := make([]float64, len(q.problem.Links)), true
	for _, part := range q.problem.Split() {
		enough, ok := approximateByFlow(part.Arcs(), q.meter)
		if !ok {
			finished = false
			break
		}
		r := newRelaxation(&part.Problem, enough.Purchase, scale, q.meter)
		bound, solved := r.solve(func(bound int64) { q.report(string(Fractional), start.Cost, max(start.Bound, (total+bound)/scale)) })
		total += bound
		finished = finished && solved
		for l, value := range r.value {
			for _, original := range part.Lift([]int{l}) {
				fractions[original] = value
			}
		}
	}
	if finished {
		q.result.Relaxation, q.result.Fractions = new(network.NewAmount(total, places)), map[string]float64{}
		for l, value := range fractions {
			if value = math.Round(value*1e9) / 1e9; value > 0 {
				q.result.Fractions[q.net.Links[l].ID] = value
			}
		}
	}
	found, arcs := flowdesign.Result{Purchase: start.Purchase, Bound: total / scale}, q.problem.Arcs()
	if flows, _, ok := arcs.Cheapest(q.meter, arcs.Source, arcs.Sink, func(arc int) (int, int64) {
		return arcs.Link(arc).Full, int64(float64(share(arcs, arc)) * (1 - 0.9*fractions[arcs.LinkOf[arc]]))
	}); ok {
		rounded := arcs.PurchaseFor(flows)
		found.Purchase = arcs.Minimal(q.meter, cheaper(found.Purchase, rounded), func(int) bool { return true })
	}
	return found
}

// newRelaxation takes its sizes from a purchase that is enough, never from the dearest link. The
// duals add up to no more than that purchase costs, so a link that costs more is not used at all,
// and lowering its cost to anything still above changes nothing.
func newRelaxation(p *flowdesign.Problem, enough flowdesign.Purchase, scale int64, meter *work.Meter) *relaxation {
	r := &relaxation{Problem: p, meter: meter, random: rand.New(rand.NewPCG(0, 0)), value: make([]float64, len(p.Links)), spared: make([]bool, len(p.Links))}
	columns := make([]lp.Column, len(p.Links))
	for l, link := range p.Links {
		cost := min(link.Cost, 2*enough.Cost+1) * scale
		r.costs = append(r.costs, cost)
		columns[l] = lp.Column{Cost: float64(cost), Upper: 1, Key: uint64(l)}
	}
	var inUse []int64
	for _, l := range enough.Links {
		inUse = append(inUse, r.costs[l])
	}
	r.program = lp.New(meter, inUse)
	r.program.AddColumns(columns)
	return r
}

// solve returns a true bound, rounded up, and whether it is the relaxation's value.
func (r *relaxation) solve(report func(int64)) (bound int64, solved bool) {
	var certificate lp.Certificate
	for {
		status := r.program.Solve(math.Inf(1))
		certificate.Reset(len(r.costs), r.costs, r.rows, r.program.Duals())
		for l := range r.costs {
			certificate.Take(l, 0, 1)
		}
		bound = max(bound, certificate.Bound())
		if report(bound); status == lp.Paused {
			continue
		}
		if status != lp.Optimal {
			return bound, false
		}
		for l, value := range r.program.Values() {
			r.value[l] = min(max(value, 0), 1)
		}
		if r.dropIdleRows(); !r.separate() {
			return bound, !r.meter.Stopped()
		}
	}
}

func (r *relaxation) dropIdleRows() {
	const patience = 12
	kept := 0
	for row := range r.rows {
		if r.idle[row]++; r.program.RowWeight(row) == 0 || r.program.Slack(row) < fractionalTolerance {
			r.idle[row] = 0
		}
	}
	r.program.RemoveRows(func(row int) bool {
		if r.idle[row] > patience {
			return true
		}
		r.rows[kept], r.idle[kept] = r.rows[row], r.idle[row]
		kept++
		return false
	})
	r.rows, r.idle = r.rows[:kept], r.idle[:kept]
}

// separate first sweeps cuts, with the larger vulnerable links scaled down as if some had failed.
// When that finds nothing, it branches over the sets of failures, which is exact.
func (r *relaxation) separate() bool {
	const sweeps, creep = 4, 1e-4
	r.added = 0
	for sweep := range sweeps {
		ceiling, forward := r.random.Float64()*r.random.Float64(), sweep%2 == 0
		r.fill(forward, func(l int) float64 {
			if isSafe(r.Problem, l) {
				return r.value[l] + creep
			}
			return min(r.value[l], ceiling) + creep
		})
		from, to := r.Source, r.Sink
		if forward {
			from, to = to, from
		}
		r.net.Sweep(to, from, float64(r.Units), r.random, func(side []int, inSide func(int) bool, _ []int) bool {
			r.addIfViolated(side, inSide, forward)
			return r.meter.Spend(r.net.Work() + 20*len(side))
		})
	}
	if r.added == 0 {
		r.fill(false, func(l int) float64 { return r.value[l] })
		r.net.SetSource(r.Source, true)
		r.interdict(r.Units - 1)
	}
	return r.added > 0 && !r.meter.Stopped()
}

// fill makes the flow network, with its arcs reversed if so asked. Pair l is link l.
func (r *relaxation) fill(reversed bool, capacity func(l int) float64) {
	r.net.Reset(r.Nodes)
	for l, link := range r.Links {
		if reversed {
			link.U, link.V = link.V, link.U
		}
		r.setCapacity(r.net.Connect(link.U, link.V, 0, 0), capacity(l))
	}
}

func (r *relaxation) setCapacity(l int, capacity float64) {
	if r.Directed {
		r.net.SetCapacity(l, capacity, 0)
	} else {
		r.net.SetCapacity(l, capacity, capacity)
	}
}

// interdict fails or spares the vulnerable link with the most flow, while the heaviest could still
// take the flow below 1.
func (r *relaxation) interdict(more int) {
	sent := r.net.Pull(r.Sink, float64(more+1))
	if sent < float64(more+1) {
		r.addIfViolated(r.net.Side(), r.net.Reached, false)
	}
	type load struct {
		link int
		flow float64
	}
	var loads []load
	for _, l := range r.net.Carrying() {
		if !isSafe(r.Problem, l) && !r.spared[l] {
			loads = append(loads, load{l, math.Abs(r.net.Flow(l))})
		}
	}
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Compare(b.flow, a.flow) })
	r.net.Drain()
	tried := 0
	for ; tried < len(loads) && more > 0 && r.added == 0 && r.meter.Spend(r.net.Work()); tried++ {
		left := sent
		for _, heavy := range loads[tried:min(tried+more, len(loads))] {
			left -= heavy.flow
		}
		if left >= 1-fractionalTolerance {
			break
		}
		l := loads[tried].link
		r.spared[l] = true
		r.setCapacity(l, 0)
		r.interdict(more - 1)
		r.setCapacity(l, r.value[l])
	}
	for _, heavy := range loads[:tried] {
		r.spared[heavy.link] = false
	}
}

// addIfViolated adds the row for the cut into a side, or out of it, less its k largest vulnerable links.
func (r *relaxation) addIfViolated(side []int, inSide func(int) bool, leaving bool) {
	var safe, vulnerable []int
	for _, v := range side {
		for l, other := range r.net.Pairs(v) {
			switch {
			case inSide(other) || r.Directed && (r.Links[l].U == v) != leaving:
			case isSafe(r.Problem, l):
				safe = append(safe, l)
			default:
				vulnerable = append(vulnerable, l)
			}
		}
	}
	slices.SortFunc(vulnerable, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.value[b], r.value[a]), cmp.Compare(r.costs[a], r.costs[b]), a-b)
	})
	left, width := slices.Concat(safe, vulnerable[min(r.Units-1, len(vulnerable)):]), 0.0
	for _, l := range left {
		width += r.value[l]
	}
	if width >= 1-fractionalTolerance {
		return
	}
	row, terms := &lp.Row{Lower: 1, Upper: int64(len(left) + 1)}, make([]lp.Term, len(left))
	for i, l := range left {
		row.Entries, terms[i] = append(row.Entries, lp.Entry{Column: int32(l), Coefficient: 1}), lp.Term{Column: int32(l), Coefficient: 1}
	}
	r.program.AddRow(terms, 1, float64(row.Upper))
	r.rows, r.idle = append(r.rows, row), append(r.idle, 0)
	r.added++
}
