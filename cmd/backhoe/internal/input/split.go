package input

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// The first release split no lines, and its plans do not say so. Nor do those written by hand say that they are split.
const (
	wholeNote = `The map's lines were kept whole, as in the first release, whose plan this seems to be. They are now split where they meet, so solve again for today's answer.`
	splitNote = `The plan does not say whether the map's lines are split, so they are; to keep them whole, add --no-split.`
)

// ReadAsMade reads the network that plans were made on. Where it has to infer how, note says what it did.
func (in *Flags) ReadAsMade(ctx context.Context, path string, plans ...SavedPlan) (file *netfile.File, note string, err error) {
	told := in.NoSplit
	if err := in.recallAll(plans); err != nil {
		return nil, "", err
	}
	switch {
	case told || len(in.With) > 0 || !slices.ContainsFunc(plans, SavedPlan.isUnmarked):
		file, err = in.Read(ctx, path)
	case in.canReadTwice(path):
		file, note, err = in.readBothWays(ctx, path, plans)
	default:
		file, note, err = in.readOnce(ctx, path, plans)
	}
	if err == nil && !told { // then there is no such flag to leave out
		file.Warnings = slices.DeleteFunc(file.Warnings, func(warning string) bool { return strings.Contains(warning, "--no-split") })
	}
	return file, note, err
}

func (p SavedPlan) isUnmarked() bool { return p.Parameters.Reading.Split == nil }

func (in *Flags) readBothWays(ctx context.Context, path string, plans []SavedPlan) (*netfile.File, string, error) {
	split, splitErr := in.readLines(ctx, path, false)
	if splitErr == nil && !isFirstReleasesMap(split) {
		return split, "", nil
	}
	whole, wholeErr := in.readLines(ctx, path, true)
	readsSplit := splitErr == nil
	switch {
	case wholeErr != nil:
		return split, "", cmp.Or(splitErr, ctx.Err())
	case !readsSplit:
		return whole, wholeNote, nil
	case sameGraph(split.Network, whole.Network):
		return split, "", nil
	}
	keepWhole := madeOnWholeLines(plans[0].Plan, split.Network, whole.Network)
	for _, p := range plans[1:] {
		if madeOnWholeLines(p.Plan, split.Network, whole.Network) != keepWhole {
			return nil, "", readDifferently(plans[0], p, "--no-split, which the first release implies")
		}
	}
	if keepWhole {
		return whole, wholeNote, nil
	}
	return split, splitNote, nil
}

func (in *Flags) readLines(ctx context.Context, path string, keepWhole bool) (*netfile.File, error) {
	other := *in
	other.NoSplit = keepWhole
	return other.Read(ctx, path)
}

func (in *Flags) canReadTwice(path string) bool {
	for _, path := range in.Paths(path) {
		info, err := os.Stat(path)
		if path == "-" || err == nil && !info.Mode().IsRegular() {
			return false
		}
	}
	return true
}

// readOnce goes by the plans alone.
func (in *Flags) readOnce(ctx context.Context, path string, plans []SavedPlan) (*netfile.File, string, error) {
	keepWhole := slices.ContainsFunc(plans, func(p SavedPlan) bool { return p.isUnmarked() && isSolversOwn(p.Plan) })
	file, err := in.readLines(ctx, path, keepWhole || in.NoSplit)
	switch {
	case err != nil:
		return nil, "", err
	case in.NoSplit || !isFirstReleasesMap(file):
		return file, "", nil
	case keepWhole:
		return file, wholeNote, nil
	}
	return file, splitNote, nil
}

// madeOnWholeLines goes by the plan's mark, else by the one reading that has all its links, else by who wrote it.
func madeOnWholeLines(p *plan.Plan, split, whole *network.Network) bool {
	if mark := p.Parameters.Reading.Split; mark != nil {
		return !*mark
	}
	fitsWhole := hasLinksOf(whole, p)
	if fitsWhole != hasLinksOf(split, p) {
		return fitsWhole
	}
	return isSolversOwn(p)
}

// isSolversOwn looks for detail that nobody writes by hand.
func isSolversOwn(p *plan.Plan) bool {
	return p.Method != "" && (p.CostBasis != "" || p.Assessment != nil || p.Routing != nil || p.Obstacle != nil || p.Seconds > 0 && p.Bound != nil)
}

func hasLinksOf(net *network.Network, p *plan.Plan) bool {
	ids := map[string]bool{}
	for i := range net.Links {
		ids[net.Links[i].ID] = true
		ids[net.Links[i].ReverseID] = true
	}
	isMissing := func(id string) bool { return !ids[id] && !strings.HasPrefix(id, "new:") }
	return !slices.ContainsFunc(slices.Concat(p.Links, slices.Concat(p.Paths...)), isMissing)
}

// WasSplit reports whether --no-split would give another network than net, which was read from path.
func (in *Flags) WasSplit(ctx context.Context, path string, net *network.Network) bool {
	if in.NoSplit || !hasRoutes(net) {
		return false
	}
	whole, err := in.readLines(ctx, path, true)
	return err != nil || !sameGraph(net, whole.Network)
}

func isFirstReleasesMap(file *netfile.File) bool {
	return file.Format == "geojson" && hasRoutes(file.Network)
}

func sameGraph(a, b *network.Network) bool {
	sameNode := func(a, b network.Node) bool { return a.ID == b.ID }
	sameLink := func(a, b network.Link) bool {
		return a.ID == b.ID && a.Source == b.Source && a.Target == b.Target && a.Cost.Cmp(b.Cost) == 0
	}
	return slices.EqualFunc(a.Nodes, b.Nodes, sameNode) && slices.EqualFunc(a.Links, b.Links, sameLink)
}
