// Package connectivity checks the plans that say what stays connected through failures: those of
// assess, design and protect.
package connectivity

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// damage works out which nodes stay connected when some links, nodes or groups fail.
type damage struct {
	net    *network.Network
	kind   plan.FailureKind
	ids    []string // of the things of that kind
	links  [][]int  // what each takes down
	number map[string]int
	down   []int // per link, how many causes keep it down
	part   []int // per node, after split
	sizes  []int64
}

func newDamage(net *network.Network, kind plan.FailureKind) (*damage, error) {
	d := &damage{net: net, kind: kind, number: map[string]int{}, down: make([]int, len(net.Links)),
		part: make([]int, len(net.Nodes)), sizes: make([]int64, len(net.Nodes))}
	switch kind {
	case plan.FailLinks, plan.FailMatching:
		for i := range net.Links {
			d.ids, d.links = append(d.ids, net.Links[i].ID), append(d.links, []int{i})
		}
	case plan.FailNodes:
		d.links = make([][]int, len(net.Nodes))
		for _, node := range net.Nodes {
			d.ids = append(d.ids, node.ID)
		}
		for i := range net.Links {
			for _, end := range []int{net.Links[i].Source, net.Links[i].Target} {
				d.links[end] = append(d.links[end], i)
			}
		}
	case plan.FailGroups:
		d.ids, d.links = net.Groups()
	default:
		return nil, fmt.Errorf(`the plan's "fail" is %q; it must be links, matching, nodes or groups`, kind)
	}
	for i, id := range d.ids {
		d.number[id] = i
	}
	return d, nil
}

func (d *damage) mayFail(i int) bool {
	return d.kind == plan.FailNodes || d.kind == plan.FailGroups || !d.net.Links[i].Safe
}

// touches reports whether the kind is matching and link i shares a node with a failed one.
func (d *damage) touches(i int, failed []int) bool {
	return d.kind == plan.FailMatching && slices.ContainsFunc(failed, func(j int) bool {
		a, b := &d.net.Links[i], &d.net.Links[j]
		return a.Source == b.Source || a.Source == b.Target || a.Target == b.Source || a.Target == b.Target
	})
}

// resolve turns a plan's list into numbers, and refutes one that is not a set of at most so many failures.
func (d *damage) resolve(listed plan.Elements, most int) ([]int, error) {
	ids, one := listed.Of(d.kind), strings.TrimSuffix(string(d.kind), "s")
	if d.kind == plan.FailMatching {
		one = "link"
	}
	if len(ids) != len(listed.Links)+len(listed.Nodes)+len(listed.Groups) {
		return nil, inquiry.Refute("the parameters say that %s fail, but something else is listed", d.kind)
	}
	if len(ids) > most {
		return nil, inquiry.Refute("%d %s fail, but the parameters allow %d", len(ids), d.kind, most)
	}
	numbers, seen := make([]int, len(ids)), map[string]bool{}
	for i, id := range ids {
		number, known := d.number[id]
		switch {
		case !known:
			return nil, inquiry.Refute("the network has no %s with the id %q", one, id)
		case seen[id]:
			return nil, inquiry.Refute("%s %q is listed twice", one, id)
		case !d.mayFail(number):
			return nil, inquiry.Refute("link %q fails, but it is not vulnerable", id)
		case d.touches(number, numbers[:i]):
			return nil, inquiry.Refute("link %q shares a node with another failed link", id)
		}
		numbers[i], seen[id] = number, true
	}
	return numbers, nil
}

func (d *damage) name(failed []int) *plan.Elements {
	ids := make([]string, len(failed))
	for i, number := range failed {
		ids[i] = d.ids[number]
	}
	return new(plan.NewElements(d.kind, ids))
}

// split sets part, so that two nodes have the same one exactly if they are connected after the failures.
func (d *damage) split(failed []int) {
	d.count(failed, 1)
	for v := range d.part {
		d.part[v] = v
	}
	for i, causes := range d.down {
		if causes == 0 {
			d.part[d.find(d.net.Links[i].Source)] = d.find(d.net.Links[i].Target)
		}
	}
	for v := range d.part {
		d.part[v] = d.find(v)
	}
	d.count(failed, -1)
}

func (d *damage) count(failed []int, change int) {
	for _, number := range failed {
		for _, link := range d.links[number] {
			d.down[link] += change
		}
	}
}

func (d *damage) find(v int) int {
	for d.part[v] != v {
		d.part[v] = d.part[d.part[v]]
		v = d.part[v]
	}
	return v
}

// lossSteps is the work of one call of loss.
func (d *damage) lossSteps() int64 {
	return int64(3*len(d.net.Nodes) + 3*len(d.net.Links) + len(d.net.Demands))
}

// loss returns the traffic whose ends are apart after the failures; without demands, the pairs of nodes.
func (d *damage) loss(failed []int) (lost network.Amount) {
	d.split(failed)
	if len(d.net.Demands) > 0 {
		for _, demand := range d.net.Demands {
			if d.part[demand.Source] != d.part[demand.Target] {
				lost = lost.Add(demand.Amount)
			}
		}
		return lost
	}
	clear(d.sizes)
	var apart int64
	for earlier, part := range d.part {
		apart += int64(earlier) - d.sizes[part]
		d.sizes[part]++
	}
	return network.NewAmount(apart, 0)
}

// failureRule returns what fails, and makes sure that the plan says how many.
func failureRule(p *plan.Plan) (plan.FailureKind, error) {
	if p.Parameters.Failures == nil || *p.Parameters.Failures < 0 {
		return "", errors.New(`the plan's "parameters" need "failures", a number from 0 up`)
	}
	return cmp.Or(p.Parameters.Fail, plan.FailLinks), nil
}
