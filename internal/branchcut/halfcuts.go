package branchcut

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/lp"
)

// halfCuts separates {0, ½}-Chvátal–Gomory cuts (Caprara and Fischetti): half the sum of some rows
// and bounds, rounded up. They include the blossom and odd-partition inequalities of network design,
// with no knowledge of the graph. Good sums are found by Gaussian elimination modulo 2.
type halfCuts struct {
	sources   []*pooled
	slacks    []float64
	distances []float64 // of each fractional column from its nearer bound, largest first
	sums      []parity
	memory    []uint64
	total     []int64 // by column; all zero between cuts
}

// parity is a sum of rows modulo 2, with columns near 1 complemented.
type parity struct {
	columns, rows []uint64 // bit sets
	odd           bool     // the right-hand side
	slack         float64
	size          int
	pivoted       bool
}

// The cut from a sum is violated by (1 − slack − the distances of its odd columns) / 2.
const mostLoss = 0.9

func (h *halfCuts) separate(r *relaxation, point Point) (cuts []*Cut) {
	h.collect(r, point)
	type promising struct {
		rows  []uint64
		merit float64
	}
	var found []promising
	note := func(sum *parity) {
		if loss := h.loss(sum); sum.odd && loss < mostLoss {
			found = append(found, promising{slices.Clone(sum.rows), (1 - loss) / float64(2+sum.size)})
		}
	}
	for i := range h.sums {
		note(&h.sums[i])
	}
	for column := range h.distances {
		if !r.meter.Spend(h.eliminate(column, note)) {
			return nil
		}
	}
	slices.SortStableFunc(found, func(a, b promising) int { return cmp.Compare(b.merit, a.merit) })
	most := 10 + len(h.distances)/20
	if point.AtRoot {
		most = 30 + len(h.distances)/5
	}
	for i, f := range found {
		if len(cuts) < most && (i == 0 || !slices.Equal(f.rows, found[i-1].rows)) && r.meter.Spend(0) {
			if cut := h.build(r, point, f.rows); cut != nil {
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}

// collect reduces the nearly tight cuts of the pool modulo 2.
func (h *halfCuts) collect(r *relaxation, point Point) {
	const mostSlack, highestRank, mostRows = 0.4, 2, 4000
	values := r.activeValues(point)
	distance := func(column int) float64 { return min(values[column], 1-values[column]) }
	var fractional []int
	for column := range values {
		if distance(column) > 0 {
			fractional = append(fractional, column)
		}
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
	bit := graph.Filled[int](nil, len(values), graph.None)
	h.distances, h.sources, h.slacks = h.distances[:0], h.sources[:0], h.slacks[:0]
	for i, column := range fractional {
		bit[column], h.distances = i, append(h.distances, distance(column))
	}
	for _, entry := range r.all {
		if entry.rank > highestRank || len(h.sources) == mostRows {
			continue
		}
		r.meter.Spend(10 + 3*len(entry.terms))
		if slack := -r.shortfall(entry, values); slack < mostSlack && r.allWhole(entry) {
			h.sources, h.slacks = append(h.sources, entry), append(h.slacks, max(slack, 0))
		}
	}
	columnWords, rowWords := (len(fractional)+63)/64, (len(h.sources)+63)/64
	h.memory, h.sums = graph.Filled(h.memory, len(h.sources)*(columnWords+rowWords), 0), h.sums[:0]
	for i, entry := range h.sources {
		words := h.memory[i*(columnWords+rowWords):]
		sum := parity{columns: words[:columnWords], rows: words[columnWords : columnWords+rowWords], odd: entry.row.Lower&1 == 1, slack: h.slacks[i], size: 1}
		sum.rows[i/64] = 1 << (i % 64)
		for _, t := range entry.terms {
			if int(t.Coefficient)&1 == 0 {
				continue
			}
			if sum.odd = sum.odd != (values[t.Column] > 0.5); bit[t.Column] != graph.None {
				sum.columns[bit[t.Column]/64] |= 1 << (bit[t.Column] % 64)
			}
		}
		h.sums = append(h.sums, sum)
	}
}

// allWhole reports whether a cut has no continuous column, which rounding would not be valid for.
func (r *relaxation) allWhole(entry *pooled) bool {
	return !r.anyContinuous || !slices.ContainsFunc(entry.row.Entries, func(e lp.Entry) bool { return r.Columns[e.Column].Continuous })
}

// eliminate clears a column from all sums but one, and notes each sum that changes. It returns the work.
func (h *halfCuts) eliminate(column int, note func(*parity)) (work int) {
	word, mask := column/64, uint64(1)<<(column%64)
	var pivot *parity
	for i := range h.sums {
		sum := &h.sums[i]
		if !sum.pivoted && sum.columns[word]&mask != 0 &&
			(pivot == nil || sum.slack+1e-4*float64(sum.size) < pivot.slack+1e-4*float64(pivot.size)) {
			pivot = sum
		}
	}
	if pivot == nil || pivot.slack >= h.distances[column] {
		return 3 * len(h.sums)
	}
	pivot.pivoted = true
	for i := range h.sums {
		sum := &h.sums[i]
		if sum.pivoted || sum.columns[word]&mask == 0 {
			continue
		}
		for k, bits := range pivot.columns {
			sum.columns[k] ^= bits
		}
		sum.odd, sum.size = sum.odd != pivot.odd, 0
		for k := range sum.rows {
			sum.rows[k] ^= pivot.rows[k]
			sum.size += bits.OnesCount64(sum.rows[k])
		}
		if sum.slack+pivot.slack > wholeWithin {
			sum.slack = weigh(sum.rows, h.slacks)
		}
		note(sum)
		work += 30 + 2*(len(sum.columns)+len(sum.rows))
	}
	return work + 6*len(h.sums)
}

func (h *halfCuts) loss(sum *parity) float64 { return sum.slack + weigh(sum.columns, h.distances) }

// weigh adds up the weights of a bit set's members, but stops once the sum is too large to matter.
func weigh(set []uint64, weights []float64) (sum float64) {
	for k, word := range set {
		for ; word != 0 && sum < 1; word &= word - 1 {
			sum += weights[64*k+bits.TrailingZeros64(word)]
		}
	}
	return sum
}

// build makes the cut for a set of rows, in exact arithmetic and over all live columns.
func (h *halfCuts) build(r *relaxation, point Point, rows []uint64) *Cut {
	const largestCoefficient = 1000
	if h.total == nil {
		h.total = make([]int64, len(r.costs))
	}
	var least int64
	rank := 0
	for k, word := range rows {
		for ; word != 0; word &= word - 1 {
			source := h.sources[64*k+bits.TrailingZeros64(word)]
			row := r.exactRow(source)
			for _, e := range row.Entries {
				h.total[e.Column] += int64(e.Coefficient)
			}
			least, rank = least+row.Lower, max(rank, source.rank)
			r.meter.Spend(len(row.Entries))
		}
	}
	var entries []lp.Entry
	tame := true
	for _, j := range r.live {
		coefficient := h.total[j]
		if coefficient&1 == 1 && point.Value[j] > 0.5 {
			coefficient, least = coefficient-1, least-1 // adds -x ≥ -1
		}
		if coefficient = (coefficient + 1) >> 1; coefficient != 0 {
			entries, tame = append(entries, lp.Entry{Column: int32(j), Coefficient: int32(coefficient)}), tame && max(coefficient, -coefficient) <= largestCoefficient
		}
	}
	clear(h.total)
	if r.meter.Spend(3 * len(r.live)); !tame {
		return nil
	}
	cut := AtLeast(entries, (least+1)>>1)
	cut.rank = rank + 1
	return cut
}
