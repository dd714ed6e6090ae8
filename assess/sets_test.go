package assess

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

var setKinds = []plan.FailureKind{plan.FailGroups, "links,nodes", "groups,links", "nodes,groups", "links,nodes,groups", plan.FailDigs, plan.FailDisasters}

// ground lays a square of side 4 on a plane, or on the globe across the antimeridian at 60° north.
type ground struct{ onGlobe bool }

const metresPerUnit = 2000

func (g ground) point(x, y float64) network.Point {
	if !g.onGlobe {
		return network.Point{X: x, Y: y}
	}
	const degreesPerUnit = metresPerUnit / 111_195.0
	return network.Point{X: math.Remainder(180+2*(x-2)*degreesPerUnit, 360), Y: 60 + (y-2)*degreesPerUnit}
}

func (g ground) distance(units float64) *plan.Distance {
	if g.onGlobe {
		return &plan.Distance{Value: units * metresPerUnit, InMetres: true}
	}
	return &plan.Distance{Value: units}
}

// drawn is a network's routes in the square. Their corners are whole numbers, so they often overlap and touch.
type drawn struct {
	sites  []network.Point
	routes [][]network.Point
}

func (g ground) draw(random testnet.Source, net *network.Network) (d drawn) {
	corner := func() network.Point { return network.Point{X: float64(random.IntN(5)), Y: float64(random.IntN(5))} }
	net.Geographic = g.onGlobe
	for v := range net.Nodes {
		d.sites = append(d.sites, corner())
		net.Nodes[v].Position = network.Some(g.point(d.sites[v].X, d.sites[v].Y))
	}
	for i := range net.Links {
		link := &net.Links[i]
		d.routes = append(d.routes, []network.Point{d.sites[link.Source], corner(), d.sites[link.Target]})
		if random.OneIn(5) {
			d.routes[i] = []network.Point{d.sites[link.Source], d.sites[link.Target]}
			continue
		}
		for _, p := range d.routes[i] {
			link.Route = append(link.Route, g.point(p.X, p.Y))
		}
	}
	return d
}

const testRadius, testClear = 0.23, 0.61

func randomSetQuestion(seed int, kind plan.FailureKind) (*network.Network, Options, drawn) {
	random := testnet.New(seed)
	net := random.Messy(8, 11)
	options := randomQuestion(random, net, kind, 4)
	for range random.Between(1, 5) {
		node := &net.Nodes[random.IntN(len(net.Nodes))]
		node.Groups = append(node.Groups, fmt.Sprint("feed", random.IntN(3)))
		if link := &net.Links[random.IntN(len(net.Links))]; random.OneIn(3) {
			link.Groups = append(link.Groups, node.Groups[0])
		}
	}
	g := ground{onGlobe: seed%2 == 0}
	switch kind {
	case plan.FailDigs:
		options.Reach = plan.Reach{Radius: g.distance(testRadius), Clear: g.distance(testClear)}
	case plan.FailDisasters:
		options.Radius = g.distance(testRadius)
	}
	return net, options, g.draw(random, net)
}

func TestSetsMatchExhaustiveSearch(t *testing.T) {
	for _, kind := range setKinds {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			for seed := range 100 {
				net, options, _ := randomSetQuestion(seed, kind)
				requireExact(t, fmt.Sprint("seed ", seed), net, options, mustSolve(t, net, options))
			}
		})
	}
}

func TestCBCAgreesOnSets(t *testing.T) {
	for _, kind := range setKinds {
		for seed := range 6 {
			net, options, _ := randomSetQuestion(seed, kind)
			want := mustSolve(t, net, options).Objective
			got, feasible := testnet.CBC(t, func(w io.Writer) error { return WriteLP(t.Context(), w, net, options) })
			if !feasible || math.Abs(got-want.Float64()) > 1e-6 {
				t.Fatalf("%s, seed %d: CBC finds %v, feasible %v; want %s", kind, seed, got, feasible, want)
			}
		}
	}
}

func distanceToRoute(p network.Point, route []network.Point) float64 {
	least := math.Inf(1)
	for i, b := range route[1:] {
		a := route[i]
		dx, dy := b.X-a.X, b.Y-a.Y
		along := min(1, max(0, ((p.X-a.X)*dx+(p.Y-a.Y)*dy)/max(dx*dx+dy*dy, 1)))
		least = min(least, math.Hypot(a.X+along*dx-p.X, a.Y+along*dy-p.Y))
	}
	return least
}

// hitsAt leaves a margin, since the square is only nearly flat on the globe.
func (d drawn) hitsAt(p network.Point, net *network.Network, kind plan.FailureKind) (hits uint64) {
	const margin = 0.02
	for _, site := range d.sites {
		if kind == plan.FailDigs && math.Hypot(site.X-p.X, site.Y-p.Y) < testClear+margin {
			return 0
		}
	}
	for i, link := range net.Links {
		canFail := kind == plan.FailDisasters || !link.Safe && link.Route != nil
		if canFail && distanceToRoute(p, d.routes[i]) < testRadius-margin {
			hits |= 1 << i
		}
	}
	return hits
}

func TestNoPointsOfAGridLoseMore(t *testing.T) {
	for _, kind := range []plan.FailureKind{plan.FailDigs, plan.FailDisasters} {
		for seed := range 40 {
			net, asked, d := randomSetQuestion(seed, kind)
			got := mustSolve(t, net, Options{Failures: 2, Fail: kind, Reach: asked.Reach})
			sets := map[uint64]bool{}
			const side = 90
			for i := range side * side {
				sets[d.hitsAt(network.Point{X: float64(i%side)/20 - 0.25, Y: float64(i/side)/20 - 0.25}, net, kind)] = true
			}
			for first := range sets {
				for second := range sets {
					lost := lossByDefinition(net, net.Links, func(i int) bool { return (first|second)>>i&1 == 1 })
					if lost.Cmp(*got.Bound) > 0 {
						t.Fatalf("%s, seed %d: links %b and %b lose %s, over the bound %s", kind, seed, first, second, lost, got.Bound)
					}
				}
			}
		}
	}
}

func TestTryDigsFindsWhatIsWorse(t *testing.T) {
	found := 0
	for seed := 0; seed < 120; seed += 2 { // on the globe
		net, options, _ := randomSetQuestion(seed, plan.FailLinks)
		options.TryDigs = true
		got := mustSolve(t, net, options)
		requireExact(t, fmt.Sprint("seed ", seed), net, options, got)
		options.Fail = plan.FailDigs
		digs := newOracle(net, options)
		want := digs.worst(options.Failures)
		worse := got.Assessment.WorseWithDigs
		if (worse != nil) != (want.Cmp(*got.Objective) > 0) {
			t.Fatalf("seed %d: links lose %s and digs %s, but got %+v", seed, got.Objective, want, worse)
		}
		if worse == nil {
			continue
		}
		found++
		if worse.Lost != want || digs.loss[digs.mask(namesOf(worse.Elements))] != want {
			t.Fatalf("seed %d: got %+v; want digs that lose %s", seed, worse, want)
		}
	}
	if found == 0 {
		t.Fatal("digs were never worse")
	}
}

func TestPlacesHaveATrueBoundWithNoTime(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	explained := 0
	for seed := range 30 {
		net, options, _ := randomSetQuestion(seed, plan.FailDisasters)
		got, err := Solve(ctx, net, options)
		if err != nil {
			t.Fatal(err)
		}
		if want := newOracle(net, options).worst(options.Failures); got.Bound.Cmp(want) < 0 || got.Objective.Cmp(want) > 0 {
			t.Fatalf("seed %d: %s of at most %s; the worst is %s", seed, got.Objective, got.Bound, want)
		}
		requireHolds(t, fmt.Sprint("seed ", seed), net, got)
		if strings.Contains(got.Reason, "still being sought") {
			explained++
		}
	}
	if explained == 0 {
		t.Error("no plan says why nothing was tried")
	}
}

func TestRingMethodsRefuseSets(t *testing.T) {
	for _, kind := range setKinds {
		for _, method := range []Method{DynamicProgram, Lagrangian} {
			_, options, _ := randomSetQuestion(1, kind)
			options.Method = method
			if err := options.Validate(); !strings.Contains(fmt.Sprint(err), "only; use auto") {
				t.Errorf("%s, %s: got %v", method, kind, err)
			}
		}
	}
}
