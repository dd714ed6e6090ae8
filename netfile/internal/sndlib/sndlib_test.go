package sndlib_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	sndlibNative = `?SNDlib native format; type: network; version: 1.0
META (
  origin = 1) invented (for tests
)
NODES ( # longitude, latitude
  Bonn ( 7.10 50.73 )
  Ulm (9.99 48.40)
  Hof
)
LINKS (
  L1 ( Bonn Ulm ) 0.00 0.00 2 0.9 ( 622 8.1E2 155 0.9 )
  L2 ( Ulm Bonn ) 40 5 3 0.00 ( )
  L3 ( Ulm Hof ) 0 0 0 0 ( 155 30 )
)
DEMANDS (
  D1 ( Bonn Hof ) 1 12.50 UNLIMITED
  D2 ( Bonn Hof ) 1 3 UNLIMITED
)
ADMISSIBLE_PATHS ()
`
	sndlibXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><meta><origin>invented</origin></meta>
<networkStructure><nodes coordinatesType="geographical">
 <node id="Bonn"><coordinates><x>7.1</x><y>50.73</y></coordinates></node>
 <node id="Ulm"><coordinates><y>48.4</y><x>9.99</x></coordinates></node>
 <node id="Hof"/>
</nodes><links>
 <link id="L1"><source>Bonn</source><target>Ulm</target><routingCost>2</routingCost><setupCost>0.9</setupCost><additionalModules>
  <addModule><capacity>622</capacity><cost>810</cost></addModule><addModule><capacity>155</capacity><cost>0.9</cost></addModule></additionalModules></link>
 <link id="L2"><source>Ulm</source><target>Bonn</target><routingCost>3</routingCost>
  <preInstalledModule><capacity>40</capacity><cost>5</cost></preInstalledModule></link>
 <link id="L3"><source>Ulm</source><target>Hof</target><additionalModules><addModule><cost>30</cost></addModule></additionalModules></link>
</links></networkStructure><demands>
 <demand id="D1"><source>Bonn</source><target>Hof</target><demandValue>12.5</demandValue></demand>
 <demand id="D2"><source>Bonn</source><target>Hof</target><demandValue>3</demandValue></demand>
</demands></network>`
)

func TestSNDlibFormsAgree(t *testing.T) {
	native, err := readtest.Input{Net: sndlibNative}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	xml, err := readtest.Input{Net: sndlibXML}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(native, xml) {
		t.Errorf("native %+v %+v\nXML    %+v %+v", native, native.Network, xml, xml.Network)
	}
	net := native.Network
	if native.Format != "sndlib" || net.CostBasis != "setup cost plus the cheapest module" {
		t.Errorf("got format %q and cost basis %q", native.Format, net.CostBasis)
	}
	if unbuilt, built := net.Links[0], net.Links[1]; unbuilt.Existing || unbuilt.Capacity.Set || !built.Existing || built.Capacity.Value.String() != "40" {
		t.Errorf("got links %+v", net.Links)
	}
}

func TestSNDlib(t *testing.T) {
	const want = "Bonn Ulm Hof | L1:Bonn-Ulm{setup_cost=0.9 routing_cost=2} L2:Ulm-Bonn{setup_cost=0 routing_cost=3} " +
		"L3:Ulm-Hof{setup_cost=0 routing_cost=0} | Bonn>Hof=12.5 Bonn>Hof=3"
	native, xml := readtest.Input{Net: sndlibNative}, readtest.Input{Net: sndlibXML}
	const value = "<demandValue>3"
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"native", native, want, nil},
		{"CRLF", native.Replacing("\n", "\r\n"), want, nil},
		{"no header", native.Replacing("?SNDlib", "# SNDlib"), want, nil},
		{"hop limit", native.Replacing("3 UNLIMITED", "3 4"), want, []string{"net:17: hop limits and admissible paths are not read"}},
		{"paths", native.Replacing("PATHS ()", "PATHS (\nD1 ( P ( L1 L3 ) )\n)"), want, []string{"net:20: hop limits and admissible paths"}},
		{"routing unit", native.Replacing("1 3 UN", "2 3 UN"), want, []string{"net:17: routing units other than 1"}},
		{"unknown section", native.Replacing("ADMISSIBLE_PATHS ()", "OTHER ( a ( b ) )"), want, []string{`net:19: the section "OTHER" is not read`}},
		{"no links", readtest.Input{Net: "NODES (\na\n)"}, "a", []string{"net: there is no LINKS section"}},
		{"XML hop limit", xml.Replacing(value, "<maxPathLength>4</maxPathLength>"+value), want, []string{"net:15: hop limits"}},
		{"XML paths", xml.Replacing(value, "<admissiblePaths><admissiblePath/></admissiblePaths>"+value), want, []string{"net:15: hop limits"}},
		{"XML routing unit", xml.Replacing(value, "<routingUnit>2</routingUnit>"+value), want, []string{"net:15: routing units"}},
		{"unknown element", xml.Replacing(value, "<note/>"+value), want, []string{"net:15: skipped 1 unknown element"}},
	})
}

func TestSNDlibCostsAndPositions(t *testing.T) {
	pair := func(a, b, modules string) readtest.Input {
		return readtest.Input{Net: "NODES (\na ( " + a + " )\nb ( " + b + " )\n)\nLINKS ( L ( a b ) 0 0 0 0 ( " + modules + " ) )"}
	}
	const (
		costs = "L1=1.8{setup_cost=0.9 routing_cost=2} L2=0{setup_cost=0 routing_cost=3} L3=30{setup_cost=0 routing_cost=0} Bonn@7.1,50.73 Ulm@9.99,48.4"
		zeros = "{setup_cost=0 routing_cost=0}"
	)
	xml := readtest.Input{Net: sndlibXML}
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"degrees", readtest.Input{Net: sndlibNative}, costs + " degrees", nil},
		{"XML pixels", xml.Replacing("geographical", "pixel"), costs, nil},
		{"XML that does not say", xml.Replacing(` coordinatesType="geographical"`, ""), costs + " degrees", nil},
		{"out of range", pair("283.5 248", "10 20", "1 5"), "L=5" + zeros + " a@283.5,248 b@10,20", nil},
		{"whole numbers", pair("28.00 24.00", "10 20", "1 5"), "L=5" + zeros + " a@28,24 b@10,20", nil},
		{"all free", pair("1 2", "3 4", ""), "L=0" + zeros + " a@1,2 b@3,4", []string{"net: setup cost plus the cheapest module is 0 on every link"}},
		{
			"another cost", readtest.Input{Net: sndlibNative, Cost: "routing_cost"},
			"L1=2{setup_cost=0.9 cost=1.8} L2=3{setup_cost=0 cost=0} L3=0{setup_cost=0 cost=30} Bonn@7.1,50.73 Ulm@9.99,48.4 degrees", nil,
		},
	})
}

func TestBadSNDlib(t *testing.T) {
	native, xml := readtest.Input{Net: sndlibNative}, readtest.Input{Net: sndlibXML}
	cutShort, _, _ := strings.Cut(sndlibNative, "  L3")
	readtest.CheckRefusals(t, []readtest.Refusal{
		{native.Replacing("type: network", "type: solution"), `net:1: this SNDlib file is of type "solution"`},
		{readtest.Input{Net: cutShort}, `net:10: the section "LINKS" never closes`},
		{native.Replacing("DEMANDS", "LINKS"), `net:15: the section "LINKS" is also on line 10`},
		{native.Replacing("DEMANDS (", "DEMANDS"), `net:15: found "DEMANDS" where a section should start`},
		{native.Replacing("  Hof\n", "  Bad Hof\n"), "net:8: this entry lacks a (, or has a space in its id"},
		{native.Replacing("7.10 50.73", "7.10"), "net:6: this entry lacks its latitude"},
		{native.Replacing("7.10", "7,10"), `net:6: "x" is "7,10"`},
		{native.Replacing("40 5 3", "40 5"), "net:12: this entry lacks its setup cost"},
		{native.Replacing("40 5 3", "40 5 3 1"), "net:12: this entry lacks a ("},
		{native.Replacing("155 30", "155"), "net:13: this entry lacks its module cost"},
		{native.Replacing("155 30", "155 -30"), `net:13: "module cost" is "-30", which is negative`},
		{native.Replacing("( Ulm Hof )", "( Ulm Hoff )"), `net:13: no node has the id "Hoff"`},
		{native.Replacing("L3", "L1"), `net:13: the link id "L1" is also on line 11`},
		{native.Replacing("12.50 UNLIMITED", "12.50"), "net:16: this entry lacks its hop limit"},
		{native.Replacing("D2 ( Bonn", "D2 ( Bon"), "net:17: "},
		{readtest.Input{Net: "<network><sites/></network>"}, "net:1: this <network> has no <node>"},
		{xml.Replacing("geographical", "polar"), `net:3: coordinatesType is "polar"`},
		{xml.Replacing("<cost>30</cost>", ""), "net:12: this <addModule> has no <cost>"},
		{xml.Replacing("<cost>30</cost>", "<cost/>"), "net:12: <cost> is empty"},
		{xml.Replacing("<cost>30</cost>", "<cost>30</cost>\n<cost>3</cost>"), "net:13: <cost> is also on line 12"},
		{xml.Replacing("<cost>30</cost>", "<cost><b>30</b></cost>"), "net:12: <b> is inside <cost>"},
		{xml.Replacing("<demandValue>3</demandValue>", ""), `net:15: this demand has no value for "demand"`},
	})
}

func FuzzSNDlibNative(f *testing.F) {
	f.Add(sndlibNative, "")
	f.Add("NODES (\na\n)\nLINKS ( L ( a a ) 1 0 0 9e17 ( 1 9e17 ) ) OTHER ( a ( b ( c ) ) )", "setup_cost")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}

func FuzzSNDlibXML(f *testing.F) {
	f.Add(sndlibXML, "")
	f.Fuzz(func(t *testing.T, net, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Cost: cost})
	})
}
