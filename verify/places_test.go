package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/protect"
	"github.com/backhoe/backhoe/verify"
)

func metres(value float64) *plan.Distance { return &plan.Distance{Value: value, InMetres: true} }

// randomMap has routes on a lattice, so that they overlap, touch and cross. By turns it lies on a
// plane, in a town across the antimeridian, in the Arctic, and over a continent.
func randomMap(seed int) (*network.Network, plan.Reach) {
	random := testnet.New(seed)
	region := []struct{ x, y, cell, unit float64 }{{0, 0, 1, 1}, {179.98, -17, 0.005, 550}, {170, 80, 1, 40e3}, {-20, 10, 6, 600e3}}[seed%4]
	net := testnet.Nodes(random.Between(3, 6))
	net.Geographic = seed%4 > 0
	somewhere := func() network.Point {
		x := region.x + region.cell*float64(random.IntN(9))
		if net.Geographic {
			x = math.Remainder(x, 360)
		}
		return network.Point{X: x, Y: region.y + region.cell*float64(random.IntN(9))}
	}
	for v := range net.Nodes {
		net.Nodes[v].Position = network.Some(somewhere())
	}
	for i := range random.Between(5, 10) {
		testnet.Join(net, i%len(net.Nodes), random.IntN(len(net.Nodes)))
		link := &net.Links[i]
		link.Cost = whole(random.IntN(9))
		link.Safe = random.OneIn(8)
		if i == 0 || !random.OneIn(4) {
			link.Route = []network.Point{net.Nodes[link.Source].Position.Value, somewhere(), net.Nodes[link.Target].Position.Value}
		}
	}
	radius := region.unit * []float64{0.05, 0.5, 0.83}[random.IntN(3)]
	return net, plan.Reach{
		Radius: &plan.Distance{Value: radius, InMetres: net.Geographic},
		Clear:  &plan.Distance{Value: region.unit * []float64{0.3, 1, 1.7}[random.IntN(3)], InMetres: net.Geographic},
	}
}

// solveAll returns the plans of the three questions, without those that a solver refuses.
func solveAll(t *testing.T, net *network.Network, kind plan.FailureKind, failures int, reach plan.Reach) (plans []*plan.Plan) {
	t.Helper()
	ctx, limits := t.Context(), plan.Limits{Threads: 1}
	keep := func(p *plan.Plan, err error) {
		if err == nil {
			plans = append(plans, p)
		}
	}
	keep(assess.Solve(ctx, net, assess.Options{Failures: failures, Fail: kind, Reach: reach, Top: 3, Limits: limits}))
	keep(design.Solve(ctx, net, design.Options{Failures: failures, Fail: kind, Reach: reach, Limits: limits}))
	keep(protect.Solve(ctx, net, protect.Options{From: "n0", To: "n1", Failures: failures, Fail: kind, Reach: reach, Limits: limits}))
	return plans
}

func check(t *testing.T, net *network.Network, p *plan.Plan, effort verify.Effort) verify.Verdict {
	t.Helper()
	verdict, err := verify.Check(t.Context(), net, p, effort)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

func TestTruePlansWithPlacesHold(t *testing.T) {
	const seeds = 16
	checked := 0
	for seed := range seeds {
		net, reach := randomMap(seed)
		kind := []plan.FailureKind{plan.FailDigs, plan.FailDisasters}[seed/4%2]
		if kind == plan.FailDisasters && seed%3 == 0 {
			reach.Clear = nil
		}
		for _, p := range solveAll(t, net, kind, 1+seed/8%2, reach) {
			checked++
			if got := check(t, net, p, verify.Affordable); !got.Holds {
				t.Errorf("seed %d, %s: %+v", seed, p.Problem, got)
			}
		}
	}
	if checked < 2*seeds {
		t.Errorf("only %d plans were made", checked)
	}
}

func TestPlansForLinksAreRefutedWhereDigsAreWorse(t *testing.T) {
	refuted := 0
	for seed := range 20 {
		net, reach := randomMap(seed)
		truths := solveAll(t, net, plan.FailDigs, 1, reach)
		for i, p := range solveAll(t, net, plan.FailLinks, 1, plan.Reach{})[:len(truths)] {
			truth := truths[i]
			if p.Status == plan.Infeasible || truth.Status != plan.Infeasible && *truth.Objective == *p.Objective {
				continue
			}
			p.Parameters = truth.Parameters
			p.Assessment = nil
			p.Protection = nil
			got := check(t, net, p, verify.Affordable)
			switch {
			case got.Holds && !strings.Contains(got.Unchecked, "attacked"):
				t.Errorf("seed %d, %s: a false plan is called true: %+v", seed, p.Problem, got)
			case got.Holds:
				t.Errorf("seed %d, %s: the attack missed", seed, p.Problem)
			case got.Counterexample == nil || len(got.Counterexample.Places) == 0:
				t.Errorf("seed %d, %s: no place is named: %+v", seed, p.Problem, got)
			default:
				refuted++
				dig := &plan.Plan{Problem: plan.Assess, Parameters: plan.Parameters{Failures: new(1), Fail: plan.FailDigs, Reach: reach}, Elements: *got.Counterexample}
				if again := check(t, net, dig, verify.PlanOnly); !again.Holds {
					t.Errorf("seed %d: the counterexample is no dig: %+v", seed, again)
				}
			}
		}
	}
	if refuted < 5 {
		t.Errorf("only %d plans were false", refuted)
	}
}

func TestGroupsOfNodesAndMixesAreJudgedAsTheSolversProve(t *testing.T) {
	for seed := range 200 {
		random := testnet.New(seed)
		net, _ := randomMap(seed)
		for _, group := range []string{"a", "a", "b", "b", "c"} {
			groups := &net.Links[random.IntN(len(net.Links))].Groups
			if random.OneIn(2) {
				groups = &net.Nodes[random.IntN(len(net.Nodes))].Groups
			}
			*groups = []string{group}
		}
		kind := []plan.FailureKind{"groups", "links,nodes", "nodes,groups", "links,groups", "links,nodes,groups"}[seed%5]
		plans := solveAll(t, net, kind, 1+seed%2, plan.Reach{})
		if len(plans) != 3 {
			t.Fatalf("seed %d: %d plans", seed, len(plans))
		}
		for _, p := range plans {
			if got := check(t, net, p, verify.Affordable); !got.Holds || got.Unchecked != "" {
				t.Errorf("seed %d, %s: %+v", seed, p.Problem, got)
			}
			opposite := &plan.Plan{Problem: p.Problem, Parameters: p.Parameters, Status: plan.Infeasible}
			if p.Status == plan.Infeasible {
				opposite.Status = plan.Feasible
				for i := range net.Links {
					opposite.Links = append(opposite.Links, net.Links[i].ID)
				}
			}
			if check(t, net, opposite, verify.Affordable).Holds {
				t.Errorf("seed %d, %s: the opposite of %s holds", seed, p.Problem, p.Status)
			}
		}
	}
}

func TestAPlaceIsMeasuredToMillimetres(t *testing.T) {
	const metresPerDegree = 6_371_008.8 * math.Pi / 180
	for name, c := range map[string]struct {
		from, to, place network.Point
		isDrawn         bool
		degreesAway     float64
	}{
		"across the antimeridian":    {network.Point{X: 179}, network.Point{X: -179}, network.Point{X: -180, Y: 0.001}, true, 0.001},
		"a route keeps its latitude": {network.Point{X: -60, Y: 80}, network.Point{X: 60, Y: 80}, network.Point{X: 7, Y: 84.5}, true, 4.5},
		"from the pole":              {network.Point{X: -60, Y: 89}, network.Point{X: 60, Y: 89}, network.Point{Y: 90}, true, 1},
		"a great circle over a pole": {network.Point{X: -90, Y: 80}, network.Point{X: 90, Y: 80}, network.Point{Y: 85.5}, false, 4.5},
	} {
		net := testnet.Nodes(2)
		net.Geographic = true
		net.Nodes[0].Position = network.Some(c.from)
		net.Nodes[1].Position = network.Some(c.to)
		testnet.Join(net, 0, 1)
		if c.isDrawn {
			net.Links[0].Route = []network.Point{c.from, c.to}
		}
		p := &plan.Plan{Problem: plan.Assess, Parameters: plan.Parameters{Failures: new(1), Fail: plan.FailDisasters}}
		p.Places = []plan.Place{{Lon: &c.place.X, Lat: &c.place.Y, Links: []string{"e0"}}}
		for short, want := range map[float64]bool{0.001: true, 0.003: false} {
			p.Parameters.Radius = metres(c.degreesAway*metresPerDegree - short)
			if got := check(t, net, p, verify.PlanOnly); got.Holds != want {
				t.Errorf("%s, %v m short: %+v", name, short, got)
			}
		}
	}
}

// crossedPair is two links between two nodes, whose routes cross once.
func crossedPair(isGlobe bool) *network.Network {
	net := testnet.Nodes(2)
	net.Geographic = isGlobe
	net.Nodes[0].Position = network.Some(network.Point{})
	net.Nodes[1].Position = network.Some(network.Point{X: 3})
	for i, side := range []float64{1, -1} {
		testnet.Join(net, 0, 1)
		net.Links[i].Cost = whole(1)
		net.Links[i].Route = []network.Point{{}, {X: 1, Y: side}, {X: 2, Y: -side}, {X: 3}}
	}
	return net
}

func TestADearDesignIsRefutedUnderDigs(t *testing.T) {
	net := crossedPair(true)
	testnet.Join(net, 0, 1)
	net.Links[2].Cost = whole(5)
	p := &plan.Plan{Problem: plan.Design, Status: plan.Optimal, Parameters: plan.Parameters{Failures: new(1), Fail: plan.FailDigs}}
	p.Links = []string{"e0", "e1", "e2"}
	if got := check(t, net, p, verify.Affordable); got.Holds || got.Better == nil || len(got.Better.Links) != 2 {
		t.Errorf("all three links: %+v", got)
	}
	p.Links = []string{"e0", "e2"}
	if got := check(t, net, p, verify.Affordable); !got.Holds || got.Unchecked != "" {
		t.Errorf("one route and the dear link: %+v", got)
	}
}

func TestALinkFailsAloneOnlyWhereNoDisasterReaches(t *testing.T) {
	p := &plan.Plan{Problem: plan.Assess, Parameters: plan.Parameters{Failures: new(1), Fail: plan.FailDisasters}}
	p.Links = []string{"e0"}
	for zone, want := range map[float64]bool{10e3: false, 400e3: true} {
		p.Parameters.Reach = plan.Reach{Radius: metres(5e3), Clear: metres(zone)}
		if got := check(t, crossedPair(true), p, verify.Affordable); got.Holds != want || got.Unchecked != "" {
			t.Errorf("clear by %v m: %+v", zone, got)
		}
	}
}
