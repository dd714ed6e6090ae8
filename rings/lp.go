package rings

import (
	"context"
	"fmt"
	"io"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/network"
)

// WriteLP writes the textbook integer program in CPLEX LP format: for each possible ring, which
// nodes it has and how much of each demand it carries. A large one is refused.
func WriteLP(ctx context.Context, w io.Writer, net *network.Network, options Options) error {
	q, err := newQuestion(net, options)
	if err != nil {
		return err
	}
	// Without a limit on nodes, two rings that are at most half full can merge at no cost. With one,
	// no more rings are of use than the ADMs that giving each demand its own rings would take.
	rings := max(1, 2*q.fewestRings())
	if q.maxNodes < unlimited {
		rings = 2 * (len(q.demands) + q.fewestRings())
	}
	if rings = min(rings, q.maxRings); !q.split {
		rings = min(rings, len(q.demands))
	}
	if err := lpfile.CheckSize(2 * rings * len(q.demands)); err != nil {
		return err
	}
	model, carried := lpfile.New(lpfile.Minimize), make([][]lpfile.Term, len(q.demands))
	model.Comment(fmt.Sprintf("The fewest ADMs on rings that hold %s. adm_R_V: ring R has the V-th node. on_R_D: it carries demand D.", q.Capacity))
	for ring := 1; ring <= rings; ring++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		q.addRing(model, ring, carried)
	}
	for i, terms := range carried {
		model.Row(terms, lpfile.Equal, q.demands[i].amount)
	}
	return model.Write(ctx, w)
}

func (q *question) addRing(model *lpfile.Model, ring int, carried [][]lpfile.Term) {
	adm := map[int]lpfile.Variable{}
	var load, nodes []lpfile.Term
	for i, d := range q.demands {
		each, most := d.amount, int64(1)
		if q.split {
			each, most = 1, min(d.amount, q.capacity)
		}
		on := lpfile.Term{Coefficient: each, Variable: model.Integer(fmt.Sprintf("on_%d_%d", ring, q.index[i]+1), network.Amount{}, most)}
		load, carried[i] = append(load, on), append(carried[i], on)
		for _, v := range []int{d.U, d.V} {
			if _, known := adm[v]; !known {
				adm[v] = model.Integer(fmt.Sprintf("adm_%d_%d", ring, v+1), network.NewAmount(1, 0), 1)
				nodes = append(nodes, lpfile.Term{Coefficient: 1, Variable: adm[v]})
			}
			model.Row([]lpfile.Term{{Coefficient: 1, Variable: on.Variable}, {Coefficient: -most, Variable: adm[v]}}, lpfile.AtMost, 0)
		}
	}
	if model.Row(load, lpfile.AtMost, q.capacity); q.maxNodes < unlimited {
		model.Row(nodes, lpfile.AtMost, int64(q.maxNodes))
	}
}
