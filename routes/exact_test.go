package routes

import (
	"context"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// worth is the shared nodes or groups, the cost of shared links, and the paths' total cost, in tenths.
type worth [3]int64

// simplePath has its links, and its nodes or groups where those count.
type simplePath struct{ links, others []int }

func simplePaths(net *network.Network, options Options) (all []simplePath) {
	_, members := net.Groups()
	var walk func(links, nodes []int)
	walk = func(links, nodes []int) {
		if at := nodes[len(nodes)-1]; at != 1 {
			for i, link := range net.Links {
				if next := link.Source + link.Target - at; (link.Source == at || link.Target == at && !net.Directed) && !slices.Contains(nodes, next) {
					walk(append(slices.Clip(links), i), append(slices.Clip(nodes), next))
				}
			}
			return
		}
		var groups []int
		for group, held := range members {
			if slices.ContainsFunc(links, func(l int) bool { return slices.Contains(held, l) }) {
				groups = append(groups, group)
			}
		}
		all = append(all, simplePath{links, map[plan.FailureKind][]int{plan.FailNodes: nodes[1 : len(nodes)-1], plan.FailGroups: groups}[options.Diverse]})
	}
	walk(nil, []int{0})
	return all
}

// best tries every multiset of simple paths from n0 to n1. allowed, if not nil, lists the only links that may be shared.
func best(net *network.Network, options Options, allowed []string) (least worth, found bool) {
	all, price := simplePaths(net, options), int64(1)
	if allowed != nil {
		price = 0
	}
	var choose func(first, left int, links, others [32]int, so worth)
	choose = func(first, left int, links, others [32]int, so worth) {
		if found && slices.Compare(so[:], least[:]) >= 0 {
			return
		}
		if left == 0 {
			least, found = so, true
			return
		}
		for i := first; i < len(all); i++ {
			links, others, next, fits := links, others, so, true
			for _, l := range all[i].links {
				link := net.Links[l]
				if links[l]++; links[l] == *options.Share+1 {
					next[1] += price * link.Cost.Units(1)
					fits = fits && !options.Strict && (allowed == nil || slices.Contains(allowed, link.ID))
				}
				next[2], fits = next[2]+link.Cost.Units(1), fits && (!link.MaxPaths.Set || links[l] <= link.MaxPaths.Value)
			}
			for _, other := range all[i].others {
				if others[other]++; others[other] == *options.Share+1 {
					next[0], fits = next[0]+1, fits && !options.Strict
				}
			}
			if fits {
				choose(i, left-1, links, others, next)
			}
		}
	}
	choose(0, options.Paths, [32]int{}, [32]int{}, worth{})
	return least, found
}

func randomQuestion(seed int, diverse plan.FailureKind) (*network.Network, Options) {
	random := testnet.New(seed)
	net := random.Messy(8, 14+4*(seed%2))
	for len(net.Nodes) < 4 {
		net = random.Messy(8, 14)
	}
	net.Directed = seed%2 == 1
	for i := 0; i < len(net.Links) && seed%3 == 0; i++ {
		if random.OneIn(3) {
			net.Links[i].MaxPaths = network.Some(random.IntN(4))
		}
	}
	share := []int{1, 1, 1, 0, 2}[seed%5]
	return net, Options{Paths: random.Between(1, 4) + share/2, Share: &share, Diverse: diverse, Limits: plan.Limits{Threads: random.Between(1, 2)}}
}

func mustSolve(t *testing.T, seed int, net *network.Network, options Options) *plan.Plan {
	t.Helper()
	options.From, options.To = "n0", "n1"
	got, err := Solve(t.Context(), net, options)
	if err != nil {
		t.Fatalf("seed %d, %+v: %v", seed, options, err)
	}
	if verdict, err := verify.Check(t.Context(), net, got, verify.PlanOnly); err != nil || !verdict.Holds {
		t.Fatalf("seed %d, %+v: verify: %s, %v", seed, options, verdict.Reason, err)
	}
	enteredFrom := map[string]string{}
	for i, path := range got.Paths {
		for j, link := range path {
			from := got.Routing.Paths[i].Nodes[j]
			if earlier, used := enteredFrom[link]; used && earlier != from && options.Diverse != plan.FailGroups {
				t.Fatalf("seed %d: %s is crossed both ways", seed, link)
			}
			enteredFrom[link] = from
		}
	}
	return got
}

func worthOf(p *plan.Plan) (w worth) {
	if w[1] = p.Objective.Units(1); p.SharedCost != nil {
		w[0], w[1] = p.Objective.Units(0), p.SharedCost.Units(1)
	}
	for _, path := range p.Routing.Paths {
		w[2] += path.Cost.Units(1)
	}
	return w
}

func requireOptimal(t *testing.T, seed int, net *network.Network, options Options) *plan.Plan {
	t.Helper()
	got := mustSolve(t, seed, net, options)
	want, feasible := best(net, options, nil)
	if !feasible && got.Status == plan.Infeasible {
		return got
	}
	if got.Status != plan.Optimal || !feasible || [2]int64(want[:2]) != [2]int64{worthOf(got)[0], worthOf(got)[1]} {
		t.Fatalf("seed %d, %+v: %s, %s and %s; want %v, feasible %v", seed, options, got.Status, got.Objective, got.SharedCost, want, feasible)
	}
	return got
}

func TestEveryKindOfDiversityMatchesExhaustiveSearch(t *testing.T) {
	for _, diverse := range []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups} {
		t.Run(string(diverse), func(t *testing.T) {
			t.Parallel()
			sharing := 0
			for seed := range 2000 {
				net, options := randomQuestion(seed, diverse)
				options.Strict = seed%7 == 0 && *options.Share > 0
				if got := requireOptimal(t, seed, net, options); got.Status == plan.Optimal && got.Objective.Sign() > 0 {
					sharing++
				}
			}
			if sharing < 300 {
				t.Fatalf("only %d questions needed sharing", sharing)
			}
		})
	}
}

func TestPathsAreTheCheapestForWhatIsSharedAndEachLinkHasItsCut(t *testing.T) {
	t.Parallel()
	for seed := range 1500 {
		net, options := randomQuestion(seed, plan.FailLinks)
		got, shared := mustSolve(t, seed, net, options), []string{}
		if got.Status == plan.Infeasible {
			continue
		}
		for _, link := range got.Routing.SharedLinks {
			if shared = append(shared, link.ID); link.Cut == nil || !slices.Contains(link.Cut.Links, link.ID) {
				t.Fatalf("seed %d: %s has the cut %v", seed, link.ID, link.Cut)
			}
		}
		if want, _ := best(net, options, shared); worthOf(got)[2] != want[2] {
			t.Fatalf("seed %d: the paths cost %d; want %d", seed, worthOf(got)[2], want[2])
		}
	}
}

func TestThePapersMethodsAgainstExhaustiveSearch(t *testing.T) {
	t.Parallel()
	for seed := range 2000 {
		net, options := randomQuestion(seed, plan.FailLinks)
		if options.Method = CutDP; *options.Share > 0 {
			requireOptimal(t, seed, net, options)
		}
		if options.Method = PrimalDual; seed%4 < 2 && *options.Share > 0 {
			options.Method = Sublinear
			for i := range net.Links {
				net.Links[i].Cost, net.Links[i].MaxPaths.Set = network.NewAmount(1, 0), false
			}
		}
		got := mustSolve(t, seed, net, options)
		want, feasible := best(net, options, nil)
		if ratio := int64(options.Paths / (*options.Share + 1)); feasible != (got.Status != plan.Infeasible) ||
			feasible && (got.Bound.Units(1) > want[1] || got.Objective.Units(1) > ratio*want[1]) {
			t.Fatalf("seed %d, %s: %s with a bound of %s; the optimum is %d tenths", seed, options.Method, got.Objective, got.Bound, want[1])
		}
	}
}

func meshQuestion(seed int) (*network.Network, Options) {
	random := testnet.New(seed)
	net := random.Mesh(8, 7)
	net.Nodes[1].ID, net.Nodes[45].ID = net.Nodes[45].ID, net.Nodes[1].ID
	random.Decorate(net)
	for i := 0; i < len(net.Links) && seed%2 == 0; i++ {
		net.Links[i].MaxPaths = network.Some(random.Between(3, 7))
	}
	return net, Options{From: "n0", To: "n1", Paths: random.Between(3, 5), Share: new(seed % 3)}
}

func TestCBCReachesTheSameOptimum(t *testing.T) {
	t.Parallel()
	for seed := range 40 {
		net, options := meshQuestion(seed)
		got := mustSolve(t, seed, net, options)
		testnet.RequireCBCAgrees(t, seed, got, func(w io.Writer) error { return WriteLP(t.Context(), w, net, options) })
	}
}

// Sharing a group that holds all of a node's links is sharing the node, so two searches must agree.
func TestGroupsAgreeWithNodes(t *testing.T) {
	t.Parallel()
	for seed := range 30 {
		net, options := meshQuestion(seed)
		options.Paths, options.Share = 2+seed%2, new(1)
		for i := range net.Links {
			link := &net.Links[i]
			link.Groups = slices.DeleteFunc([]string{net.Nodes[link.Source].ID, net.Nodes[link.Target].ID}, func(id string) bool { return id == "n0" || id == "n1" })
		}
		options.Diverse = plan.FailNodes
		want := worthOf(mustSolve(t, seed, net, options))
		options.Diverse = plan.FailGroups
		if got := worthOf(mustSolve(t, seed, net, options)); got[0] != want[0] || got[1] != want[1] {
			t.Fatalf("seed %d: groups give %v, and nodes %v", seed, got, want)
		}
	}
}

func TestBoundsAreTrueWheneverTheSearchStops(t *testing.T) {
	stopped := 0
	for seed := range 24 {
		net, options := meshQuestion(seed)
		options.Paths, options.Diverse = 3, []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups}[seed/3%3]
		want := mustSolve(t, seed, net, options)
		if options.Diverse == plan.FailLinks && *options.Share > 0 {
			options.Method = CutDP
		}
		for got := range testnet.StoppedEarly(t, want.Seconds, 2, func(ctx context.Context) (*plan.Plan, error) { return Solve(ctx, net, options) }) {
			if verdict, _ := verify.Check(t.Context(), net, got, verify.PlanOnly); !verdict.Holds || got.Bound.Cmp(*want.Objective) > 0 ||
				got.SharedCost != nil && got.SharedCostBound.Cmp(*want.SharedCost) > 0 {
				t.Fatalf("seed %d: %q, bound %s; the optimum is %s", seed, verdict.Reason, got.Bound, want.Objective)
			}
			if got.Status == plan.Feasible {
				stopped++
			}
		}
	}
	if stopped == 0 {
		t.Fatal("no search was stopped early")
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, side := range []int{10, 32, 100} {
		net := testnet.New(1).Mesh(side, side)
		testnet.New(1).Decorate(net)
		for _, diverse := range []plan.FailureKind{plan.FailLinks, plan.FailNodes} {
			b.Run(fmt.Sprintf("%d/%s", side*side, diverse), func(b *testing.B) {
				for b.Loop() {
					got, err := Solve(b.Context(), net, Options{From: "n0", To: net.Nodes[side*side-1].ID, Paths: 4, Diverse: diverse})
					if err != nil || got.Status != plan.Optimal {
						b.Fatal(got, err)
					}
				}
			})
		}
	}
}
