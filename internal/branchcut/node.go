package branchcut

import (
	"container/heap"

	"github.com/backhoe/backhoe/internal/lp"
)

// node is the solutions that agree with some fixed columns.
type node struct {
	bound    int64   // true
	estimate float64 // the parent's objective, to order nodes with equal bounds
	depth    int
	fixed    *fixings
	start    *warmStart
	branch   observation // how it was made, with the gain yet to be seen
}

// fixings is a list that nodes share with their ancestors.
type fixings struct {
	earlier *fixings
	columns []fixing
}

type fixing struct {
	column int32
	value  int8
}

// warmStart is a linear program and its optimal basis.
type warmStart struct {
	cuts          []*Cut
	rowWeights    []lp.Weight
	columns       []int32 // the basic ones
	columnWeights []lp.Weight
}

func (s *warmStart) size() int { return len(s.cuts) + len(s.columns) }

// rootBound lets every thread fix more columns whenever the best solution improves.
type rootBound struct {
	away   []int64 // per column, a true bound for solutions in which it differs from prefer
	prefer []int8
	active []int
	start  *warmStart
}

// queue is a heap of nodes, lowest bound first.
type queue []*node

func (q queue) Len() int { return len(q) }

func (q queue) Less(i, j int) bool {
	if q[i].bound != q[j].bound {
		return q[i].bound < q[j].bound
	}
	return q[i].estimate < q[j].estimate
}

func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q *queue) Push(n any) { *q = append(*q, n.(*node)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	(*q)[len(*q)-1], *q = nil, (*q)[:len(*q)-1]
	return last
}

func (q *queue) pop() *node { return heap.Pop(q).(*node) }
