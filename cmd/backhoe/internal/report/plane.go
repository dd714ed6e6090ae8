package report

import (
	"math"
	"strconv"
)

// point is on the drawing: x to the right and y down.
type point [2]float64

func (p point) plus(q point) point    { return point{p[0] + q[0], p[1] + q[1]} }
func (p point) minus(q point) point   { return point{p[0] - q[0], p[1] - q[1]} }
func (p point) times(f float64) point { return point{p[0] * f, p[1] * f} }
func (p point) length() float64       { return math.Sqrt(p[0]*p[0] + p[1]*p[1]) }

// MarshalJSON keeps a ten-millionth of the drawing's extent.
func (p point) MarshalJSON() ([]byte, error) {
	round := func(value float64) string { return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64) }
	return []byte("[" + round(p[0]) + "," + round(p[1]) + "]"), nil
}

type box struct{ Low, High point }

func boxOf(points []point) box {
	b := box{points[0], points[0]}
	for _, p := range points {
		b = box{point{min(b.Low[0], p[0]), min(b.Low[1], p[1])}, point{max(b.High[0], p[0]), max(b.High[1], p[1])}}
	}
	return b
}

// span is the longer side, or 1 for a single point.
func (b box) span() float64 {
	if longer := max(b.High[0]-b.Low[0], b.High[1]-b.Low[1]); longer > 0 {
		return longer
	}
	return 1
}

func (b box) grown(by float64) box {
	return box{b.Low.minus(point{by, by}), b.High.plus(point{by, by})}
}

func (b box) meets(c box) bool {
	return b.Low[0] < c.High[0] && c.Low[0] < b.High[0] && b.Low[1] < c.High[1] && c.Low[1] < b.High[1]
}

func shifted(line []point, east float64) []point {
	moved := make([]point, len(line))
	for i, p := range line {
		moved[i] = point{p[0] + east, p[1]}
	}
	return moved
}
