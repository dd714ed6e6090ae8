package build_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

const twoLinks = "source,target\na,b\nb,c\n"

func costs(net *network.Network) string {
	return net.CostBasis + ": " + readtest.Joined(net.Links, func(link network.Link) string { return link.Cost.String() + readtest.Attributes(link.Attributes) })
}

// chainWith is the chain a-b-c with more columns.
func chainWith(columns, first, second string) string {
	return "source,target," + columns + "\na,b," + first + "\nb,c," + second
}

func TestCostRule(t *testing.T) {
	const meridian = "id,lon,lat\na,0,0\nb,0,1\nc,0,3"
	all := chainWith("Cost,weight,length,capacity", "1,2,3,4", "0,6,7,8")
	readtest.CheckReadings(t, costs, []readtest.Reading{
		{"cost", readtest.Input{Net: all}, `the file's "Cost": 1{weight=2} 0{weight=6}`, nil},
		{"weight", readtest.Input{Net: chainWith("weight,length", "1,2", "3,4")}, `the file's "weight": 1 3`, nil},
		{"length", readtest.Input{Net: chainWith("dist", "1.5", "2"), Nodes: meridian}, "length: 1.5 2", nil},
		{"great circle", readtest.Input{Net: twoLinks, Nodes: meridian}, "great-circle km: 111.195 222.39", nil},
		{"a node has no position", readtest.Input{Net: twoLinks, Nodes: "id,lon,lat\na,0,0\nb,0,1\nc,,"}, "1 a link: 1 1", nil},
		{"plane", readtest.Input{Net: twoLinks, Nodes: "id,x,y\na,0,0\nb,0,1\nc,0,3"}, "1 a link: 1 1", nil},
		{
			"some lengths", readtest.Input{Net: chainWith("length", "130", ""), Nodes: meridian}, "length, else great-circle km: 130 222.39",
			[]string{"net:3: great-circle km stand in as the cost of 1 link with no length"},
		},
		{"empty column", readtest.Input{Net: chainWith("cost,length", ",1", ",2")}, "length: 1 2", []string{"net: the field for cost is empty on every link"}},
		{"option attribute", readtest.Input{Net: all, Cost: "WEIGHT"}, `the file's "weight": 2{Cost=1} 6{Cost=0}`, nil},
		{"option model field", readtest.Input{Net: chainWith("capacity", "4", "8"), Cost: "capacity"}, `the file's "capacity": 4 8`, nil},
		{"option length", readtest.Input{Net: chainWith("cost,length", "1,2", ",4"), Cost: "length"}, "length: 2{cost=1} 4", nil},
		{"option length by position", readtest.Input{Net: twoLinks, Nodes: meridian, Cost: "length"}, "great-circle km: 111.195 222.39", nil},
		{"option hops", readtest.Input{Net: chainWith("cost", "n/a", ""), Cost: "hops"}, "1 a link: 1{cost=n/a} 1", nil},
	})
}

func TestBadCosts(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: chainWith("cost", "1", "")}, `net:3: link "2" has no "cost", though other links do; fill it in, or use --cost length or --cost hops`},
		{readtest.Input{Net: chainWith("cost,weight", ",1", "2,")}, `net:2: link "1" has no "cost"`},
		{readtest.Input{Net: chainWith("cost", "1", "-2")}, `net:3: "cost" is "-2", which is negative`},
		{readtest.Input{Net: chainWith("cost", `"1,200"`, "2")}, `net:2: in "cost", "1,200" is not a number; write it like 1234.5`},
		{readtest.Input{Net: chainWith("length", "1", "")}, `net:3: link "2" has no length to use as its cost; fill it in`},
		{readtest.Input{Net: twoLinks, Cost: "length"}, `net:2: link "1" has no length`},
		{readtest.Input{Net: chainWith("price,type", "1,x", "2,y"), Cost: "prize"}, `net: no link has a value for "prize"; use --cost with one of "hops", "length", "price"`},
		{readtest.Input{Net: chainWith("cost", "9e17", "9e17")}, "net: the costs add up to more than 18 digits; use a larger unit"},
		{readtest.Input{Net: twoLinks, Demands: chainWith("demand", "9e17", "9e17")}, "demands: the demands add up to more than 18 digits"},
	})
}

func TestOnlyNoiseIsRounded(t *testing.T) {
	firstTwo := func(net *network.Network) string {
		return net.Links[0].Cost.String() + " " + net.Links[1].Cost.String()
	}
	two := func(first, second string) readtest.Input {
		return readtest.Input{Net: chainWith("cost", first, second)}
	}
	rounded := []string{"net: the costs have up to "}
	readtest.CheckReadings(t, firstTwo, []readtest.Reading{
		{"15 digits", two("9999999999999.99", "0.01"), "9999999999999.99 0.01", nil},
		{"whole numbers", two("123456789012345678", "1"), "123456789012345678 1", nil},
		{"two places stay", two("123456789012345.67", "1"), "123456789012345.67 1", nil},
		{"small and short", two("0.000000000000000001", "0.000123"), "0.000000000000000001 0.000123", nil},
		{"noise", two("0.30000000000000004", "1200"), "0.3 1200", []string{
			"net: the costs have up to 17 decimal places, too many to add up exactly, and were rounded to 8",
		}},
		{"12 digits", two("123.45678901234567", "0.1"), "123.456789012 0.1", rounded},
		{"12 digits below 1", two("0.012345678901234567", "0"), "0.0123456789012 0", rounded},
		{"no fewer than two places", two("1234567890123.456", "0.004"), "1234567890123.46 0", rounded},
		{"unless the total needs it", two("50000000000000000.26", "1"), "50000000000000000.3 1", rounded},
		{
			"short numbers with a long total", readtest.Input{Net: "source,target,cost\n" + strings.Repeat("a,b,999999999999.123\n", 1001)},
			"999999999999.12 999999999999.12", rounded,
		},
	})
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{{
		"demands", readtest.Input{Net: chainWith("demand", "0.7999999999999999", "5")}, "a b c |  | a>b=0.8 b>c=5", []string{"net: the demands have up to 16"},
	}})
}
