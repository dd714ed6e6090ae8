package graphs

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/netfile/internal/xmlscan"
)

// noArrows is a warning, since yEd calls every graph directed.
const noArrows = "the graph is marked directed, but no edge is drawn with an arrow, so it is read as undirected; use --directed to keep the directions"

// yedDrawing is what yEd's graphics say of a node or an edge.
type yedDrawing struct {
	label     string
	x, y      string // the middle of the shape
	arrowless bool
}

// scan searches an element and all within it. The first label and box count: later ones
// belong to a group's closed state, or to decorations.
func (d *yedDrawing) scan(s *xmlscan.Scanner, e xmlscan.Element) error {
	text, err := s.TextAround(func(child xmlscan.Element) error { return d.scan(s, child) })
	if err != nil {
		return err
	}
	switch e.Name {
	case "NodeLabel", "EdgeLabel", "Label.Text":
		d.label = cmp.Or(d.label, strings.Join(strings.Fields(text), " "))
	case "Label":
		d.label = cmp.Or(d.label, strings.Join(strings.Fields(e.Attribute("Text")), " "))
	case "Geometry":
		return d.takeBox(e, "x", "y", "width", "height")
	case "RectD":
		return d.takeBox(e, "X", "Y", "Width", "Height")
	case "Arrows":
		d.arrowless = e.Attribute("source") == "none" && e.Attribute("target") == "none"
	}
	return nil
}

func (d *yedDrawing) takeBox(e xmlscan.Element, left, top, width, height string) error {
	if d.x != "" || e.Attribute(left) == "" && e.Attribute(top) == "" {
		return nil
	}
	r := record.Record{At: e.At}
	number := func(name string) float64 {
		return r.Coordinate(&record.Field{FieldName: vocab.NameField(name), Value: cmp.Or(e.Attribute(name), "0"), Line: e.At.Line})
	}
	d.x = strconv.FormatFloat(number(left)+number(width)/2, 'g', -1, 64)
	d.y = strconv.FormatFloat(number(top)+number(height)/2, 'g', -1, 64)
	return r.Err
}

// fillIn adds what the record's own fields leave out.
func (d *yedDrawing) fillIn(r *record.Record) {
	if d.label != "" && !r.Has(vocab.Names{"label"}) {
		r.AddKnown("label", d.label)
	}
	if d.x != "" && !r.Has(vocab.X) && !r.Has(vocab.Y) {
		r.AddKnown(vocab.X[0], d.x)
		r.AddKnown(vocab.Y[0], d.y)
	}
}
