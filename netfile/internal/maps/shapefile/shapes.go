package shapefile

import (
	"encoding/binary"
	"errors"
	"math"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/network"
)

// Sizes in bytes.
const (
	headerSize       = 100
	recordHeaderSize = 8 // and of an entry in the index
	typeSize         = 4
	boxSize          = 32
	pointSize        = 16
)

// The types of shape. Adding 10 gives the one with Z, and 20 the one with M, whose extra values come last.
const (
	nullShape       = 0
	pointShape      = 1
	lineShape       = 3
	polygonShape    = 5
	multiPointShape = 8
	multiPatchShape = 31
)

type layerKind uint8

const (
	otherKind layerKind = iota
	pointKind
	lineKind
)

var errNotDegrees = errors.New("not degrees")

// notDegreesError marks a position's error, which a missing .prj would explain better.
type notDegreesError struct{ error }

func (e notDegreesError) Unwrap() []error { return []error{e.error, errNotDegrees} }

func littleInt(data string) int { return int(int32(binary.LittleEndian.Uint32([]byte(data[:4])))) }

// wordsAt reads a size or an offset, which the format counts in 16-bit words.
func wordsAt(data string) int64 { return 2 * int64(binary.BigEndian.Uint32([]byte(data[:4]))) }

func float(data string) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64([]byte(data[:8])))
}

func flatType(shape int) int {
	if shape > 10 && shape < 30 && shape%10 != 0 {
		return shape % 10
	}
	return shape
}

func kindOf(header string) layerKind {
	if len(header) < headerSize || !strings.HasPrefix(header, input.ShapefileMagic) {
		return otherKind
	}
	switch flatType(littleInt(header[32:])) {
	case pointShape, multiPointShape:
		return pointKind
	case lineShape:
		return lineKind
	}
	return otherKind
}

func damaged(at input.Place) error {
	return at.Errorf("the shapefile is damaged or cut short; copy or export it again")
}

// eachRecord goes by the index where there is one: editing in place leaves dead records in the main file.
func eachRecord(shp, index *input.Source, visit func(at input.Place, content string) error) error {
	data := shp.Bytes
	if len(data) < headerSize || !strings.HasPrefix(data, input.ShapefileMagic) {
		return damaged(shp.At(0))
	}
	indexed := index != nil && len(index.Bytes) >= headerSize
	offset := int64(headerSize)
	for number := 1; ; number++ {
		if indexed {
			entry := headerSize + (number-1)*recordHeaderSize
			if entry+recordHeaderSize > len(index.Bytes) {
				return nil
			}
			offset = wordsAt(index.Bytes[entry:])
		} else if offset >= wordsAt(data[24:]) {
			return nil
		}
		start := offset + recordHeaderSize
		if offset < headerSize || start > int64(len(data)) {
			return damaged(shp.At(number))
		}
		offset = start + wordsAt(data[offset+4:])
		if offset > int64(len(data)) {
			return damaged(shp.At(number))
		}
		if err := shp.Stopped(); err != nil {
			return err
		}
		if err := visit(shp.At(number), data[start:offset]); err != nil {
			return err
		}
	}
}

func readShape(f *maps.Feature, content string) (err error) {
	if len(content) < typeSize {
		return damaged(f.At)
	}
	body := content[typeSize:]
	switch flatType(littleInt(content)) {
	case nullShape:
	case pointShape:
		f.Points, err = readPoints(f, body, 1)
	case multiPointShape:
		if len(body) < boxSize+4 {
			return damaged(f.At)
		}
		f.Points, err = readPoints(f, body[boxSize+4:], littleInt(body[boxSize:]))
	case lineShape:
		err = readLines(f, body)
	case polygonShape:
		f.Unused = "Polygon"
	case multiPatchShape:
		f.Unused = "MultiPatch"
	default:
		err = damaged(f.At)
	}
	return err
}

func readLines(f *maps.Feature, body string) error {
	if len(body) < boxSize+8 {
		return damaged(f.At)
	}
	parts := littleInt(body[boxSize:])
	total := littleInt(body[boxSize+4:])
	starts := body[boxSize+8:]
	if parts < 0 || parts > total+1 || parts > len(starts)/4 || total > (len(starts)-4*parts)/pointSize {
		return damaged(f.At)
	}
	coordinates := starts[4*parts:]
	for part := range parts {
		from := littleInt(starts[4*part:])
		to := total
		if part+1 < parts {
			to = littleInt(starts[4*part+4:])
		}
		if from < 0 || from > to || to > total {
			return damaged(f.At)
		}
		points, err := readPoints(f, coordinates[from*pointSize:], to-from)
		if err != nil {
			return err
		}
		if err := layers.AddLine(f, points); err != nil {
			return err
		}
	}
	return nil
}

// noData bounds the numbers that stand for none. Some writers give an empty point such coordinates, or NaN.
const noData = -1e38

func readPoints(f *maps.Feature, data string, count int) ([]network.Point, error) {
	if count < 0 || count > len(data)/pointSize {
		return nil, damaged(f.At)
	}
	points := make([]network.Point, 0, min(count, maps.MaxVertices()))
	for i := range count {
		x := float(data[i*pointSize:])
		y := float(data[i*pointSize+8:])
		if count == 1 && (math.IsNaN(x) || x < noData) {
			break
		}
		point, err := f.Locate(x, y, f.At)
		if err != nil && (math.Abs(x) > 360 || math.Abs(y) > 180) {
			return nil, notDegreesError{err}
		}
		if err != nil {
			return nil, err
		}
		points = append(points, point)
	}
	return points, nil
}
