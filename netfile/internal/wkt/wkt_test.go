package wkt

import (
	"fmt"
	"strings"
	"testing"
)

var shapes = map[string]string{
	"POINT (1 2)":                                     "{[{1 2}] []  0}",
	" point zm(1 2 3 NaN) ":                           "{[{1 2}] []  0}",
	"MULTIPOINT (1 2, (3 4), EMPTY)":                  "{[{1 2} {3 4}] []  0}",
	"SRID=27700;LINESTRINGM(1 2 0,\n3e1 -4 0)":        "{[] [[{1 2} {30 -4}]]  27700}",
	"LineString Z EMPTY":                              "{[] []  0}",
	"MULTILINESTRING ((1 2, 3 4), EMPTY, (5 6, 7 8))": "{[] [[{1 2} {3 4}] [{5 6} {7 8}]]  0}",
	"MULTICURVE (COMPOUNDCURVE ((1 2, 3 4)))":         "{[] [[{1 2} {3 4}]]  0}",
	"GEOMETRYCOLLECTION (POLYGON ((0 0, 1 1, 0 0)), GEOMETRYCOLLECTION (POINT (1 2)))": "{[{1 2}] [] POLYGON 0}",
}

func TestShapes(t *testing.T) {
	for text, want := range shapes {
		shape, err := Parse(text)
		if got := fmt.Sprint(shape); err != nil || got != want {
			t.Errorf("%s: got %s, %v, want %s", text, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "not a point or a line",
		"Main Street (north)":             "not a point or a line",
		"SRID=x;POINT (1 2)":              "not a point or a line",
		"LINESTRING (1 2, 3":              "do not close",
		"POLYGON ((1 2, 3 4)":             "do not close",
		"LINESTRING (1,2, 3,4)":           "not a position",
		"LINESTRING (1 2 3 4 5 6)":        "not a position",
		"POINT (NaN 2)":                   "not a position",
		"POINT (1 2) POINT (3 4)":         "not a position",
		strings.Repeat("MULTICURVE(", 99): "nested",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range shapes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		shape, _ := Parse(text)
		for _, line := range shape.Lines {
			if len(line) == 0 {
				t.Error("a line has no points")
			}
		}
	})
}
