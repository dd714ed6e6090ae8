package ground

import (
	"cmp"
	"slices"
)

// index is a tree of balls over courses. A nil one is empty.
type index struct {
	centre      vector
	radius      float64
	course      *course // at a leaf
	left, right *index
}

func newIndex(courses []*course) *index {
	leaves := make([]*index, len(courses))
	for i, c := range courses {
		centre, radius := c.whole().ball()
		leaves[i] = &index{centre: centre, radius: radius, course: c}
	}
	return join(leaves)
}

func join(leaves []*index) *index {
	switch len(leaves) {
	case 0:
		return nil
	case 1:
		return leaves[0]
	}
	low, high := leaves[0].centre, leaves[0].centre
	for _, leaf := range leaves {
		for axis, value := range leaf.centre {
			low[axis] = min(low[axis], value)
			high[axis] = max(high[axis], value)
		}
	}
	x := &index{centre: low.halfway(high)}
	for _, leaf := range leaves {
		x.radius = max(x.radius, x.centre.to(leaf.centre)+leaf.radius)
	}
	sides := high.minus(low)
	longest := max(0, slices.Index(sides[:], slices.Max(sides[:])))
	slices.SortFunc(leaves, func(a, b *index) int { return cmp.Compare(a.centre[longest], b.centre[longest]) })
	x.left = join(leaves[:len(leaves)/2])
	x.right = join(leaves[len(leaves)/2:])
	return x
}

// around returns the courses that come within a chord of p, in order of number.
func (r *ruler) around(x *index, p vector, chord float64) (found []*course) {
	var search func(*index)
	search = func(x *index) {
		r.steps++
		switch {
		case x == nil || p.to(x.centre) > x.radius+chord+r.precision:
		case x.course == nil:
			search(x.left)
			search(x.right)
		case r.within(x.course, x.course.whole(), p, chord):
			found = append(found, x.course)
		}
	}
	search(x)
	slices.SortFunc(found, func(a, b *course) int { return a.number - b.number })
	return found
}

// among is around, for a short list.
func (r *ruler) among(courses []*course, p vector, chord float64) (found []*course) {
	for _, c := range courses {
		if r.within(c, c.whole(), p, chord) {
			found = append(found, c)
		}
	}
	return found
}

func numbers(courses []*course) []int {
	list := make([]int, len(courses))
	for i, c := range courses {
		list[i] = c.number
	}
	return list
}
