package disks

import (
	"math/bits"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
)

const (
	mostPiecesCompared = 48
	mostCasesTried     = 32
)

// conflicts says which of a cell's uncertain links are too far apart there for one disk. A set of them is a bit mask.
type conflicts struct {
	links     []int
	with      [mostPiecesCompared]uint64
	casesLeft int
}

// knownButForConflicts reports that every possible set is known, once those are left out that hold
// two links more than a diameter apart. It settles routes that run side by side in a few large cells.
func (s *search) knownButForConflicts(own *contents, around ball) bool {
	if len(own.pieces) > mostPiecesCompared {
		return false
	}
	var links, bitOf [mostPiecesCompared]int
	var nearest [mostPiecesCompared]geometry.Vector // to the middle; these clear most pairs cheaply
	c := conflicts{links: links[:0], casesLeft: mostCasesTried}
	for i := range own.pieces {
		if i == 0 || own.pieces[i].Link != own.pieces[i-1].Link {
			c.links = append(c.links, own.pieces[i].Link)
		}
		bitOf[i] = len(c.links) - 1
		nearest[i] = around.middle.Minus(around.middle.FromSegment(own.pieces[i].A, own.pieces[i].B))
	}
	all := uint64(1)<<len(c.links) - 1
	for bit := range c.links {
		c.with[bit] = all &^ (1 << bit)
	}
	for i := range own.pieces {
		for j := range i {
			if c.with[bitOf[i]]&(1<<bitOf[j]) == 0 {
				continue
			}
			a, b := &own.pieces[i], &own.pieces[j]
			limit := s.diameter + a.Slack + b.Slack
			if nearest[i].SquaredDistance(nearest[j]) <= limit*limit || geometry.SegmentsApart(a.A, a.B, b.A, b.B) <= limit {
				c.with[bitOf[i]] &^= 1 << bitOf[j]
				c.with[bitOf[j]] &^= 1 << bitOf[i]
			}
		}
	}
	return s.casesAreKnown(own.certain, &c, all)
}

// casesAreKnown branches on a link that has a conflict: either it is hit and those are not, or it is not.
func (s *search) casesAreKnown(certain []int, c *conflicts, left uint64) bool {
	for rest := left; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		if c.with[bit]&left != 0 {
			c.casesLeft--
			return c.casesLeft > 0 && s.casesAreKnown(certain, c, left&^c.with[bit]) && s.casesAreKnown(certain, c, left&^(1<<bit))
		}
	}
	s.scratch = append(s.scratch[:0], certain...)
	for rest := left; rest != 0; rest &= rest - 1 {
		link := c.links[bits.TrailingZeros64(rest)]
		at, _ := slices.BinarySearch(s.scratch, link)
		s.scratch = slices.Insert(s.scratch, at, link)
	}
	return s.isKnown(s.scratch)
}
