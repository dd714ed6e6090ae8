package gnpy_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	yangTopology = `"gnpy-network-topology:topology": {"elements": [
{"uid": "r1", "type": "gnpy-network-topology:Roadm", "metadata": {"location": {"city": "Ash", "region": [null]}}},
{"uid": "r2", "type": "gnpy-network-topology:Roadm"}, {"uid": "t1", "type": "gnpy-network-topology:Transceiver"},
{"uid": "f", "type": "gnpy-network-topology:Fiber", "params": {"length": "5.0", "length_units": "km"}},
{"uid": "g", "type": "gnpy-network-topology:Fiber", "params": {"length": "5.0", "length_units": "km"}}],
"connections": [{"from_node": "t1", "to_node": "r1"}, {"from_node": "r1", "to_node": "f"}, {"from_node": "f", "to_node": "r2"},
{"from_node": "r2", "to_node": "g"}, {"from_node": "g", "to_node": "r1"}]}`
	requests = `"path-request": [{"source": "t1", "destination": "r2", "path-constraints": {"te-bandwidth": {"path_bandwidth": 2.5e9}}}]`
	apiCall  = `{"gnpy-api:api": {` + yangTopology + `, "gnpy-path-computation:services": {` + requests + `}}}`
)

func TestPathRequestsAreDemands(t *testing.T) {
	alone := "{" + requests + "}"
	readtest.CheckReadings(t, readtest.Demands, []readtest.Reading{
		{"a transceiver stands for its ROADM", readtest.Input{Net: "{" + yangTopology + "}", Demands: alone}, "Ash>r2=2.5", nil},
		{"not asked for", readtest.Input{Net: apiCall}, "", []string{"net:7: these path requests are not read as traffic"}},
		{"in the same file", readtest.Input{Net: apiCall, Demands: apiCall}, "Ash>r2=2.5", nil},
		{"a workbook's names", readtest.Input{Net: "source,target\nA,r2\n", Demands: strings.Replace(alone, "t1", "trx A", 1)}, "A>r2=2.5", nil},
		{"no bandwidth", readtest.Input{Net: apiCall, Demands: strings.Replace(alone, "2.5e9", "null", 1)}, "Ash>r2=1", []string{"demands:1: 1 Gbit/s stands in"}},
	})
}

func TestConditionsSeeTheCableOfEachDirection(t *testing.T) {
	// The second row runs the other way, and is as long as the first.
	in := gnpyBook("A,ROADM;B,ROADM", "A,B,50,c1,50,c2;B,A,50,c3")
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"two rows", in, "1:A-B=50{cable=c1 forward:cable=c1 reverse:cable=c2} 2:B-A=50{cable=c3}", nil},
	})
}

func FuzzServices(f *testing.F) {
	f.Add(apiCall)
	f.Fuzz(func(t *testing.T, text string) { readtest.CheckOutcome(t, readtest.Input{Net: text, Demands: text}) })
}
