package input

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// SavedPlan is a plan and its file.
type SavedPlan struct {
	*plan.Plan
	Path string
}

// Record puts in a plan what it takes to read the same network again.
func (in *Flags) Record(p *plan.Parameters, net *network.Network) {
	p.Cost = in.Cost
	p.Reading = plan.Reading{
		Format: in.Format, Columns: (*columns)(&in.Columns).GetSlice(), Decimal: in.Decimal, Snap: in.Snap,
		MergeOpposite: in.MergeOpposite, LengthUnit: in.LengthUnit, With: in.withNames(),
	}
	if hasRoutes(net) {
		p.Reading.Split = new(!in.NoSplit)
	}
}

func (in *Flags) withNames() (names []string) {
	for _, path := range in.With {
		names = append(names, filepath.Base(path))
	}
	return names
}

// recallAll refuses plans that cannot share one network.
func (in *Flags) recallAll(plans []SavedPlan) error {
	for _, p := range plans {
		first, own := plans[0].Parameters, p.Parameters
		if first.Reading.Split == nil || own.Reading.Split == nil { // only the map can tell
			own.Reading.Split = first.Reading.Split
		}
		if own.Cost != first.Cost || !reflect.DeepEqual(own.Reading, first.Reading) {
			return readDifferently(plans[0], p, "--cost")
		}
		if err := in.recall(p); err != nil {
			return err
		}
	}
	return nil
}

func readDifferently(a, b SavedPlan, example string) error {
	return fmt.Errorf("%s and %s read the network with different options, such as %s; give each a report of its own", a.Path, b.Path, example)
}

// recall is the reverse of Record, for the options that are not given now.
func (in *Flags) recall(p SavedPlan) error {
	cost, then := p.Parameters.Cost, p.Parameters.Reading
	switch {
	case in.Cost != "" && cost != "" && in.Cost != cost:
		return fmt.Errorf("%s was made with --cost %s; leave out --cost", p.Path, cost)
	case in.LengthUnit != "" && then.LengthUnit != "" && in.LengthUnit != then.LengthUnit:
		return fmt.Errorf("%s was made with --length-unit %s; leave out --length-unit", p.Path, then.LengthUnit)
	case in.NoSplit && then.Split != nil && *then.Split:
		return fmt.Errorf("%s was made without --no-split; leave it out", p.Path)
	case !in.hasLayers(then.With):
		return fmt.Errorf("%s was made with --with %s; give the same files, in that order", p.Path, strings.Join(then.With, " --with "))
	}
	in.Cost = cmp.Or(in.Cost, cost)
	in.Format = cmp.Or(in.Format, then.Format)
	in.Decimal = cmp.Or(in.Decimal, then.Decimal)
	in.Snap = cmp.Or(in.Snap, then.Snap)
	in.LengthUnit = cmp.Or(in.LengthUnit, then.LengthUnit)
	in.MergeOpposite = in.MergeOpposite || then.MergeOpposite
	in.NoSplit = in.NoSplit || then.Split != nil && !*then.Split
	if len(in.Columns) > 0 {
		return nil
	}
	for _, column := range then.Columns {
		if err := (*columns)(&in.Columns).Set(column); err != nil {
			return fmt.Errorf("%s: the column %q: %w", p.Path, column, err)
		}
	}
	return nil
}

// hasLayers lets a file have another name now, but not another place in the order.
// A plan never opens a file, so the user must name them.
func (in *Flags) hasLayers(wanted []string) bool {
	given := in.withNames()
	if len(wanted) == 0 {
		return true
	}
	if len(given) != len(wanted) {
		return false
	}
	for i, name := range given {
		if name != wanted[i] && slices.Contains(wanted, name) {
			return false
		}
	}
	return true
}
