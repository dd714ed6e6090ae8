// Package netfile reads and writes network files: tables, workbooks, graph formats and maps.
// The format is detected from the content. docs/formats.md gives each format's mapping.
package netfile

import (
	"context"
	"io/fs"
	"os"
	"slices"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/tables"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/netfile/internal/workbooks"
	"github.com/backhoe/backhoe/network"
)

// Options adds to a file or overrides what it says. The zero value reads the file as it is.
type Options struct {
	Demands  string // path of a CSV table of demands, which replace the file's own
	Nodes    string // path of a CSV table of nodes: names, positions, terminals
	Directed bool   // take links as arcs, whatever the file says
	Cost     string // "" for the default rule, a link field's name, "length" or "hops"
	Format   string // one of Formats; "" to tell it from the content

	// Columns names the headers that tables use for fields, where those are not the usual ones.
	Columns []Column
	// Decimal is the decimal mark of tables, "." or ","; "" to tell it from the numbers.
	Decimal string
	// Snap is how many metres the end of a GeoJSON line may be from its node; 0 for the default.
	Snap float64
	// MergeOpposite makes one link of two that join the same nodes in opposite directions.
	MergeOpposite bool
	// NoSplit keeps each line of a map whole, so that lines meet only at their ends.
	NoSplit bool
	// LengthUnit is the unit of the file's lengths: "m", "km", "ft" or "mi"; "" for what the file says, else km.
	LengthUnit string
	// With is the paths of more networks to lay on the first. Their sites are joined within Snap.
	With []string
}

// Column says that a table's Header holds a Field, such as "cost".
type Column struct{ Field, Header string }

// File is a network and an account of how it was read.
type File struct {
	Network     *network.Network // passes Validate
	Format      string           // one of Formats
	Paths       []string         // of every file that was read, once each; standard input is not one
	DemandsFrom string           // path that the demands came from; "" if there are none
	Warnings    []string         // one line each, starting with a path
	RingLimits  RingLimits       // zero unless the file states them
}

// RingLimits is what a file says about the rings that its demands go on.
type RingLimits struct {
	Capacity           network.Amount
	MaxNodes, MaxRings int
}

// Read reads the network at path, in time linear in the size of the files and the network.
// The path "-", here or in options, is standard input.
// Every error is an *Error; if ctx ends first, it wraps ctx.Err().
func Read(ctx context.Context, path string, options Options) (*File, error) {
	open := func(name string) (fs.File, error) { return os.Open(name) }
	return read(newLoader(ctx, open, os.Stdin), path, options)
}

// ReadFS is Read with path, and the paths in options, looked up in fsys, "-" too.
func ReadFS(ctx context.Context, fsys fs.FS, path string, options Options) (*File, error) {
	return read(newLoader(ctx, fsys.Open, nil), path, options)
}

func newLoader(ctx context.Context, open func(string) (fs.File, error), stdin fs.File) *input.Loader {
	return &input.Loader{Context: ctx, Open: open, Stdin: stdin, OpenZip: workbooks.OpenXLSX, FormatTitles: formatTitles}
}

func read(l *input.Loader, path string, options Options) (*File, error) {
	file, err := readFiles(l, path, options)
	return file, exported(l.WithRowFault(err))
}

// forBuilder names the side files as messages do.
func (o Options) forBuilder(l *input.Loader) build.Options {
	options := build.Options{
		Demands: l.NameOf(o.Demands), Nodes: l.NameOf(o.Nodes),
		Directed: o.Directed, Cost: o.Cost, Decimal: o.Decimal, Snap: o.Snap, MergeOpposite: o.MergeOpposite,
		NoSplit: o.NoSplit, LengthUnit: o.LengthUnit,
	}
	for _, column := range o.Columns {
		options.Columns = append(options.Columns, vocab.ColumnChoice(column))
	}
	return options
}

func readFiles(l *input.Loader, path string, options Options) (*File, error) {
	piped := slices.DeleteFunc([]string{path, options.Nodes, options.Demands}, func(path string) bool { return !l.IsPiped(path) })
	if len(piped) > 1 {
		return nil, input.Place{Path: l.NameOf(piped[0])}.Errorf("it can be read only once; give - for one of the network, the nodes and the demands")
	}
	src, err := l.Load(path)
	if err != nil {
		return nil, err
	}
	detected, err := detectFormat(src, options.Format)
	if err != nil {
		return nil, err
	}
	if options.Snap != 0 && !detected.snaps {
		return nil, src.At(0).Errorf("--snap applies only to plain GeoJSON, and this is %s; leave it out", detected.title)
	}
	b := build.New(src.Path, options.forBuilder(l), detected.impliesNodes)
	l.CheckSize = b.CheckSize
	sideTable := func(path string, parse parser) error {
		if path == "" {
			return nil
		}
		table, err := l.Load(path)
		if err != nil {
			return err
		}
		return parse(table, b)
	}

	// Where links imply their nodes, the table of nodes declares them and so comes first.
	if detected.impliesNodes {
		if err := sideTable(options.Nodes, tables.ParseNodes); err != nil {
			return nil, err
		}
	}
	if err := detected.parse(src, b); err != nil {
		return nil, err
	}
	if detected.impliesNodes {
		b.AddImpliedNodes()
	} else if err := sideTable(options.Nodes, tables.ParseNodeAmendments); err != nil {
		return nil, err
	}
	if err := sideTable(options.Demands, tables.ParseDemands); err != nil {
		return nil, err
	}
	if err := b.Finish(); err != nil {
		return nil, err
	}
	// One file may be loaded twice, as a workbook of both links and demands is.
	warnings := append(input.WithoutRepeats(l.Warnings), b.Warnings()...)
	return &File{
		Network: b.Net, Format: detected.name, Paths: l.Paths,
		DemandsFrom: b.DemandsFrom(), Warnings: warnings, RingLimits: RingLimits(b.RingLimits),
	}, nil
}
