package netfile

import (
	"cmp"
	"strconv"
	"strings"
)

// yedDrawing is what yEd's graphics say of a node or an edge.
type yedDrawing struct {
	label     string
	x, y      string // the middle of the shape
	arrowless bool
}

// scan searches an element and all within it. The first label and box count: later ones
// belong to a group's closed state, or to decorations.
func (d *yedDrawing) scan(s *xmlScanner, e xmlElement) error {
	text, err := s.textAround(func(child xmlElement) error { return d.scan(s, child) })
	if err != nil {
		return err
	}
	switch e.name {
	case "NodeLabel", "EdgeLabel", "Label.Text":
		d.label = cmp.Or(d.label, strings.Join(strings.Fields(text), " "))
	case "Label":
		d.label = cmp.Or(d.label, strings.Join(strings.Fields(e.attribute("Text")), " "))
	case "Geometry":
		return d.takeBox(e, "x", "y", "width", "height")
	case "RectD":
		return d.takeBox(e, "X", "Y", "Width", "Height")
	case "Arrows":
		d.arrowless = e.attribute("source") == "none" && e.attribute("target") == "none"
	}
	return nil
}

func (d *yedDrawing) takeBox(e xmlElement, left, top, width, height string) error {
	if d.x != "" || e.attribute(left) == "" && e.attribute(top) == "" {
		return nil
	}
	r := record{at: e.at}
	number := func(name string) float64 {
		return r.coordinate(&field{fieldName: nameField(name), value: cmp.Or(e.attribute(name), "0"), line: e.at.line})
	}
	d.x = strconv.FormatFloat(number(left)+number(width)/2, 'g', -1, 64)
	d.y = strconv.FormatFloat(number(top)+number(height)/2, 'g', -1, 64)
	return r.err
}

// fillIn adds what the record's own fields leave out.
func (d *yedDrawing) fillIn(r *record) {
	if d.label != "" && !r.has(names{"label"}) {
		r.addKnown("label", d.label)
	}
	if d.x != "" && !r.has(xNames) && !r.has(yNames) {
		r.addKnown(xNames[0], d.x)
		r.addKnown(yNames[0], d.y)
	}
}
