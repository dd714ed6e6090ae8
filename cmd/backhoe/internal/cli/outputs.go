package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/report"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/jsonout"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// checkOutputs refuses, before any work is done, outputs that cannot or must not be written.
func checkOutputs(outputs, inputs []string) error {
	for i, path := range outputs {
		if path == "-" {
			return exit.Usagef("an output needs a file name, not -")
		}
		for _, other := range inputs {
			if other != "" && sameFile(path, other) {
				return exit.Usagef("%s is an input, and would be overwritten; choose another name", path)
			}
		}
		for _, other := range outputs[:i] {
			if sameFile(path, other) {
				return exit.Usagef("%s is given as an output twice", path)
			}
		}
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
		}
		if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not a regular file; choose another name", path)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	if b == "-" {
		second, secondErr = os.Stdin.Stat()
	}
	if firstErr == nil && secondErr == nil {
		return os.SameFile(first, second)
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

func writeJSON[T any](w io.Writer, value T) error {
	return jsonout.Write(w, value)
}

var drawnEndings = []string{".html", ".svg", ".geojson", ".kml", ".kmz", ".csv"}

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

// holdsWholeNetwork reports whether an output has the network's costs and demands, whatever the question.
func holdsWholeNetwork(path string) bool {
	return ending(path) == ".html" || ending(path) == ".geojson" || isKML(path)
}

func isKML(path string) bool { return ending(path) == ".kml" || ending(path) == ".kmz" }

// checkOnGlobe refuses, before any solving, an output that has no way to show the network.
func checkOnGlobe(outputs []string, net *network.Network) error {
	if at := slices.IndexFunc(outputs, isKML); at >= 0 && !net.Geographic {
		return fmt.Errorf("cannot write %s: KML needs longitudes and latitudes, and this network has none; give them with --nodes, or choose another form", outputs[at])
	}
	return nil
}

func checkEndings(outputs, endings []string) error {
	for _, output := range outputs {
		if !slices.Contains(endings, ending(output)) {
			return exit.Usagef("-o %s: the name must end in %s", output, strings.Join(endings, ", "))
		}
	}
	return nil
}

// writeOutputs writes each file in the form that its ending names. Only HTML takes several plans.
func writeOutputs(outputs []string, net *network.Network, plans ...*plan.Plan) (err error) {
	var views []*report.View
	if slices.ContainsFunc(outputs, func(path string) bool { return ending(path) != ".json" }) {
		for _, p := range plans {
			views = append(views, question.Draw(catalog.Find(p.Problem), net, p))
		}
		if len(plans) == 0 {
			views = append(views, question.DrawNetwork(net))
		}
	}
	for _, path := range outputs {
		err = errors.Join(err, atomicfile.Write(path, func(w io.Writer) error {
			if ending(path) == ".json" {
				return plans[0].Write(w)
			}
			return writeDrawn(w, path, net.Name, views)
		}))
	}
	return err
}

func writeDrawn(w io.Writer, path, title string, views []*report.View) error {
	switch ending(path) {
	case ".svg":
		return report.WriteSVG(w, views[0])
	case ".geojson":
		return report.WriteGeoJSON(w, views[0])
	case ".kml":
		return report.WriteKML(w, views[0], netfile.KML)
	case ".kmz":
		return report.WriteKML(w, views[0], netfile.KMZ)
	case ".csv":
		return report.WriteCSV(w, views[0])
	}
	return report.WriteHTML(w, title, views)
}
