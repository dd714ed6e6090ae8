package routes

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// variant is a small question from node 0, with any of: several hubs, spreading, things that are
// down, groups of nodes and places.
type variant struct {
	net     *network.Network
	options Options
	ends    []int // per path
}

func randomVariant(seed int, diverse plan.FailureKind) variant {
	random := testnet.New(seed)
	net := random.Messy(6, 12)
	for len(net.Nodes) < 5 || len(net.Links) < 7 {
		net = random.Messy(6, 12)
	}
	net.Directed = random.OneIn(4)
	for i := range net.Nodes {
		node := &net.Nodes[i]
		node.Position = network.Some(network.Point{X: 100 * random.Float64(), Y: 100 * random.Float64()})
		if random.OneIn(3) {
			node.Groups = []string{[]string{"power", "hall"}[random.IntN(2)]}
		}
	}
	net.Links[0].Groups = []string{"power"}
	for i := range net.Links {
		link := &net.Links[i]
		if random.OneIn(8) {
			link.MaxPaths = network.Some(random.IntN(3))
		}
		if !random.OneIn(5) {
			link.Route = []network.Point{net.Nodes[link.Source].Position.Value, net.Nodes[link.Target].Position.Value}
		}
	}
	v := variant{net: net, options: Options{From: "n0", Diverse: diverse, Share: new([]int{1, 1, 1, 0, 2}[random.IntN(5)])}}
	options := &v.options
	options.Threads = 1
	options.Spread = random.OneIn(2)
	options.Strict = random.OneIn(4) && (*options.Share == 1 || *options.Share == 2 && !options.Spread)
	if risk.HasPlaces(diverse) {
		options.Reach = plan.Reach{Radius: &plan.Distance{Value: 3}, Clear: &plan.Distance{Value: 12}}
	}
	if random.OneIn(4) {
		options.DownNodes = []string{"n4"}
	}
	if random.OneIn(4) {
		options.DownLinks = []string{net.Links[1].ID}
	}
	paths := random.Between(2, 4)
	if random.OneIn(3) {
		options.To = "n1"
		options.Paths = paths
		v.ends = slices.Repeat([]int{1}, paths)
		return v
	}
	for range paths {
		hub := random.Between(1, 3)
		v.ends = append(v.ends, hub)
		options.ToEach = append(options.ToEach, net.Nodes[hub].ID)
	}
	return v
}

// walk is a simple path.
type walk struct{ links, nodes []int }

func (v variant) isDown(link network.Link) bool {
	return slices.Contains(v.options.DownLinks, link.ID) || len(v.options.DownNodes) > 0 && (link.Source == 4 || link.Target == 4)
}

func (v variant) walksByEnd() map[int][]walk {
	all := map[int][]walk{}
	var extend func(w walk)
	extend = func(w walk) {
		at := w.nodes[len(w.nodes)-1]
		all[at] = append(all[at], w)
		for i, link := range v.net.Links {
			next := link.Source + link.Target - at
			leaves := link.Source == at || link.Target == at && !v.net.Directed
			if leaves && !v.isDown(link) && !slices.Contains(w.nodes, next) {
				extend(walk{append(slices.Clip(w.links), i), append(slices.Clip(w.nodes), next)})
			}
		}
	}
	extend(walk{nodes: []int{0}})
	return all
}

// sets lists the risks as links. Places are taken from package risk, which has its own tests.
func (v variant) sets(t *testing.T) (sets [][]int) {
	t.Helper()
	if v.options.Diverse == plan.FailGroups {
		byName := map[string][]int{}
		for i, link := range v.net.Links {
			names := slices.Clone(link.Groups)
			for _, node := range []int{link.Source, link.Target} {
				if node != 0 && !slices.Contains(v.ends, node) {
					names = append(names, v.net.Nodes[node].Groups...)
				}
			}
			for _, name := range names {
				byName[name] = append(byName[name], i)
			}
		}
		for _, links := range byName {
			sets = append(sets, links)
		}
	}
	if !risk.HasPlaces(v.options.Diverse) {
		return sets
	}
	up := *v.net
	up.Links = nil
	var original []int
	for i, link := range v.net.Links {
		if !v.isDown(link) {
			up.Links = append(up.Links, link)
			original = append(original, i)
		}
	}
	model, err := risk.New(t.Context(), &up, v.options.Diverse, v.options.Reach)
	if err != nil {
		t.Fatal(err)
	}
	sets = make([][]int, model.Len())
	for i := range sets {
		for _, link := range model.At(i).Links {
			sets[i] = append(sets[i], original[link])
		}
	}
	return sets
}

// score is the most paths on a link if they are to be spread, the shared nodes or sets, and the shared cost in tenths.
type score [3]int64

func (v variant) score(chosen []walk, sets [][]int) (s score, allowed bool) {
	share := *v.options.Share
	pathsThat := func(has func(walk) bool) (count int) {
		for _, w := range chosen {
			if has(w) {
				count++
			}
		}
		return count
	}
	for i, link := range v.net.Links {
		load := pathsThat(func(w walk) bool { return slices.Contains(w.links, i) })
		if link.MaxPaths.Set && load > link.MaxPaths.Value || v.options.Strict && load > share {
			return s, false
		}
		if v.options.Spread {
			s[0] = max(s[0], int64(load))
		}
		if load > share {
			s[2] += link.Cost.Units(1)
		}
	}
	for node := 1; node < len(v.net.Nodes) && v.options.Diverse == plan.FailNodes; node++ {
		passing := pathsThat(func(w walk) bool { return slices.Contains(w.nodes[:len(w.nodes)-1], node) })
		if passing > 0 && pathsThat(func(w walk) bool { return slices.Contains(w.nodes, node) }) > share {
			s[1]++
		}
	}
	for _, set := range sets {
		inSet := func(link int) bool { return slices.Contains(set, link) }
		if pathsThat(func(w walk) bool { return slices.ContainsFunc(w.links, inSet) }) > share {
			s[1]++
		}
	}
	return s, !v.options.Strict || s[1] == 0
}

// extremes tries every choice of paths, and returns the least score, and paths with a greater one if there are any.
func (v variant) extremes(t *testing.T) (least *score, worse []walk) {
	t.Helper()
	walks := v.walksByEnd()
	sets := v.sets(t)
	var best []walk
	var choose func(chosen []walk)
	choose = func(chosen []walk) {
		s, allowed := v.score(chosen, sets)
		switch {
		case !allowed:
		case least != nil && worse != nil && slices.Compare(s[:], least[:]) >= 0:
		case len(chosen) < len(v.ends):
			for _, w := range walks[v.ends[len(chosen)]] {
				choose(append(slices.Clip(chosen), w))
			}
		case least == nil || slices.Compare(s[:], least[:]) < 0:
			least = &s
			worse = best
			best = chosen
		case s != *least:
			worse = chosen
		}
	}
	choose(nil)
	return least, worse
}

func TestVariantsMatchExhaustiveSearchAndVerifyAgrees(t *testing.T) {
	for _, diverse := range []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups, plan.FailDigs, plan.FailDisasters} {
		t.Run(string(diverse), func(t *testing.T) {
			t.Parallel()
			seeds := 800
			if risk.HasPlaces(diverse) {
				seeds = 200
			}
			sharing := 0
			for seed := range seeds {
				got, settled := checkVariant(t, seed, randomVariant(seed, diverse))
				if settled && got.Status == plan.Optimal && got.Objective.Sign() > 0 {
					sharing++
				}
			}
			if sharing < seeds/20 {
				t.Fatalf("only %d questions needed sharing and were confirmed", sharing)
			}
		})
	}
}

func checkVariant(t *testing.T, seed int, v variant) (got *plan.Plan, settled bool) {
	t.Helper()
	got, err := Solve(t.Context(), v.net, v.options)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	want, worse := v.extremes(t)
	if (want == nil) != (got.Status == plan.Infeasible) {
		t.Fatalf("seed %d: %s; want %v", seed, got.Status, want)
	}
	verdict, err := verify.Check(t.Context(), v.net, got, verify.Exhaustive)
	if err != nil || !verdict.Holds || verdict.Unchecked != "" && !risk.HasPlaces(v.options.Diverse) {
		t.Fatalf("seed %d: %+v, %v", seed, verdict, err)
	}
	// Where verify's survey leaves doubts it may not refute a false plan, but must not confirm it.
	settled = verdict.Unchecked == ""
	if want == nil {
		return got, settled
	}
	w := worthOf(got)
	if s := (score{int64(got.Routing.MostOnALink), w[0], w[1]}); s != *want || got.Status != plan.Optimal {
		t.Fatalf("seed %d: %s at %v; want %v", seed, got.Status, s, *want)
	}
	lies := []*plan.Plan{{Problem: plan.Routes, Parameters: got.Parameters, Status: plan.Infeasible}}
	if worse != nil {
		lie := &plan.Plan{Problem: plan.Routes, Parameters: got.Parameters, Status: plan.Optimal, Paths: make([][]string, len(worse))}
		for i, path := range worse {
			for _, link := range path.links {
				lie.Paths[i] = append(lie.Paths[i], v.net.Links[link].ID)
			}
		}
		lies = append(lies, lie)
	}
	if len(got.Routing.SharedPlaces) > 0 {
		lie := *got
		lie.Routing = new(*got.Routing)
		lie.Routing.SharedPlaces = lie.Routing.SharedPlaces[1:]
		lies = append(lies, &lie)
	}
	for _, lie := range lies {
		if verdict, err := verify.Check(t.Context(), v.net, lie, verify.Exhaustive); err != nil || verdict.Holds && (verdict.Unchecked == "" || !risk.HasPlaces(v.options.Diverse)) {
			t.Fatalf("seed %d: a false %s plan gives %+v, %v", seed, lie.Status, verdict, err)
		}
	}
	return got, settled
}

func TestThePapersMethodsSpread(t *testing.T) {
	for seed := range 400 {
		v := randomVariant(seed, plan.FailLinks)
		if v.options.To == "" || *v.options.Share == 0 {
			continue
		}
		v.options.Spread = true
		v.options.Strict = false
		v.options.Method = CutDP
		exact, _ := checkVariant(t, seed, v)
		v.options.Method = PrimalDual
		if got := mustSolve(t, seed, v.net, v.options); exact.Routing != nil && (got.Routing.MostOnALink != exact.Routing.MostOnALink || got.Bound.Cmp(*exact.Objective) > 0) {
			t.Fatalf("seed %d: %d on a link, and a bound of %s", seed, got.Routing.MostOnALink, got.Bound)
		}
	}
}

func TestWrongVariantsAreRefused(t *testing.T) {
	net := testnet.Grid(2)
	hubs := []string{"n1", "n2"}
	for want, options := range map[string]Options{
		"place of --to":     {To: "n1", ToEach: hubs},
		"leave out --paths": {Paths: 3, ToEach: hubs},
		"between two nodes": {ToEach: hubs, Method: CutDP},
		"start at":          {ToEach: []string{"n1", "n0"}},
		"is down":           {ToEach: hubs, DownNodes: []string{"n2"}},
		"not the mix":       {ToEach: hubs, Diverse: "links,nodes"},
		"needed for":        {ToEach: hubs, Diverse: plan.FailDisasters},
		"one of the three":  {ToEach: hubs, Diverse: plan.FailGroups, Spread: true, Strict: true, Share: new(2)},
		"cannot limit":      {To: "n1", Paths: 2, Spread: true, Method: Sublinear},
	} {
		options.From = "n0"
		if _, err := Solve(t.Context(), net, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q; got %v", want, err)
		}
	}
	err := WriteLP(t.Context(), io.Discard, net, Options{From: "n0", ToEach: hubs})
	if _, refused := errors.AsType[*plan.OptionError](err); !refused {
		t.Errorf("the flow model for two hubs: %v", err)
	}
}
