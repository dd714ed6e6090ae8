package routing

import (
	"errors"
	"slices"

	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

func (r *routing) findEnds() error {
	asked := r.Plan.Parameters
	names := asked.ToEach
	if len(names) == 0 {
		names = []string{asked.To}
	} else if asked.To != "" || r.paths != len(names) {
		return errors.New(`"to_each" takes the place of "to" and "paths" in the plan's "parameters"; delete those two`)
	}
	r.ending = make([]int, len(r.net.Nodes))
	found := map[string]int{}
	for _, name := range names {
		if _, known := found[name]; !known {
			asked.To = name
			ends, err := inquiry.FindEnds(r.net, asked)
			if err != nil {
				return err
			}
			r.from = ends[0]
			found[name] = ends[1]
		}
		r.hubs = append(r.hubs, found[name])
		r.ending[found[name]] += r.paths / len(names)
	}
	return nil
}

func (r *routing) endOf(path int) int { return r.hubs[path%len(r.hubs)] }

func (r *routing) isEnd(node int) bool { return node == r.from || r.ending[node] > 0 }

// freeThrough returns how many paths may pass through a node without sharing it. Those that end
// there are on it too, but do not share it among themselves.
func (r *routing) freeThrough(node int) int { return max(0, r.free-r.ending[node]) }

// withEnding returns the paths on each node that any passes through.
func (t *tally) withEnding() []int {
	loads := slices.Clone(t.onNode)
	for node, through := range loads {
		if through > 0 {
			loads[node] += t.ending[node]
		}
	}
	return loads
}
