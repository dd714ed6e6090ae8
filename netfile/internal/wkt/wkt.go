// Package wkt reads geometry in well-known text, such as "LINESTRING (1 2, 3 4)".
package wkt

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// Shape is what a text holds, without heights and measures. An EMPTY part adds nothing.
type Shape struct {
	Points []network.Point
	Lines  [][]network.Point // of one point or more
	Unused string            // the type of a part that is neither, such as "POLYGON"
	SRID   int               // of PostGIS's prefix "SRID=4326;", or 0
}

var otherTypes = []string{
	"POLYGON", "MULTIPOLYGON", "TRIANGLE", "TIN", "POLYHEDRALSURFACE", "CURVEPOLYGON", "MULTISURFACE", "CIRCULARSTRING",
}

// Parse reads one geometry, in either case. Its error is a line that ends with a remedy.
// It allocates in proportion to the commas in the text.
func Parse(text string) (Shape, error) {
	p := parser{whole: text}
	p.moveTo(text)
	if prefix, body, found := strings.Cut(p.rest, ";"); found {
		code, isSRID := strings.CutPrefix(strings.ToUpper(prefix), "SRID=")
		srid, err := strconv.Atoi(strings.TrimSpace(code))
		if !isSRID || err != nil {
			return Shape{}, p.notGeometry()
		}
		p.SRID = srid
		p.moveTo(body)
	}
	if err := p.geometry(0); err != nil {
		return Shape{}, err
	}
	if p.rest != "" {
		return Shape{}, p.unexpected()
	}
	return p.Shape, nil
}

type parser struct {
	Shape
	whole, rest string
}

func (p *parser) moveTo(rest string) {
	for rest != "" && rest[0] <= ' ' {
		rest = rest[1:]
	}
	p.rest = rest
}

func (p *parser) accept(mark byte) bool {
	if p.rest == "" || p.rest[0] != mark {
		return false
	}
	p.moveTo(p.rest[1:])
	return true
}

// word passes and returns the text up to a space or a mark.
func (p *parser) word() string {
	end := 0
	for end < len(p.rest) && p.rest[end] > ' ' && p.rest[end] != ',' && p.rest[end] != '(' && p.rest[end] != ')' {
		end++
	}
	word := p.rest[:end]
	p.moveTo(p.rest[end:])
	return word
}

func (p *parser) acceptWord(wanted ...string) bool {
	before := p.rest
	word := p.word()
	if slices.ContainsFunc(wanted, func(one string) bool { return strings.EqualFold(one, word) }) {
		return true
	}
	p.rest = before
	return false
}

func (p *parser) notGeometry() error {
	return fmt.Errorf("%.30q is not a point or a line; write it like POINT (7.1 50.7) or LINESTRING (7.1 50.7, 8.7 50.1)", p.whole)
}

func (p *parser) unexpected() error {
	if strings.Count(p.whole, "(") > strings.Count(p.whole, ")") {
		return fmt.Errorf("the brackets of %.30q do not close; if a spreadsheet cut the cell at 32,767 characters, use JSON or GeoJSON", p.whole)
	}
	return fmt.Errorf("%.30q is not a position; give a longitude and a latitude with a space between, and a comma before the next", p.rest)
}

// list reads EMPTY, or items in brackets.
func (p *parser) list(item func() error) error {
	if !p.accept('(') {
		if p.acceptWord("EMPTY") {
			return nil
		}
		return p.notGeometry()
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if p.accept(')') {
			return nil
		}
		if !p.accept(',') {
			return p.unexpected()
		}
	}
}

func (p *parser) geometry(depth int) error {
	const mostNesting = 20
	if depth > mostNesting {
		return errors.New("collections are nested more than " + strconv.Itoa(mostNesting) + " deep; flatten them")
	}
	kind := strings.TrimRight(strings.ToUpper(p.word()), "ZM")
	p.acceptWord("Z", "M", "ZM")
	switch kind {
	case "POINT":
		return p.point()
	case "MULTIPOINT":
		return p.list(p.memberPoint)
	case "LINESTRING":
		return p.line()
	case "MULTILINESTRING":
		return p.list(p.line)
	case "GEOMETRYCOLLECTION", "GEOMCOLLECTION", "MULTICURVE", "COMPOUNDCURVE":
		return p.list(func() error {
			if strings.HasPrefix(p.rest, "(") { // the straight part of a curve
				return p.line()
			}
			return p.geometry(depth + 1)
		})
	}
	if !slices.Contains(otherTypes, kind) {
		return p.notGeometry()
	}
	p.Unused = kind
	return p.list(p.skipMembers)
}

// skipMembers stops at the bracket that closes the list.
func (p *parser) skipMembers() error {
	open := 1
	for i := range len(p.rest) {
		switch p.rest[i] {
		case '(':
			open++
		case ')':
			open--
		}
		if open == 0 {
			p.moveTo(p.rest[i:])
			return nil
		}
	}
	return p.unexpected()
}

func (p *parser) point() error {
	return p.list(func() error { return p.position(&p.Points) })
}

// memberPoint may have brackets of its own or not.
func (p *parser) memberPoint() error {
	if strings.HasPrefix(p.rest, "(") {
		return p.point()
	}
	if p.acceptWord("EMPTY") {
		return nil
	}
	return p.position(&p.Points)
}

func (p *parser) line() error {
	if p.acceptWord("EMPTY") {
		return nil
	}
	body, _, _ := strings.Cut(p.rest, ")")
	points := make([]network.Point, 0, strings.Count(body, ",")+1)
	err := p.list(func() error { return p.position(&points) })
	p.Lines = append(p.Lines, points)
	return err
}

func (p *parser) position(points *[]network.Point) error {
	start := p.rest
	var values [4]float64 // with height and measure
	count := 0
	for word := p.word(); word != ""; word = p.word() {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || count == len(values) {
			count = 0
			break
		}
		values[count] = value
		count++
	}
	if sum := values[0] + values[1]; count < 2 || math.IsNaN(sum) || math.IsInf(sum, 0) {
		p.rest = start
		return p.unexpected()
	}
	*points = append(*points, network.Point{X: values[0], Y: values[1]})
	return nil
}
