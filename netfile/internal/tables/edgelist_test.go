package tables_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestEdgeLists(t *testing.T) {
	readtest.CheckReadings(t, pricedOutline, []readtest.Reading{
		{"costs", readtest.Input{Net: "# nodes: 3, links: 2\n1  2 1.250 % short\n\n2\t3\t4\n"}, "1 2 3 | 1:1-2 2:2-3 $ 1=1.25 2=4", nil},
		{"no costs", readtest.Input{Net: "u v\nv w"}, "u v w | 1:u-v 2:v-w $ 1=1 2=1", nil},
		{"addresses", readtest.Input{Net: "fd00::1 fd00::2\n10.0.0.1/31 10.0.0.0/31"}, "fd00::1 fd00::2 10.0.0.1/31 10.0.0.0/31 | 1:fd00::1-fd00::2 2:10.0.0.1/31-10.0.0.0/31 $ 1=1 2=1", []string{"net:1: this line is read as a link"}},
		{"header", readtest.Input{Net: "to from km id\na b 3 x"}, "b a | x:b-a $ x=3", nil},
		{"a link like a header", readtest.Input{Net: "source sink 3"}, "source sink | 1:source-sink $ 1=3", nil},
		{"links like a matrix", readtest.Input{Net: "s 1 2\n1 2 3\n2 1 4"}, "s 1 2 | 1:s-1 2:1-2 3:2-1 $ 1=2 2=3 3=4", nil},
		{"short header", readtest.Input{Net: "u v w\na b 3"}, "a b | 1:a-b $ 1=3", nil},
		{"unknown header", readtest.Input{Net: "o q\n1 2"}, "o q 1 2 | 1:o-q 2:1-2 $ 1=1 2=1", []string{"net:1: this line is read as a link"}},
		{"counts", readtest.Input{Net: "2 1\n1 2"}, "1 2 | 1:1-2 $ 1=1", []string{"net:1: this line is read as the counts"}},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "Dear all\nthe network follows\nbest wishes"}, "net: unknown format"},
		{readtest.Input{Net: "hello world"}, "net: unknown format"},
		{readtest.Input{Net: "a b 2.5 10\nb c 3 10"}, "net: these rows have more than two ends and a cost"},
		{readtest.Input{Net: "New York b {'weight': 2, 'x': 1}"}, `net:1: "New York b {'weight': 2, 'x': 1}" is not two ends`},
		{readtest.Input{Net: "a b 1\nb c"}, `net:2: link "2" has no "cost"`},
		{readtest.Input{Net: "a b\nb c 1"}, "net:2: this row has 3 cells and the header has 2"},
	})
}

func FuzzEdgeList(f *testing.F) {
	f.Add("# links\n1 2 1.5\n2 3 4 % last")
	f.Add("u v w\na b 1")
	f.Add("a b\nb c")
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
