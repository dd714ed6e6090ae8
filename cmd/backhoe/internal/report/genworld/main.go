// Command genworld makes world.bin.gz from countries-50m.json of the npm package world-atlas 2.0.2,
// which holds Natural Earth's public-domain outlines:
//
//	go run ./cmd/backhoe/internal/report/genworld < countries-50m.json > cmd/backhoe/internal/report/world.bin.gz
//
// Each ring is a count of points and then their steps east and north, in hundredths of a degree, as varints.
package main

import (
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"log"
	"math"
	"os"
	"slices"
)

type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	Arcs      [][][2]float64
	Objects   struct {
		Countries struct {
			Geometries []struct {
				Type string
				Arcs json.RawMessage
			}
		}
	}
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	var world topology
	if err := json.NewDecoder(os.Stdin).Decode(&world); err != nil {
		return err
	}
	var packed []byte
	for _, country := range world.Objects.Countries.Geometries {
		if country.Type == "Polygon" {
			country.Arcs = slices.Concat([]byte("["), country.Arcs, []byte("]"))
		}
		var polygons [][][]int
		if err := json.Unmarshal(country.Arcs, &polygons); err != nil {
			return err
		}
		for _, polygon := range polygons {
			packed = world.appendRing(packed, polygon[0]) // a hole is another country, with its own ring
		}
	}
	out := gzip.NewWriter(os.Stdout)
	_, err := out.Write(packed)
	return errors.Join(err, out.Close())
}

// appendRing lets longitudes run on past 180, and leaves out Antarctica, which has no outline on a flat map.
func (t *topology) appendRing(packed []byte, arcs []int) []byte {
	var steps []byte
	var count uint64
	var last [2]float64
	for _, arc := range arcs {
		for _, p := range t.points(arc) {
			if p[1] < -6000 {
				return packed
			}
			if east, north := math.Remainder(p[0]-last[0], 36000), p[1]-last[1]; east != 0 || north != 0 {
				steps, count, last = binary.AppendVarint(binary.AppendVarint(steps, int64(east)), int64(north)), count+1, p
			}
		}
	}
	return append(binary.AppendUvarint(packed, count), steps...)
}

func (t *topology) points(arc int) (points [][2]float64) {
	var at [2]float64
	for _, step := range t.Arcs[max(arc, ^arc)] {
		var p [2]float64
		for axis := range at {
			at[axis] += step[axis]
			p[axis] = math.Round(100 * (at[axis]*t.Transform.Scale[axis] + t.Transform.Translate[axis]))
		}
		points = append(points, p)
	}
	if arc < 0 {
		slices.Reverse(points)
	}
	return points
}
