package report

import (
	"bufio"
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/binary"
	"math"
	"slices"

	"github.com/backhoe/backhoe/network"
)

const worldCredit = "Outlines: Natural Earth"

//go:embed world.bin.gz
var packedWorld []byte // see genworld

// mercator is in degrees of longitude.
func mercator(p network.Point) point {
	latitude := min(max(p.Y, -85), 85) * math.Pi / 180
	return point{p.X, -math.Asinh(math.Tan(latitude)) * 180 / math.Pi}
}

// middleLongitude is opposite the widest gap between these, so that the map's edge falls in that gap.
func middleLongitude(longitudes []float64) float64 {
	slices.Sort(longitudes)
	before, widest, middle := longitudes[len(longitudes)-1]-360, 0.0, 0.0
	for _, longitude := range longitudes {
		if gap := longitude - before; gap > widest {
			widest, middle = gap, math.Remainder(longitude-gap/2+180, 360)
		}
		before = longitude
	}
	return middle
}

// countriesIn returns the outlines that meet an area, without detail below the tolerance.
func countriesIn(area box, tolerance float64) (outlines [][]point) {
	unpacked, err := gzip.NewReader(bytes.NewReader(packedWorld))
	if err != nil {
		return nil
	}
	in := bufio.NewReader(unpacked)
	for {
		count, err := binary.ReadUvarint(in)
		if err != nil {
			return outlines
		}
		var ring []point
		var at network.Point
		for range count {
			east, _ := binary.ReadVarint(in) // an error shows again at the next count
			north, _ := binary.ReadVarint(in)
			at = network.Point{X: at.X + float64(east)/100, Y: at.Y + float64(north)/100}
			if p := mercator(at); ring == nil || p.minus(ring[len(ring)-1]).length() >= tolerance {
				ring = append(ring, p)
			}
		}
		for _, turn := range []float64{-360, 0, 360} {
			if moved := shifted(ring, turn); len(moved) > 3 && boxOf(moved).meets(area) {
				outlines = append(outlines, moved)
			}
		}
	}
}
