package lgf_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const graph = `# made up
@nodes
label coords   name
0     (10,20)  "Ash \"Hill\""
1     (30, 40) "K\303\266ln"
@edges
      label cost capacity
0 1   a     3    10
1 0   b     4    20
@srlgs
a b
b
`

func TestReadings(t *testing.T) {
	in := readtest.Input{Net: graph}
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"edges", in, "a:0-1=3/10[srlg1] b:1-0=4/20[srlg1 srlg2]", nil},
		{"arcs", in.Replacing("@edges", "@ARCS main"), "a:0>1=3/10[srlg1] b:1>0=4/20[srlg1 srlg2]", nil},
		{"no maps", readtest.Input{Net: "@nodes\nlabel\nx\ny\n@arcs\n-\nx y\n@attributes\nsource x\n@notes\nfree \"text\n"}, "1:x>y=1",
			[]string{"net:10: skipped 1 section", "net:9: no use is made of 1 attribute"}},
	})
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{{"quotes", in, `0(Ash "Hill") 1(Köln) | a:0-1 b:1-0`, nil}})
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{{"a plane", in, "a=3 b=4 0@10,20 1@30,40", nil}})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{in.Replacing("a b\n", "a c\n"), `net:10: these groups name links that no label does: "c"`},
		{in.Replacing("4    20", "4"), "net:9: this row has 4 values, not 5"},
		{in.Replacing(`ln"`, "ln"), "net:5: a string opens here"},
	})
}

func FuzzParse(f *testing.F) {
	f.Add(graph)
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
