package netfile_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func readText(t *testing.T, text string, options netfile.Options) *network.Network {
	t.Helper()
	file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(text)}}, "net", options)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return file.Network
}

func convert(t *testing.T, net *network.Network, form netfile.Output) string {
	t.Helper()
	var text strings.Builder
	if err := netfile.Write(&text, net, form); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// mergedEveryWay returns the rows as arcs, which Apply merges, as merged by the reader, and as that written and read again.
func mergedEveryWay(t *testing.T, rows string) map[string]*network.Network {
	t.Helper()
	merged := readText(t, rows, netfile.Options{MergeOpposite: true})
	ways := map[string]*network.Network{"directed": readText(t, rows, netfile.Options{Directed: true}), "merged": merged}
	for _, form := range []netfile.Output{netfile.LinkTable, netfile.NodeLink, netfile.GraphML, netfile.GeoJSON} {
		ways[string(form)] = readText(t, convert(t, merged, form), netfile.Options{})
	}
	ways["merged twice"] = readText(t, convert(t, merged, netfile.LinkTable), netfile.Options{MergeOpposite: true})
	return ways
}

// vulnerableIDs has both ids of each vulnerable link, or is nil if the parameters are refused.
func vulnerableIDs(net *network.Network, asked plan.Parameters) (ids []string) {
	net, err := asked.Apply(plan.Assess, net)
	if err != nil {
		return nil
	}
	for _, link := range net.Links {
		if !link.Safe {
			ids = append(ids, link.ID, link.ReverseID)
		}
	}
	return ids
}

func TestAMergedLinkIsVulnerableIfEitherRowIs(t *testing.T) {
	conditions := strings.Fields(`type=sea Type!=sea type!=land depth>1 depth<2 depth!=1 cost<2 cost=2 cost!=2 length<2 dist!=2 capacity>1
		capacity=10G capacity!=1 existing=true existing!=false groups=duct groups!=duct groups=a|b groups!=a id=1b id!=1a`)
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	for range 60 {
		rows := "id,source,target,type,depth,cost,length,capacity,existing,groups\n"
		for _, row := range []string{"1a,s,t", "2a,t,u", "1b,t,s", "2b,u,t"} {
			rows += strings.Join([]string{
				row, pick("", "land", "sea"), pick("", "1", "2"), pick("1", "2"), pick("", "1", "2"),
				pick("", "1", "2", "1", "2", "10G"), pick("yes", "no"), pick("", "duct", "a|duct", `a\|b`),
			}, ",") + "\n"
		}
		apart := readText(t, rows, netfile.Options{})
		ways := mergedEveryWay(t, rows)
		for _, condition := range conditions {
			asked := plan.Parameters{VulnerableIf: condition}
			vulnerableRows := vulnerableIDs(apart, asked)
			var want []string
			for _, pair := range [][]string{{"1a", "1b"}, {"2a", "2b"}} {
				if slices.Contains(vulnerableRows, pair[0]) || slices.Contains(vulnerableRows, pair[1]) {
					want = append(want, pair...)
				}
			}
			for way, net := range ways {
				if got := vulnerableIDs(net, asked); !slices.Equal(got, want) {
					t.Fatalf("%s, %s: got %q, want %q\n%s", way, condition, got, want, rows)
				}
			}
		}
	}
}

func TestOptionsOnMergedLinks(t *testing.T) {
	const rows = "id,source,target,existing,vulnerable\na,s,t,yes,no\nb,t,s,no,yes\nc,t,u,yes,yes\nd,u,t,yes,no\n"
	for way, net := range mergedEveryWay(t, rows) {
		for _, test := range []struct {
			asked plan.Parameters
			want  string
		}{
			{plan.Parameters{}, "a b c d"},
			{plan.Parameters{OnlyExisting: true}, "c d"},
			{plan.Parameters{Safe: []string{"a"}}, "c d"},
			{plan.Parameters{Safe: []string{"b"}}, "c d"},
		} {
			if got := strings.Join(vulnerableIDs(net, test.asked), " "); got != test.want {
				t.Errorf("%s, %+v: got %s, want %s", way, test.asked, got, test.want)
			}
		}
		for _, id := range []string{"c", "d"} {
			got, err := assess.Solve(t.Context(), net, assess.Options{DownLinks: []string{id}})
			if err != nil || got.Objective.String() != "2" {
				t.Errorf("%s, with %s down: got %+v, %v", way, id, got, err)
			}
		}
	}
}

func TestAMergedLinkHasTheLargerOfAnyCost(t *testing.T) {
	const rows = "source,target,cost,length,toll\ns,t,1,30,5\nt,s,2,20,7\n"
	converted := convert(t, readText(t, rows, netfile.Options{MergeOpposite: true}), netfile.LinkTable)
	for option, want := range map[string]string{"": "2", "length": "30", "toll": "7", "hops": "1"} {
		for way, net := range map[string]*network.Network{
			"directed":  readText(t, rows, netfile.Options{Cost: option, Directed: true}).MergeOpposite(),
			"merged":    readText(t, rows, netfile.Options{Cost: option, MergeOpposite: true}),
			"converted": readText(t, converted, netfile.Options{Cost: option}),
		} {
			if len(net.Links) != 1 || net.Links[0].Cost.String() != want {
				t.Errorf("%s, --cost %q: got %+v, want the cost %s", way, option, net.Links, want)
			}
		}
	}
}
