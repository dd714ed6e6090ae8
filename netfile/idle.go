package netfile

import (
	"reflect"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/network"
)

// mostToReparse bounds the links, nodes, demands and vertices of a network that is parsed again for the sake of a warning.
const mostToReparse = 100_000

// idleOptions warns of each option without which the files read the same. Trying that holds for every format.
func (r *reading) idleOptions(file *File, options Options) (warnings []string) {
	trials := []struct {
		given  bool
		undo   func(*Options)
		saying string
	}{
		{options.Directed && r.mayStateDirection(file.Format), func(o *Options) { o.Directed = false }, "--directed has no effect: the file says that it is directed"},
		{options.Decimal != "", func(o *Options) { o.Decimal = "" }, "--decimal has no effect: the numbers read the same without it"},
		{options.NoSplit, func(o *Options) { o.NoSplit = false }, "--no-split has no effect: there is no line of a map to split"},
		{options.Snap != 0 && len(options.With) == 0, func(o *Options) { o.Snap = 0 }, "--snap has no effect: every line names its ends, or they meet just as without it"},
	}
	for _, trial := range trials {
		if !trial.given || size(file.Network) > mostToReparse {
			continue
		}
		without := options
		trial.undo(&without)
		other, err := r.parse(without)
		if err == nil && readsTheSame(file, other) {
			warnings = append(warnings, input.Place{Path: r.networks[0].Path}.Warningf("%s; leave it out", trial.saying))
		}
	}
	return warnings
}

// mayStateDirection spares a second reading of the tables that --directed is mostly given for: they have no such column.
func (r *reading) mayStateDirection(format string) bool {
	const headerBytes = 1 << 14
	if format != "csv" && format != "edges" {
		return true
	}
	return strings.Contains(strings.ToLower(r.networks[0].Opening(headerBytes).Text), "directed")
}

// readsTheSame counts it as an effect that an option settles a doubt.
func readsTheSame(with, without *File) bool {
	a, b := *with.Network, *without.Network
	a.Notes = nil
	b.Notes = nil
	return reflect.DeepEqual(a, b) && slices.Equal(with.Warnings, without.Warnings)
}

func size(net *network.Network) int {
	total := len(net.Nodes) + len(net.Links) + len(net.Demands)
	for i := range net.Links {
		total += len(net.Links[i].Route)
	}
	return total
}
