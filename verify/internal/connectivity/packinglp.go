package connectivity

import (
	"math/big"

	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// packingProgram gives weights to sets of links, as much as it can in all, while the sets that hold
// a link weigh no more than it costs. It is the revised simplex method in exact fractions, so costs
// of any size may meet. By duality the most weight is the least cost of prices that add up to 1 in every set.
type packingProgram struct {
	*inquiry.Inquiry
	// rows has, for each basic variable, its value and then its row of the basis's inverse.
	// The last row has the total weight and then each link's price.
	rows        [][]big.Int
	denominator big.Int // of every entry; above 0
}

// stepsPerProduct is about what multiplying takes for each word of a number.
const stepsPerProduct = 15

func newPackingProgram(q *inquiry.Inquiry, costs []int64) *packingProgram {
	p := &packingProgram{Inquiry: q, rows: make([][]big.Int, len(costs)+1)}
	p.denominator.SetInt64(1)
	for i := range p.rows {
		p.rows[i] = make([]big.Int, len(costs)+1)
	}
	for link, cost := range costs {
		p.rows[link][0].SetInt64(cost)
		p.rows[link][1+link].SetInt64(1)
	}
	return p
}

func (p *packingProgram) weight() float64 { return p.float(&p.rows[len(p.rows)-1][0]) }

func (p *packingProgram) float(entry *big.Int) float64 {
	p.Steps += 10 * stepsPerProduct
	value, _ := new(big.Rat).SetFrac(entry, &p.denominator).Float64()
	return value
}

// prices first raises those that are below zero, unless the stage is stopped.
func (p *packingProgram) prices() []float64 {
	exact := p.rows[len(p.rows)-1][1:]
	for link := 0; link < len(exact) && !p.Stopped(); link++ {
		if exact[link].Sign() < 0 {
			p.enter([]int{link}, 0) // its slack
			link = -1
		}
	}
	prices := make([]float64, len(exact))
	for link := range exact {
		prices[link] = p.float(&exact[link])
	}
	return prices
}

// enter makes a column basic. It has a 1 for each of these links, at least one, and their prices
// must add up to less than its gain.
func (p *packingProgram) enter(links []int, gain int64) {
	last := len(p.rows) - 1
	column := make([]big.Int, len(p.rows))
	column[last].Mul(big.NewInt(-gain), &p.denominator)
	for i, row := range p.rows {
		for _, link := range links {
			column[i].Add(&column[i], &row[1+link])
		}
	}
	p.Steps += 4 * int64(len(p.rows)*len(links))
	leaving := p.leaving(column[:last])
	for i, row := range p.rows {
		if i != leaving {
			p.eliminate(row, &column[i], p.rows[leaving], &column[leaving])
		}
	}
	p.denominator.Set(&column[leaving])
}

// eliminate is Bareiss's step, whose division leaves no remainder.
func (p *packingProgram) eliminate(row []big.Int, entry *big.Int, pivotRow []big.Int, pivot *big.Int) {
	if entry.Sign() == 0 && pivot.Cmp(&p.denominator) == 0 {
		return
	}
	var kept, taken, remainder big.Int
	p.Steps += int64(len(row))
	for j := range row {
		if row[j].Sign() == 0 && pivotRow[j].Sign() == 0 {
			continue
		}
		kept.Mul(&row[j], pivot)
		taken.Mul(entry, &pivotRow[j])
		row[j].QuoRem(kept.Sub(&kept, &taken), &p.denominator, &remainder)
		p.Steps += stepsPerProduct * int64(1+len(pivot.Bits()))
	}
}

// leaving is the lexicographic ratio test, under which no basis comes twice.
func (p *packingProgram) leaving(column []big.Int) int {
	best := -1
	for i := range column {
		if column[i].Sign() > 0 && (best < 0 || p.precedes(i, best, column)) {
			best = i
		}
	}
	return best
}

func (p *packingProgram) precedes(a, b int, column []big.Int) bool {
	var left, right big.Int
	for j := range p.rows[a] {
		if p.rows[a][j].Sign() == 0 && p.rows[b][j].Sign() == 0 {
			continue
		}
		p.Steps += stepsPerProduct
		left.Mul(&p.rows[a][j], &column[b])
		right.Mul(&p.rows[b][j], &column[a])
		if order := left.Cmp(&right); order != 0 {
			return order < 0
		}
	}
	return false
}
