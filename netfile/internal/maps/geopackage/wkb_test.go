package geopackage

import (
	"encoding/binary"
	"fmt"
	"math"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/maps"
)

const header = "GP\x00\x01\x00\x00\x00\x00"

// wkb writes a big-endian geometry, with its count unless that is negative.
func wkb(kind uint32, count int, numbers ...float64) string {
	data := binary.BigEndian.AppendUint32([]byte{0}, kind)
	if count >= 0 {
		data = binary.BigEndian.AppendUint32(data, uint32(count))
	}
	data, _ = binary.Append(data, binary.BigEndian, numbers)
	return string(data)
}

func TestEveryFormOfGeometry(t *testing.T) {
	line := wkb(2, 2, 1, 2, 3, 4)
	for body, want := range map[string]string{
		wkb(1, -1, 1, 2):                               "[{1 2}] [] ",
		wkb(1, -1, math.NaN(), math.NaN()):             "[] [] ",
		wkb(3002, 2, 1, 2, 9, 9, 3, 4, 9, 9):           "[] [[{1 2} {3 4}]] ",
		wkb(2002, 2, 1, 2, 9, 3, 4, 9):                 "[] [[{1 2} {3 4}]] ",
		wkb(hasZ|2, 2, 1, 2, 9, 3, 4, 9):               "[] [[{1 2} {3 4}]] ",
		wkb(7, 2) + wkb(3, 0) + wkb(5, 1) + line:       "[] [[{1 2} {3 4}]] Polygon",
		wkb(10, 1) + line:                              "[] [] Polygon",
		wkb(9, 2) + line + wkb(8, 3, 3, 4, 4, 5, 5, 6): "[] [[{1 2} {3 4} {4 5} {5 6}]] ",
	} {
		var f maps.Feature
		err := readGeometry(&f, header+body)
		if got := fmt.Sprintf("%v %v %s", f.Points, f.Lines, f.Unused); err != nil || got != want {
			t.Errorf("%x: got %s, %v, want %s", body, got, err, want)
		}
	}
}

func TestArcsFollowTheirCircle(t *testing.T) {
	for _, test := range []struct{ middleX, middleY, endX, endY, turn float64 }{
		{0, 1, -1, 0, math.Pi}, {0, -1, -1, 0, math.Pi}, {0.6, 0.8, 0, 1, math.Pi / 2}, {-1, 0, 0, 1, 1.5 * math.Pi}, {0, 1, 0, -1, 1.5 * math.Pi}, {-1, 0, 1, 0, 2 * math.Pi},
	} {
		var f maps.Feature
		if err := readGeometry(&f, header+wkb(8, 3, 1, 0, test.middleX, test.middleY, test.endX, test.endY)); err != nil {
			t.Fatal(err)
		}
		var length float64
		nearest := math.Inf(1)
		for i, to := range f.Lines[0][1:] {
			length += math.Hypot(to.X-f.Lines[0][i].X, to.Y-f.Lines[0][i].Y)
			nearest = min(nearest, math.Hypot(to.X-test.middleX, to.Y-test.middleY))
		}
		if math.Abs(length/test.turn-1) > 1e-4 || nearest > arcStep {
			t.Errorf("%v: the length is %v, and the middle is missed by %v", test, length, nearest)
		}
	}
}

func FuzzGeometry(f *testing.F) {
	f.Add(wkb(7, 2) + wkb(3, 0) + wkb(9, 1) + wkb(8, 3, 1, 0, 0, 1, -1, 0))
	f.Fuzz(func(t *testing.T, body string) {
		var feature maps.Feature
		if readGeometry(&feature, header+body) != nil {
			return
		}
		for _, line := range feature.Lines {
			if len(line) < 2 {
				t.Errorf("a line has %d points", len(line))
			}
		}
	})
}
