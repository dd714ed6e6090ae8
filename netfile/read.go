// Package netfile reads and writes network files: tables, workbooks, graph formats and maps.
// The format is detected from the content. docs/formats.md gives each format's mapping.
package netfile

import (
	"context"
	"io/fs"
	"os"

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
}

// Column says that a table's Header holds a Field, such as "cost".
type Column struct{ Field, Header string }

// File is a network and an account of how it was read.
type File struct {
	Network     *network.Network // passes Validate
	Format      string           // one of Formats
	Paths       []string         // of every file that was read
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
// Every error is an *Error; if ctx ends first, it wraps ctx.Err().
func Read(ctx context.Context, path string, options Options) (*File, error) {
	return read(ctx, func(name string) (fs.File, error) { return os.Open(name) }, path, options)
}

// ReadFS is Read with path, and the paths in options, looked up in fsys.
func ReadFS(ctx context.Context, fsys fs.FS, path string, options Options) (*File, error) {
	return read(ctx, fsys.Open, path, options)
}

func read(ctx context.Context, open opener, path string, options Options) (*File, error) {
	var paths []string
	open = open.noting(&paths)
	src, err := load(ctx, open, path)
	if err != nil {
		return nil, err
	}
	detected, err := detectFormat(src, options.Format)
	if err != nil {
		return nil, err
	}
	b := newBuilder(path, options, detected.impliesNodes)
	sideTable := func(path string, parse parser) error {
		if path == "" {
			return nil
		}
		table, err := load(ctx, open, path)
		if err != nil {
			return err
		}
		return parse(table, b)
	}

	// Where links imply their nodes, the table of nodes declares them and so comes first.
	if detected.impliesNodes {
		if err := sideTable(options.Nodes, parseNodeTable); err != nil {
			return nil, err
		}
	}
	if err := detected.parse(src, b); err != nil {
		return nil, err
	}
	if detected.impliesNodes {
		b.addImpliedNodes()
	} else if err := sideTable(options.Nodes, parseNodeAmendments); err != nil {
		return nil, err
	}
	if err := sideTable(options.Demands, parseDemandTable); err != nil {
		return nil, err
	}
	if err := b.finish(); err != nil {
		return nil, err
	}
	return &File{Network: b.net, Format: detected.name, Paths: paths, DemandsFrom: b.demands.path, Warnings: b.warnings, RingLimits: b.ringLimits}, nil
}

// noting returns an opener that lists the files it opens.
func (open opener) noting(paths *[]string) opener {
	return func(path string) (fs.File, error) {
		file, err := open(path)
		if err == nil {
			*paths = append(*paths, path)
		}
		return file, err
	}
}
