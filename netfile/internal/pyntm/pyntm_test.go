package pyntm_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const model = `INTERFACES_TABLE
node_object_name	remote_node_object_name	name	cost	capacity	circuit_id	srlgs
A	B	ab1	4	100	1	duct
A	B	ab2	5	50	2
B	A	ba2	6	50	2
B	A	ba1	7	100	1

NODES_TABLE
name	lon	lat	failed
A	25	0	True
C	31	-177

DEMANDS_TABLE
source	dest	traffic	name
A	B	30	d
`

func TestParallelCircuitsPairByID(t *testing.T) {
	in := readtest.Input{Net: model}
	const want = "1:A>B=4/100[duct]{interface=ab1 metric=4 circuit_id=1} 4:B>A=7/100{interface=ba1 metric=7 circuit_id=1} " +
		"2:A>B=5/50{interface=ab2 metric=5 circuit_id=2} 3:B>A=6/50{interface=ba2 metric=6 circuit_id=2}"
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"tabs", in, want, nil},
		{"spaces", in.Replacing("\t", "  "), want, nil},
		{"saved by a spreadsheet", in.Replacing("\t", ",").Replacing("TABLE", "TABLE,,,").Replacing("\n\n", "\n,,,\n"), want, nil},
		{"Excel's hint", readtest.Input{Net: "sep=,\n" + model}.Replacing("\t", ","), want, nil},
		{"tunnels", readtest.Input{Net: model + "\nRSVP_LSP_TABLE\nsource dest name\nA B l\n"}, want, []string{`net:17: "RSVP_LSP_TABLE" is not read`}},
	})
	readtest.CheckReadings(t, readtest.Pairs, []readtest.Reading{
		{"by circuit", in, "1+4 2+3", nil},
		{"one without an opposite", in.Replacing("B\tA\tba1\t7\t100\t1\n", ""), "2+3 1+", []string{"net:3: no interface of the same circuit faces 1 interface"}},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{{readtest.Input{Net: "My model\n" + model}, "net:1: this line is in no table"}})
	readtest.CheckReadings(t, readtest.Demands, []readtest.Reading{{"demands", in, "A>B=30", nil}})
	readtest.CheckReadings(t, readtest.Notes, []readtest.Reading{
		{"failed", in, "Read 1 node marked as failed as working; --down-nodes takes them down.", nil},
	})
}

func TestRefusals(t *testing.T) {
	in := readtest.Input{Net: model}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{in.Replacing("\t5\t50\t2", ""), "net:4: this interface has 3 cells"},
		{in.Replacing("source\tdest\ttraffic\tname\n", ""), "net:13: DEMANDS_TABLE has no headers"},
		{in.Replacing("A\tB\t30", "A\tZ\t30"), "net:15: "},
	})
}

func FuzzParse(f *testing.F) {
	f.Add(model)
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
