package disks

import (
	"context"
	"slices"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/geometry"
)

// contents is what matters to the centres in one cell. Its lists are in the order of the links.
type contents struct {
	certain  []int            // links that every centre hits
	possible []int            // those, and the links of the pieces
	atMiddle []int            // those of them that the middle surely hits
	pieces   []corridor.Piece // that some centre might hit, of links that are not certain
	sites    []geometry.Vector
}

type search struct {
	*Found
	fewest   int
	diameter float64 // no disk hits two things that are farther apart, straight
	known    *family
	byDepth  []*contents // reused from cell to cell
	waiting  []task
	turnLeft int
	scratch  []int
}

// task is a cell that waits for its turn.
type task struct {
	cell
	parent *contents
}

// A search may trace a long boundary in vain, for a set that another cell shows at once. So it goes
// depth first only for a turn, and then what is left goes to the back of the queue.
const cellsPerTurn = 4096

func (s *search) run(ctx context.Context) error {
	for len(s.waiting) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		next := s.waiting[0]
		s.waiting[0] = task{} // frees its contents
		s.waiting = s.waiting[1:]
		s.turnLeft = cellsPerTurn
		s.visit(next.cell, next.parent, 0)
	}
	return nil
}

func (s *search) postpone(cells []cell, parent *contents) {
	kept := &contents{certain: slices.Clone(parent.certain), pieces: slices.Clone(parent.pieces), sites: slices.Clone(parent.sites)}
	for _, c := range cells {
		s.waiting = append(s.waiting, task{c, kept})
	}
}

// visit ends by the time a cell's reach is half the tolerance: by then its middle is allowed and
// hits all that is possible, or else the cell is in a clear zone.
func (s *search) visit(c cell, parent *contents, depth int) {
	s.turnLeft--
	if depth == len(s.byDepth) {
		s.byDepth = append(s.byDepth, new(contents))
	}
	own, b := s.byDepth[depth], c.ball()
	anyAllowed, middleAllowed := s.narrowSites(own, parent, b)
	if !anyAllowed {
		return
	}
	s.narrowLinks(own, parent, b)
	if s.isKnown(own.possible) {
		return
	}
	if middleAllowed && !s.isKnown(own.atMiddle) {
		s.known.add(Disk{slices.Clone(own.atMiddle), b.middle})
	}
	if middleAllowed && len(own.atMiddle) == len(own.possible) || s.knownButForConflicts(own, b) {
		return
	}
	quarters := c.quarters()
	for i, quarter := range quarters {
		if s.turnLeft <= 0 {
			s.postpone(quarters[i:], own)
			return
		}
		s.visit(quarter, own, depth+1)
	}
}

func (s *search) isKnown(links []int) bool { return len(links) < s.fewest || s.known.covers(links) }

// The margins, in tolerances. A witness lies well outside the zone, and what is ruled out a little more so.
const (
	witnessOutsideClear = 2
	ruledOutByClear     = 3
	roundingOfRadius    = 0.125
)

func (s *search) narrowSites(own, parent *contents, b ball) (anyAllowed, middleAllowed bool) {
	own.sites = own.sites[:0]
	middleAllowed = true
	zone := s.clear + ruledOutByClear*s.tolerance
	for _, site := range parent.sites {
		distance := b.middle.Minus(site).Length()
		if distance+b.reach <= zone {
			return false, false
		}
		if distance-b.reach <= zone {
			own.sites = append(own.sites, site)
		}
		if distance <= s.clear+witnessOutsideClear*s.tolerance {
			middleAllowed = false
		}
	}
	return true, middleAllowed
}

// hit is how surely a link is hit from a cell.
type hit int

const (
	never hit = iota
	perhaps
	fromMiddle
	always
)

func (s *search) narrowLinks(own, parent *contents, b ball) {
	own.certain = own.certain[:0]
	own.possible = own.possible[:0]
	own.atMiddle = own.atMiddle[:0]
	own.pieces = own.pieces[:0]
	inherited := parent.certain
	for at := 0; at < len(parent.pieces); {
		link := parent.pieces[at].Link
		for ; len(inherited) > 0 && inherited[0] < link; inherited = inherited[1:] {
			own.list(inherited[0], always)
		}
		before, best := len(own.pieces), never
		for ; at < len(parent.pieces) && parent.pieces[at].Link == link; at++ {
			if best != always {
				best = max(best, s.narrowPiece(own, &parent.pieces[at], b))
			}
		}
		if best == always {
			own.pieces = own.pieces[:before]
		}
		own.list(link, best)
	}
	for _, link := range inherited {
		own.list(link, always)
	}
}

func (c *contents) list(link int, how hit) {
	if how >= perhaps {
		c.possible = append(c.possible, link)
	}
	if how >= fromMiddle {
		c.atMiddle = append(c.atMiddle, link)
	}
	if how == always {
		c.certain = append(c.certain, link)
	}
}

// narrowPiece keeps the parts of a piece that the cell might hit, as fine as the cell is small.
func (s *search) narrowPiece(own *contents, p *corridor.Piece, b ball) hit {
	distance := b.middle.ToSegment(&p.A, &p.B)
	if distance-p.Slack-b.reach > s.radius+roundingOfRadius*s.tolerance {
		return never
	}
	if distance+p.Slack+b.reach <= s.radius+s.tolerance {
		return always
	}
	isLong := p.Slack > s.tolerance/8 && p.A.SquaredDistance(p.B) > 16*b.reach*b.reach
	if isLong || p.Slack > b.reach/4 {
		first, second := s.routes.Halves(p)
		return max(s.narrowPiece(own, &first, b), s.narrowPiece(own, &second, b))
	}
	if s.endsInClearZone(own, p, b) {
		return never
	}
	own.pieces = append(own.pieces, *p)
	if distance+p.Slack <= s.radius+s.tolerance {
		return fromMiddle
	}
	return perhaps
}

// endsInClearZone reports that the cell could hit a piece only at its end, and only from a clear
// zone. Without this, a radius equal to the clear distance would have two circles traced in full.
func (s *search) endsInClearZone(own *contents, p *corridor.Piece, b ball) bool {
	if len(own.sites) == 0 || b.reach > s.radius {
		return false
	}
	end, other := p.A, p.B
	if b.middle.SquaredDistance(other) < b.middle.SquaredDistance(end) {
		end, other = other, end
	}
	along := other.Minus(end)
	if b.middle.Minus(end).Dot(along)+b.reach*along.Length() > 0 {
		return false
	}
	for _, site := range own.sites {
		// Seen from a centre, the end is nearer than the site by at most its offset in that direction.
		outward, offset := b.middle.Minus(site), end.Minus(site)
		nearerBy := (outward.Dot(offset) + 2*b.reach*offset.Length()) / outward.Length()
		if s.radius+nearerBy+p.Slack <= s.clear+(ruledOutByClear-roundingOfRadius)*s.tolerance {
			return true
		}
	}
	return false
}
