package netfile_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/network"
)

func costs(net *network.Network) string {
	return net.CostBasis + ": " + joined(net.Links, func(link network.Link) string { return link.Cost.String() + attributes(link.Attributes) })
}

// chainWith is the chain a-b-c with more columns.
func chainWith(columns, first, second string) string {
	return "source,target," + columns + "\na,b," + first + "\nb,c," + second
}

func TestCostRule(t *testing.T) {
	const meridian = "id,lon,lat\na,0,0\nb,0,1\nc,0,3"
	all := chainWith("Cost,weight,length,capacity", "1,2,3,4", "0,6,7,8")
	checkReadings(t, costs, []reading{
		{"cost", input{net: all}, `the file's "Cost": 1{weight=2} 0{weight=6}`, nil},
		{"weight", input{net: chainWith("weight,length", "1,2", "3,4")}, `the file's "weight": 1 3`, nil},
		{"length", input{net: chainWith("dist", "1.5", "2"), nodes: meridian}, "length: 1.5 2", nil},
		{"great circle", input{net: chain, nodes: meridian}, "great-circle km: 111.195 222.39", nil},
		{"a node has no position", input{net: chain, nodes: "id,lon,lat\na,0,0\nb,0,1\nc,,"}, "1 a link: 1 1", nil},
		{"plane", input{net: chain, nodes: "id,x,y\na,0,0\nb,0,1\nc,0,3"}, "1 a link: 1 1", nil},
		{
			"some lengths", input{net: chainWith("length", "130", ""), nodes: meridian}, "length, else great-circle km: 130 222.39",
			[]string{"net:3: great-circle km stand in as the cost of 1 link with no length"},
		},
		{"empty column", input{net: chainWith("cost,length", ",1", ",2")}, "length: 1 2", []string{"net: the field for cost is empty on every link"}},
		{"option attribute", input{net: all, cost: "WEIGHT"}, `the file's "weight": 2{Cost=1} 6{Cost=0}`, nil},
		{"option model field", input{net: chainWith("capacity", "4", "8"), cost: "capacity"}, `the file's "capacity": 4 8`, nil},
		{"option length", input{net: chainWith("cost,length", "1,2", ",4"), cost: "length"}, "length: 2{cost=1} 4", nil},
		{"option length by position", input{net: chain, nodes: meridian, cost: "length"}, "great-circle km: 111.195 222.39", nil},
		{"option hops", input{net: chainWith("cost", "n/a", ""), cost: "hops"}, "1 a link: 1{cost=n/a} 1", nil},
	})
}

func TestBadCosts(t *testing.T) {
	checkRefusals(t, []refusal{
		{input{net: chainWith("cost", "1", "")}, `net:3: link "2" has no "cost", though other links do; fill it in, or use --cost length or --cost hops`},
		{input{net: chainWith("cost,weight", ",1", "2,")}, `net:2: link "1" has no "cost"`},
		{input{net: chainWith("cost", "1", "-2")}, `net:3: "cost" is "-2", which is negative`},
		{input{net: chainWith("cost", `"1,200"`, "2")}, `net:2: in "cost", "1,200" is not a number; write it like 1234.5`},
		{input{net: chainWith("length", "1", "")}, `net:3: link "2" has no length to use as its cost; fill it in`},
		{input{net: chain, cost: "length"}, `net:2: link "1" has no length`},
		{input{net: chainWith("price,type", "1,x", "2,y"), cost: "prize"}, `net: no link has a value for "prize"; use --cost with one of "hops", "length", "price"`},
		{input{net: chainWith("cost", "9e17", "9e17")}, "net: the costs add up to more than 18 digits; use a larger unit"},
		{input{net: chain, demands: chainWith("demand", "9e17", "9e17")}, "demands: the demands add up to more than 18 digits"},
	})
}

func TestOnlyNoiseIsRounded(t *testing.T) {
	firstTwo := func(net *network.Network) string {
		return net.Links[0].Cost.String() + " " + net.Links[1].Cost.String()
	}
	two := func(first, second string) input { return input{net: chainWith("cost", first, second)} }
	rounded := []string{"net: the costs have up to "}
	checkReadings(t, firstTwo, []reading{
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
			"short numbers with a long total", input{net: "source,target,cost\n" + strings.Repeat("a,b,999999999999.123\n", 1001)},
			"999999999999.12 999999999999.12", rounded,
		},
	})
	checkReadings(t, outline, []reading{{
		"demands", input{net: chainWith("demand", "0.7999999999999999", "5")}, "a b c |  | a>b=0.8 b>c=5", []string{"net: the demands have up to 16"},
	}})
}
