package rings

import (
	"cmp"
	"slices"
)

// secondADMs counts nodes that need a second ADM although their own load fits one ring. Nodes with
// one ADM each and demands between all of them are on the same ring, which carries all that is theirs;
// so a clique has only few of them. Each clique's count is at one of its nodes.
func (in *instance) secondADMs(pairs []pairTotal, nodeBounds []int) (extra []int) {
	const mostNodes = 300
	if in.nodes > mostNodes {
		return nil
	}
	between, load := make([][]int64, in.nodes), make([]int64, in.nodes)
	var left []int
	for v, least := range nodeBounds {
		if between[v] = make([]int64, in.nodes); least == 1 {
			left = append(left, v)
		}
	}
	for _, p := range pairs {
		between[p.low][p.high], between[p.high][p.low] = p.amount, p.amount
		load[p.low] += p.amount
		load[p.high] += p.amount
	}
	slices.SortStableFunc(left, func(a, b int) int { return cmp.Compare(load[b], load[a]) })
	extra = make([]int, in.nodes)
	for len(left) > 0 {
		var clique []int
		left = slices.DeleteFunc(left, func(v int) bool {
			joins := !slices.ContainsFunc(clique, func(w int) bool { return between[v][w] == 0 })
			if joins {
				clique = append(clique, v)
			}
			return joins
		})
		extra[clique[0]] = len(clique) - in.mostOnOneRing(clique, between, load)
	}
	return extra
}

// mostOnOneRing bounds how many of a clique can have all their demands on one ring. Among t of them,
// each brings its load, less at most half of its t − 1 heaviest pairs.
func (in *instance) mostOnOneRing(clique []int, between [][]int64, load []int64) int {
	heaviest, twice := make([][]int64, len(clique)), make([]int64, len(clique))
	for i, v := range clique {
		for _, w := range clique {
			heaviest[i] = append(heaviest[i], between[v][w])
		}
		slices.Sort(heaviest[i])
		twice[i] = 2 * load[v]
	}
	for t := 2; t <= len(clique); t++ {
		for i := range twice {
			twice[i] -= heaviest[i][len(clique)+1-t]
		}
		var least int64
		for _, share := range slices.Sorted(slices.Values(twice))[:t] {
			least += share
		}
		if least > 2*in.capacity {
			return t - 1
		}
	}
	return len(clique)
}
