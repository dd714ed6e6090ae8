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
	rows [][]big.Rat
}

// stepsPerProduct is about what multiplying and subtracting two fractions takes.
const stepsPerProduct = 300

func newPackingProgram(q *inquiry.Inquiry, costs []int64) *packingProgram {
	p := &packingProgram{Inquiry: q, rows: make([][]big.Rat, len(costs)+1)}
	for i := range p.rows {
		p.rows[i] = make([]big.Rat, len(costs)+1)
	}
	for link, cost := range costs {
		p.rows[link][0].SetInt64(cost)
		p.rows[link][1+link].SetInt64(1)
	}
	return p
}

func (p *packingProgram) weight() *big.Rat { return &p.rows[len(p.rows)-1][0] }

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
		prices[link], _ = exact[link].Float64()
	}
	return prices
}

// enter makes a column basic. It has a 1 for each of these links, at least one, and their prices
// must add up to less than its gain.
func (p *packingProgram) enter(links []int, gain int64) {
	last := len(p.rows) - 1
	column := make([]big.Rat, len(p.rows))
	column[last].SetInt64(-gain)
	for i, row := range p.rows {
		for _, link := range links {
			p.add(&column[i], &row[1+link])
		}
	}
	leaving := p.leaving(column[:last])
	pivot := p.rows[leaving]
	var product big.Rat
	for j := range pivot {
		if pivot[j].Sign() == 0 {
			continue
		}
		pivot[j].Quo(&pivot[j], &column[leaving])
		for i, row := range p.rows {
			if i != leaving && column[i].Sign() != 0 {
				product.Mul(&column[i], &pivot[j])
				p.add(&row[j], product.Neg(&product))
			}
		}
	}
}

func (p *packingProgram) add(sum, term *big.Rat) {
	p.Steps++
	if term.Sign() != 0 {
		sum.Add(sum, term)
		p.Steps += stepsPerProduct * int64(1+len(sum.Denom().Bits()))
	}
}

// leaving is the lexicographic ratio test, under which no basis comes twice.
func (p *packingProgram) leaving(column []big.Rat) int {
	best := -1
	for i := range column {
		if column[i].Sign() > 0 && (best < 0 || p.precedes(i, best, column)) {
			best = i
		}
	}
	return best
}

func (p *packingProgram) precedes(a, b int, column []big.Rat) bool {
	var left, right big.Rat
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
