package report

import (
	"math"
	"slices"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

const degree = math.Pi / 180

// Disk is a dig or a disaster.
type Disk struct {
	Name   string     `json:"name"`
	Centre [2]float64 `json:"centre"` // longitude and latitude, or x and y
	Radius float64    `json:"radius"` // metres, or the plane's unit
	Links  []int      `json:"links"`
	// Coordinates paste into a map.
	Coordinates string `json:"-"`
}

// diskLayer is disks that look alike, and their entry in the legend.
type diskLayer struct {
	name, colour string
	disks        []Disk
}

func (v *View) diskLayers() []diskLayer {
	kind := "dig"
	if v.Hazard == plan.FailDisasters {
		kind = "disaster"
	}
	return []diskLayer{{"shared " + kind, Orange, v.SharedDisks}, {kind, Vermilion, v.Failed.Disks}}
}

func (d *Disk) centre() network.Point { return network.Point{X: d.Centre[0], Y: d.Centre[1]} }

// outline is a closed line. Its longitudes stay within 180° of the centre's, so they may pass ±180.
func (d *Disk) outline(onGlobe bool) (line []network.Point) {
	const steps = 96
	arc := min(d.Radius/geometry.EarthRadius, math.Pi)
	poleward := math.Copysign(1, d.Centre[1])
	sinLatitude, cosLatitude := math.Sincos(d.Centre[1] * degree)
	for step := range steps {
		east, north := math.Sincos(2 * math.Pi * (float64(step) + 0.5) / steps)
		north *= poleward
		if !onGlobe {
			line = append(line, network.Point{X: d.Centre[0] + d.Radius*east, Y: d.Centre[1] + d.Radius*north})
			continue
		}
		x := cosLatitude*math.Cos(arc) - sinLatitude*math.Sin(arc)*north
		y := math.Sin(arc) * east
		z := sinLatitude*math.Cos(arc) + cosLatitude*math.Sin(arc)*north
		line = append(line, network.Point{X: d.Centre[0] + math.Atan2(y, x)/degree, Y: math.Atan2(z, math.Hypot(x, y)) / degree})
	}
	if holdsPole := onGlobe && math.Abs(d.Centre[1])+arc/degree > 90; holdsPole {
		line = append(line, network.Point{X: d.Centre[0] - 180, Y: 90 * poleward}, network.Point{X: d.Centre[0] + 180, Y: 90 * poleward})
	}
	return append(line, line[0])
}

// disksOf returns the disks that a row of a table is about: its own, or else those on its links.
func (v *View) disksOf(table *Table, row *Row) (disks []Disk) {
	if table.Fails {
		return row.Disks
	}
	for _, disk := range slices.Concat(v.SharedDisks, v.Failed.Disks) {
		if slices.ContainsFunc(disk.Links, func(link int) bool { return slices.Contains(row.Links, link) }) {
			disks = append(disks, disk)
		}
	}
	return disks
}
