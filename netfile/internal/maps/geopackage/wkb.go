package geopackage

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/cmplx"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/network"
)

// The types of well-known binary.
const (
	wkbPoint = iota + 1
	wkbLineString
	wkbPolygon
	wkbMultiPoint
	wkbMultiLineString
	wkbMultiPolygon
	wkbCollection
	wkbCircularString
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
	wkbPolyhedralSurface = 15
	wkbTIN               = 16
	wkbTriangle          = 17
)

// Flags of a blob's header, and of a type as PostGIS extends it.
const (
	emptyFlag    = 1 << 4
	extendedFlag = 1 << 5

	hasZ    = 1 << 31
	hasM    = 1 << 30
	hasSRID = 1 << 29
)

// wkbReader reads one geometry. The first failure sticks in err, after which everything reads as zero.
type wkbReader struct {
	f         *maps.Feature
	rest      string
	bigEndian bool
	extras    int // Z and M values after each x and y
	err       error
}

func readGeometry(f *maps.Feature, blob string) error {
	if blob == "" {
		return nil
	}
	r := wkbReader{f: f, rest: blob}
	header := r.take(8)
	envelopeSizes := [...]int{0, 32, 48, 48, 64}
	envelope := int(header[3] >> 1 & 7)
	switch {
	case !strings.HasPrefix(header, "GP") || envelope >= len(envelopeSizes):
		r.fail()
	case header[3]&extendedFlag != 0:
		f.Unused = "an extension's own type"
	case header[3]&emptyFlag == 0:
		r.take(envelopeSizes[envelope])
		r.geometry(0)
	}
	return r.err
}

func (r *wkbReader) fail() {
	if r.err == nil {
		r.err = r.f.At.Errorf("the geometry of this row is damaged; export the layer again")
	}
}

func (r *wkbReader) take(size int) string {
	if size > len(r.rest) || r.err != nil {
		r.fail()
		return strings.Repeat("\x00", 8)
	}
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *wkbReader) word() uint32 {
	value := binary.LittleEndian.Uint32([]byte(r.take(4)))
	if r.bigEndian {
		return bits.ReverseBytes32(value)
	}
	return value
}

func (r *wkbReader) float() float64 {
	value := binary.LittleEndian.Uint64([]byte(r.take(8)))
	if r.bigEndian {
		value = bits.ReverseBytes64(value)
	}
	return math.Float64frombits(value)
}

// count reads how many things follow, which must fit in what is left.
func (r *wkbReader) count(leastSize int) int {
	count := r.word()
	if int64(count) > int64(len(r.rest)/leastSize) {
		r.fail()
		return 0
	}
	return int(count)
}

// kind reads a geometry's header. ISO adds 1000 to the type for Z, 2000 for M and 3000 for both.
func (r *wkbReader) kind() uint32 {
	r.bigEndian = r.take(1)[0] == 0
	code := r.word()
	if code&hasSRID != 0 {
		r.word()
	}
	r.extras = bits.OnesCount32(code & (hasZ | hasM))
	code &^= hasZ | hasM | hasSRID
	r.extras += bits.OnesCount32(code / 1000)
	return code % 1000
}

func (r *wkbReader) geometry(depth int) {
	if depth > input.MaxNesting {
		r.fail()
		return
	}
	switch kind := r.kind(); kind {
	case wkbPoint:
		if point := r.position(); !math.IsNaN(point.X) { // NaN makes an empty point
			r.f.Points = append(r.f.Points, r.locate(point))
		}
	case wkbLineString, wkbCircularString:
		r.addLine(r.appendCurve(nil, kind))
	case wkbCompoundCurve:
		var line []network.Point
		for left := r.count(9); left > 0 && r.err == nil; left-- {
			line = r.appendCurve(line[:max(len(line)-1, 0)], r.kind()) // each starts where the last ended
		}
		r.addLine(line)
	case wkbMultiPoint, wkbMultiLineString, wkbMultiCurve, wkbCollection:
		r.parts(depth)
	case wkbPolygon, wkbTriangle:
		r.f.Unused = "Polygon"
		for range r.count(4) {
			size := 8 * (2 + r.extras)
			r.take(size * r.count(size))
		}
	case wkbMultiPolygon, wkbCurvePolygon, wkbMultiSurface, wkbPolyhedralSurface, wkbTIN:
		lines := len(r.f.Lines)
		r.parts(depth)
		r.f.Lines = r.f.Lines[:lines] // the rings of an area are no cables
		r.f.Unused = "Polygon"
	default:
		r.fail()
	}
}

func (r *wkbReader) parts(depth int) {
	for left := r.count(9); left > 0 && r.err == nil; left-- {
		r.geometry(depth + 1)
	}
}

// position is in the file's own system.
func (r *wkbReader) position() network.Point {
	x := r.float()
	y := r.float()
	r.take(8 * r.extras)
	return network.Point{X: x, Y: y}
}

func (r *wkbReader) locate(raw network.Point) (point network.Point) {
	if r.err == nil {
		point, r.err = r.f.Locate(raw.X, raw.Y, r.f.At)
	}
	return point
}

func (r *wkbReader) addLine(line []network.Point) {
	if r.err == nil {
		r.err = layers.AddLine(r.f, line)
	}
}

func (r *wkbReader) appendCurve(line []network.Point, kind uint32) []network.Point {
	count := r.count(16)
	isArcs := kind == wkbCircularString
	if !isArcs && kind != wkbLineString || isArcs && count > 0 && count%2 == 0 {
		r.fail()
	}
	var last network.Point
	for i := 0; i < count && r.err == nil; i++ {
		next := r.position()
		if isArcs && i > 0 {
			middle := next
			next = r.position()
			i++
			for _, point := range insideArc(last, middle, next) {
				line = append(line, r.locate(point))
			}
		}
		line = append(line, r.locate(next))
		last = next
	}
	return line
}

// arcStep is the most that one chord turns through, in radians; the chords fall short of the arc by under 1 in 10,000.
const arcStep = 2 * math.Pi / 180

// insideArc returns points on the circular arc from a through b to c, without its ends.
func insideArc(a, b, c network.Point) []network.Point {
	toMiddle := complex(b.X-a.X, b.Y-a.Y)
	toEnd := complex(c.X-a.X, c.Y-a.Y)
	centre := toMiddle / 2 // from a; that of a full circle
	sweep := 2 * math.Pi
	if a != c {
		ratio := toEnd / toMiddle
		if !(math.Abs(imag(ratio)) > 1e-9) { // straight
			return []network.Point{b}
		}
		centre = toMiddle * complex(0.5, (real(ratio)*(real(ratio)-1)+imag(ratio)*imag(ratio))/(2*imag(ratio)))
		sweep = cmplx.Phase((centre - toEnd) / centre)
		if sweep*imag(ratio) < 0 {
			sweep += math.Copysign(2*math.Pi, imag(ratio))
		}
	}
	var points []network.Point
	steps := math.Ceil(math.Abs(sweep) / arcStep)
	for step := 1.0; step < steps; step++ {
		offset := centre - centre*cmplx.Rect(1, sweep*step/steps)
		points = append(points, network.Point{X: a.X + real(offset), Y: a.Y + imag(offset)})
	}
	return points
}
