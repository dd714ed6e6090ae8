package net2plan_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	first = `<network><physicalTopology><node name="A" xCoord="0" yCoord="0"/><node name="B" xCoord="0" yCoord="0"/>
<link originNodeId="0" destinationNodeId="1" linkCapacityInErlangs="9" linkLengthInKm="5" duct="x"/></physicalTopology>
<demandSet><demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="2"/></demandSet>
<srgInfo><srg><linkEntry id="0"/><nodeEntry id="1"/></srg></srgInfo></network>`
	third = `<network version="3"><node id="0" name="A" xCoord="0" yCoord="0"/><node id="1" name="B" xCoord="0" yCoord="0"/>
<layer id="0" name="IP"><link id="0" originNodeId="1" destinationNodeId="0" capacity="1" lengthInKm="1"/></layer>
<layer id="1" name="WDM"><link id="0" originNodeId="0" destinationNodeId="1" capacity="0.0" lengthInKm="5"/></layer>
<srg id="7"><link layerId="1" linkId="0"/></srg><srg id="8"><link layerId="0" linkId="0"/></srg>
<layerCoupling upperLayerId="0" upperLayerLinkId="0"/></network>`
	sixth = `<network version="6"><node id="2" name="A" xCoord="0" yCoord="0"/><node id="3" name="B" xCoord="0" yCoord="0"/>
<node id="4" xCoord="0" yCoord="0"><tag value="$$$TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>
<layer id="1" name="WDM" isDefaultLayer="true">
<link id="10" originNodeId="2" destinationNodeId="3" capacity="8" lengthInKm="5" bidirectionalPairId="13"><attribute key="ospf-linkWeight" value="6"/></link>
<link id="11" originNodeId="2" destinationNodeId="3" capacity="8" lengthInKm="5" bidirectionalPairId="12" isUp="false"/>
<link id="12" originNodeId="3" destinationNodeId="2" capacity="4" lengthInKm="5" bidirectionalPairId="11"/>
<link id="13" originNodeId="3" destinationNodeId="2" capacity="1.7976931348623157E308" lengthInKm="5" bidirectionalPairId="10"/></layer>
<layer id="5" name="IP"><link id="14" originNodeId="4" destinationNodeId="2"/>
<demand id="20" ingressNodeId="2" egressNodeId="3" offeredTraffic="1.5E-2"/><demand id="21" ingressNodeId="4" egressNodeId="3" offeredTraffic="1"/></layer>
<srg id="30" nodes="3" links="10 13"/></network>`
)

var unusedMetric = []string{`net:4: "metric" is not read as the cost`}

func TestVersions(t *testing.T) {
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"1", readtest.Input{Net: first}, "0:0>1=5/9[srg0]{duct=x}", nil},
		{"3, with the lower layer second", readtest.Input{Net: third}, "0:0>1=5[srg7]", []string{"net:4: members that are computed, or not in the layer read"}},
		{"6", readtest.Input{Net: sixth}, "10:2>3=5/8[srg30]{metric=6 ospf-linkWeight=6} 13:3>2=5[srg30] 11:2>3=5/8{failed=true} 12:3>2=5/4", unusedMetric},
	})
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"a group's nodes", readtest.Input{Net: first}, "0(A) 1(B)[srg0] | 0:0-1{duct=x} | 1>0=2", nil},
	})
	readtest.CheckReadings(t, readtest.Pairs, []readtest.Reading{{"parallel links", readtest.Input{Net: sixth}, "10+13 11+12", unusedMetric}})
}

func TestSaysWhatIsLeftOut(t *testing.T) {
	file, err := readtest.Input{Net: sixth}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"1 anycast node, with their links and 1 demand", `links of layer "WDM" and the demands of layer "IP"`, "marks 1 of its"} {
		if notes := readtest.Notes(file.Network); !strings.Contains(notes, want) {
			t.Errorf("%q lacks %q", notes, want)
		}
	}
}

func TestTrafficMatrices(t *testing.T) {
	const bare = `<network><demandSet><demandEntry ingressNodeId="0" egressNodeId="1" offeredTrafficInErlangs="3"/></demandSet></network>`
	readtest.CheckReadings(t, readtest.Demands, []readtest.Reading{
		{"of the upper layer", readtest.Input{Net: sixth}, "2>3=0.015", unusedMetric},
		{"by name", readtest.Input{Net: "source,target\nB,A\n", Demands: first}, "B>A=2", nil},
		{"by position", readtest.Input{Net: "source,target\nP,Q\n", Demands: first}, "Q>P=2", nil},
		{"with no nodes", readtest.Input{Net: "source,target\nP,Q\n", Demands: bare}, "P>Q=3", nil},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "source,target\nP,Q\nQ,R\n", Demands: first}, "demands: this matrix has 2 nodes"},
		{readtest.Input{Net: bare}, "net: this Net2Plan file has demands and no nodes"},
	})
}

func FuzzParse(f *testing.F) {
	f.Add(first, sixth)
	f.Add(third, "")
	f.Add(sixth, first)
	f.Fuzz(func(t *testing.T, net, demands string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Demands: demands})
	})
}
