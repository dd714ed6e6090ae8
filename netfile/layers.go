package netfile

import (
	"cmp"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/overlay"
)

// layering reads the files of Options.With, each by itself, and then makes one network of them.
type layering struct {
	*reading
	whole       File
	layers      []*overlay.Layer
	withDemands []string // paths

	// The options for tables are for those files that they fit, of which there must be one.
	tableOptionsFit bool
	misfit          error
}

// parseLayers applies Format and Nodes to the first file, Demands to the whole, and the other options to each file.
func (r *reading) parseLayers(options Options) (*File, error) {
	l := layering{reading: r}
	own := options
	own.Demands = ""
	for _, src := range r.networks {
		if err := l.add(src, own); err != nil {
			return nil, err
		}
		own.Format = ""
		own.Nodes = ""
	}
	net, warnings, err := overlay.Combine(r.networks[0].Start(), l.layers, options.Snap)
	if err != nil {
		return nil, err
	}
	l.whole.Network = net
	l.whole.Warnings = append(l.whole.Warnings, warnings...)
	l.whole.DemandsFrom = strings.Join(l.withDemands, " and ")
	if err := l.settleDemands(options); err != nil {
		return nil, err
	}
	if !l.tableOptionsFit {
		return nil, l.misfit
	}
	return &l.whole, nil
}

func (l *layering) add(src *input.Source, options Options) error {
	detected, err := networkFormat(src, options.Format)
	if err != nil {
		return err
	}
	file, err := l.parseNetwork(src, detected, options)
	if err == nil {
		l.tableOptionsFit = true
	} else if options.Decimal != "" || len(options.Columns) > 0 {
		l.misfit = cmp.Or(l.misfit, err)
		options.Decimal = ""
		options.Columns = nil
		if without, again := l.parseNetwork(src, detected, options); again == nil {
			file, err = without, nil
		}
	}
	if err != nil {
		return err
	}
	l.layers = append(l.layers, &overlay.Layer{Net: file.Network, Path: src.Path, IsMap: detected.snaps})
	l.whole.Format = cmp.Or(l.whole.Format, file.Format)
	l.whole.RingLimits = cmp.Or(l.whole.RingLimits, file.RingLimits)
	l.whole.Warnings = append(l.whole.Warnings, file.Warnings...)
	if file.DemandsFrom != "" {
		l.withDemands = append(l.withDemands, file.DemandsFrom)
	}
	return nil
}

func (l *layering) settleDemands(options Options) error {
	whole := &l.whole
	b := build.Reopen(whole.Network, l.networks[0].Path, whole.DemandsFrom, options.forBuilder(l.Loader))
	if options.Demands == "" {
		if whole.DemandsFrom != "" {
			b.Notef("The demands are all those of %s.", whole.DemandsFrom)
		}
		return nil
	}
	l.CheckSize = b.CheckSize
	if err := parseDemands(l.demands, b, false); err != nil {
		return err
	}
	if err := b.FinishDemands(); err != nil {
		return err
	}
	l.tableOptionsFit = l.tableOptionsFit || b.AppliedTableOptions()
	whole.DemandsFrom = b.DemandsFrom()
	whole.Warnings = append(whole.Warnings, b.Warnings()...)
	return nil
}
