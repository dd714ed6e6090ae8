package build

import (
	"math"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// parseLineString reads well-known text such as "LINESTRING (1 2, 3 4)", and drops any heights
// and measures. It returns nil for any other text.
func parseLineString(text string) []network.Point {
	kind, body, _ := strings.Cut(text, "(")
	body, closed := strings.CutSuffix(body, ")")
	switch strings.ToUpper(strings.ReplaceAll(kind, " ", "")) {
	case "LINESTRING", "LINESTRINGZ", "LINESTRINGM", "LINESTRINGZM":
	default:
		return nil
	}
	var points []network.Point
	for vertex := range strings.SplitSeq(body, ",") {
		var values [4]float64
		count := 0
		for word := range strings.FieldsSeq(vertex) {
			value, err := strconv.ParseFloat(word, 64)
			if err != nil || math.IsNaN(value) || math.IsInf(value, 0) || count == len(values) {
				return nil
			}
			values[count] = value
			count++
		}
		if count < 2 {
			return nil
		}
		points = append(points, network.Point{X: values[0], Y: values[1]})
	}
	if !closed || len(points) < 2 {
		return nil
	}
	return points
}
