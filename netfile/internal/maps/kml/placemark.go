package kml

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// fieldList is a placemark's fields. Of two with one name, the first that has a value is kept.
type fieldList struct {
	list []record.Field
	seen map[string]bool
}

func (l *fieldList) reset() {
	for _, field := range l.list {
		delete(l.seen, field.Key)
	}
	l.list = l.list[:0]
}

func (l *fieldList) add(name, value string, line int) {
	field := record.Field{FieldName: vocab.NameField(name), Value: strings.TrimSpace(value), Line: line}
	if field.Value == "" || field.Key == "" || l.seen[field.Key] {
		return
	}
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	l.seen[field.Key] = true
	l.list = append(l.list, field)
}

// notFields are the usual children of a placemark. In one of a type that a Schema declares, the others are its fields.
var notFields = []string{
	"Point", "LineString", "LinearRing", "Polygon", "MultiGeometry", "Model",
	"styleUrl", "Style", "StyleMap", "Snippet", "LookAt", "Camera", "Region", "TimeSpan", "TimeStamp", "open",
}

// readPlacemark ignores the element's id, which is an anchor that exporters number afresh in each folder.
func (r *reader) readPlacemark(element token, in folder) error {
	f := &maps.Feature{Record: record.Record{At: r.At(element.line)}}
	var name, description, visibility string
	r.fields.reset()
	err := r.children(element, func(child token) (err error) {
		switch {
		case child.is("name"):
			name, err = r.text(child)
		case child.is("description"):
			description, err = r.text(child)
		case child.is("visibility"):
			visibility, err = r.text(child)
		case child.is("ExtendedData"):
			err = r.readExtendedData(child)
		case child.is("Placemark"):
			err = r.unclosed(element)
		case r.subtypes[element.name] && !child.isOneOf(notFields...):
			err = r.readField(child.name, child)
		default:
			err = r.readGeometry(child, f, in.depth)
		}
		return err
	})
	if err != nil {
		return err
	}
	if r.own && r.fields.seen[repeatMark] || r.fields.seen[vocab.PlaceMark] {
		return nil
	}
	if in.hidden || visibility == "0" {
		r.hidden++
	}
	if len(f.Points) > 0 && (len(f.Lines) > 0 || f.Unused != "") {
		f.Points = nil
		r.labels++
	}
	// What package write made has all its fields in ExtendedData; the rest is for show.
	isOwn := r.own && r.fields.seen[vocab.ID[0]]
	if isOwn {
		in.path = ""
	} else {
		r.fields.add(vocab.Label[0], name, element.line)
		r.addDescription(description, element.line)
		r.fields.add("folder", in.path, element.line)
	}
	f.Fields = slices.Clone(r.fields.list)
	if !isOwn {
		layers.SkipIfShapeless(f)
	}
	return r.found.Add(r.layer(in.path), f)
}

// readExtendedData takes Data, SchemaData, and the elements of another namespace.
func (r *reader) readExtendedData(element token) error {
	return r.children(element, func(child token) error {
		switch {
		case child.is("Data"):
			return r.children(child, func(part token) error {
				if !part.is("value") {
					return r.skip(part)
				}
				return r.readField(child.attribute("name"), part)
			})
		case child.is("SchemaData"):
			return r.children(child, func(part token) error {
				if !part.is("SimpleData") {
					return r.skip(part)
				}
				return r.readField(part.attribute("name"), part)
			})
		}
		return r.readField(child.name, child)
	})
}

func (r *reader) readField(name string, element token) error {
	value, err := r.text(element)
	r.fields.add(name, value, element.line)
	if len(r.fields.list) > input.LastSheetColumn {
		return r.At(element.line).Errorf("this placemark has more than the limit of %d fields; remove those that are not needed", input.LastSheetColumn)
	}
	return err
}

func (r *reader) readGeometry(element token, f *maps.Feature, depth int) error {
	switch {
	case element.isOneOf("MultiGeometry", "MultiTrack", "GeometryCollection", "MultiLineString", "MultiPoint"):
		if err := r.CheckNesting(depth); err != nil {
			return err
		}
		return r.children(element, func(part token) error { return r.readGeometry(part, f, depth+1) })
	case element.is("Point"):
		points, err := r.readPositions(element, f)
		f.Points = append(f.Points, points...)
		return err
	case element.isOneOf("LineString", "LinearRing", "Track"):
		points, err := r.readPositions(element, f)
		if err != nil {
			return err
		}
		return layers.AddLine(f, points)
	case element.isOneOf("Polygon", "Model"):
		f.Unused = element.name
	}
	return r.skip(element)
}

func (r *reader) readPositions(element token, f *maps.Feature) (points []network.Point, err error) {
	err = r.children(element, func(child token) error {
		if !child.isOneOf("coordinates", "coord") {
			return r.skip(child)
		}
		text, err := r.text(child)
		if err != nil {
			return err
		}
		if strings.HasPrefix(text, ",") && strings.Trim(text, ",0. ") == "" {
			return nil // as converters write a row with empty cells
		}
		if child.is("coord") && !strings.Contains(text, ",") { // a track's has spaces between its numbers
			text = strings.Join(strings.Fields(text[:min(len(text), 200)]), ",")
		}
		points, err = r.appendPositions(points, text, f, r.At(child.line))
		return err
	})
	return points, err
}

// appendPositions reads lon,lat[,altitude] tuples. As in Google Earth, a comma joins two numbers whatever
// space is around it, and a tuple ends after its third number even if a comma follows.
func (r *reader) appendPositions(points []network.Point, text string, f *maps.Feature, at input.Place) ([]network.Point, error) {
	for text != "" {
		var tuple [3]string
		for i, more := 0, true; i < len(tuple) && more; i++ {
			tuple[i], text, more = cutNumber(text)
			if i == 1 && more && startsTuple(text) {
				break
			}
		}
		point, err := f.Position(tuple[0], tuple[1], at)
		if err == nil {
			err = r.Step()
		}
		if err == nil && len(points) == cap(points) {
			const bytesEach = 80 // a list grows by copying
			err = at.CheckMemory(int64(len(points)) * bytesEach)
		}
		if err != nil {
			return nil, err
		}
		points = append(points, point)
	}
	return points, nil
}

// cutNumber passes a number and the space after it, and reports whether a comma follows. The rest starts just after that.
func cutNumber(text string) (number, rest string, comma bool) {
	text = skipSpace(text)
	end := 0
	for end < len(text) && text[end] > ' ' && text[end] != ',' {
		end++
	}
	rest, comma = strings.CutPrefix(skipSpace(text[end:]), ",")
	return text[:end], rest, comma
}

func skipSpace(text string) string {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// startsTuple tells the next tuple of "1,2, 3,4" from the altitude of "1, 2, 0 3, 4, 0": after the space comes a tight pair.
func startsTuple(text string) bool {
	if text == "" || text[0] > ' ' {
		return false
	}
	_, rest, comma := cutNumber(text)
	return comma && rest != "" && rest[0] > ' '
}
