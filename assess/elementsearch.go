package assess

import "slices"

// branchOnElements is the search for nodes and groups. The element that carries the most traffic
// either fails or is spared. Each one spared draws traffic away from the rest, until the heaviest
// few together carry too little to matter.
func (w *worker) branchOnElements(budget int) {
	var decided []int
	heaviest := make([]prospect, 0, budget+1)
	for index, bound := 0, w.ceiling; ; index++ {
		w.router.route(w.state, w.spared)
		heaviest = w.heaviestElements(heaviest, budget)
		carried, lost := int64(0), w.state.lost
		for _, p := range heaviest {
			carried = min(carried+p.most, w.ceiling)
		}
		bound = min(bound, lost+carried)
		if need, possible := w.need(w.nextPlace(index), lost); !possible || bound-lost < need {
			break
		}
		element := heaviest[0].element
		decided, w.spared[element] = append(decided, element), true
		if w.descend(index, []int{element}, budget-1, bound); w.stopped() {
			break
		}
		w.state.measure()
	}
	w.release(decided)
}

// heaviestElements returns, in buffer's memory, up to count loaded elements that may still fail.
func (w *worker) heaviestElements(buffer []prospect, count int) []prospect {
	heaviest, least := buffer[:0], int64(0)
	for element, load := range w.router.load {
		if load <= least || w.spared[element] {
			continue
		}
		at := len(heaviest)
		for at > 0 && heaviest[at-1].most < load {
			at--
		}
		if heaviest = slices.Insert(heaviest, at, prospect{element, load}); len(heaviest) >= count {
			heaviest, least = heaviest[:count], heaviest[count-1].most
		}
	}
	return heaviest
}

// release lets elements that a node spared fail again.
func (w *worker) release(elements []int) {
	for _, element := range elements {
		w.spared[element] = false
	}
}
