package report

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/backhoe/backhoe/internal/graph"
)

// layOut places nodes so that distances resemble hops, by stochastic descent on the stress (Zheng, Pawar
// and Goodman, "Graph Drawing by Stochastic Gradient Descent"). A large graph is measured from some pivots only.
func layOut(g *graph.Graph) []point {
	type term struct {
		u, v int
		hops float64
	}
	n, random := g.Nodes(), rand.New(rand.NewPCG(1, 1))
	var terms []term
	for _, e := range g.Edges {
		terms = append(terms, term{e.U, e.V, 1})
	}
	widest, search := 1.0, new(graph.Hops)
	for _, pivot := range random.Perm(n)[:min(n, max(4, 300_000/n))] {
		hops := slices.Repeat([]float64{1 + math.Sqrt(float64(n))}, n) // stays so in other components
		search.From(g, nil, pivot)
		for _, v := range search.Order {
			hops[v] = float64(search.Distance[v])
		}
		for v, count := range hops {
			terms, widest = append(terms, term{pivot, v, count}), max(widest, count)
		}
	}
	at := make([]point, n)
	for v := range at {
		at[v] = point{random.Float64(), random.Float64()}
	}
	const rounds = 30
	for round := range rounds {
		rate := widest * widest * math.Pow(0.1/(widest*widest), float64(round)/(rounds-1))
		random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
		for _, t := range terms {
			apart := at[t.u].minus(at[t.v])
			if length := apart.length(); length > 0 {
				move := apart.times(min(rate/(t.hops*t.hops), 1) * (length - t.hops) / (2 * length))
				at[t.u], at[t.v] = at[t.u].minus(move), at[t.v].plus(move)
			}
		}
	}
	return at
}

// placeTheRest puts each node that has no position among its neighbours, or below the map if none has one.
func placeTheRest(g *graph.Graph, at []point, given []bool) {
	var known []point
	var queue, guessed []int
	placed := make([]bool, len(at))
	for v := range at {
		if placed[v] = given[v]; given[v] {
			known, queue = append(known, at[v]), append(queue, v)
		}
	}
	area := boxOf(known)
	for ; len(queue) > 0; queue = queue[1:] {
		for _, step := range g.Around(queue[0]) {
			if !placed[step.To] {
				at[step.To], placed[step.To], queue, guessed = at[queue[0]], true, append(queue, step.To), append(guessed, step.To)
			}
		}
	}
	for range 30 {
		for _, v := range guessed {
			var sum point
			for _, step := range g.Around(v) {
				sum = sum.plus(at[step.To])
			}
			at[v] = sum.times(1 / float64(len(g.Around(v))))
		}
	}
	const goldenAngle = 2.39996
	for v := range at {
		reach := area.span() / 150 // so that leaves do not hide behind their neighbour
		if !placed[v] {
			at[v], reach = point{area.Low[0], area.High[1] + 8*reach}, 5*reach
		}
		if !given[v] {
			at[v] = at[v].plus(point{math.Cos(goldenAngle * float64(v)), math.Sin(goldenAngle * float64(v))}.times(reach))
		}
	}
}
