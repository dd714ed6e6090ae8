package repetita_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	graph   = "NODES 2\nlabel x y\nA 4.5 50.1\nB 5.5 51.2\n\nEDGES 2\nlabel src dest weight bw delay\ne0 0 1 3 100 7\ne1 1 0 4 40 7\n"
	demands = "DEMANDS 1\nlabel src dest bw\nd0 1 0 2.5\n"
)

func TestReadsEachDirection(t *testing.T) {
	in := readtest.Input{Net: graph}
	const want = "e0:0>1=3/100{metric=3 delay=7} e1:1>0=4/40{metric=4 delay=7}"
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"plain", in, want, nil},
		{"no counts", in.Replacing("S 2", "S"), want, nil},
		{"comments, case and line ends", readtest.Input{Net: "# made up\n" + strings.ToLower(graph)}.Replacing("\n", "\r\n"), want, nil},
		{"one label twice", in.Replacing("e1", "e0"), "1:0>1=3/100{label=e0 metric=3 delay=7} 2:1>0=4/40{label=e0 metric=4 delay=7}", nil},
	})
	readtest.CheckReadings(t, readtest.Pairs, []readtest.Reading{
		{"parallel", readtest.Input{Net: graph + "e2 0 1 3 40 7\ne3 1 0 3 100 7\n"}.Replacing("EDGES 2", "EDGES 4"), "e0+e3 e1+e2", nil},
	})
}

func TestDemandsGoByPosition(t *testing.T) {
	readtest.CheckReadings(t, readtest.Demands, []readtest.Reading{
		{"beside", readtest.Input{Net: graph, Demands: demands}, "1>0=2.5", nil},
		{"within", readtest.Input{Net: graph + demands}, "1>0=2.5", nil},
	})
}

func TestRefusals(t *testing.T) {
	in := readtest.Input{Net: graph}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{in.Replacing("EDGES 2", "EDGES 9999999999"), "net:9: line 6 calls for"},
		{in.Replacing("e1 1", "e1 2"), `net:9: no node has the id "2"`},
		{in.Replacing("weight bw", "bw weight"), "net:7: the headers are"},
		{readtest.Input{Net: graph, Demands: strings.Replace(demands, "d0 1", "d0 2", 1)}, `demands:3: there is no node "2"`},
	})
}

func FuzzParse(f *testing.F) {
	f.Add(graph, demands)
	f.Fuzz(func(t *testing.T, net, demands string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Demands: demands})
	})
}
