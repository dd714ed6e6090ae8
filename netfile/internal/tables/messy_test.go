package tables_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func pricedOutline(net *network.Network) string {
	return readtest.Outline(net) + " $ " + readtest.PriceList(net)
}

func TestTablesAsPeopleMakeThem(t *testing.T) {
	const want = "a b c | 1:a-b 2:b-c $ 1=1.5 2=2"
	const clean = "source,target,cost\na,b,1.5\nb,c,2\n"
	readtest.CheckReadings(t, pricedOutline, []readtest.Reading{
		{"semicolons", readtest.Input{Net: "source;target;cost\na;b;1,5\nb;\"c\";2"}, want, nil},
		{"tabs", readtest.Input{Net: "source\ttarget\tcost\t\na\tb\t1.5\t\nb\tc\t2"}, want, nil},
		{"separator line", readtest.Input{Net: "sep=|\r\nsource|target|cost\r\na|b|1,5\r\nb|c|2"}, want, nil},
		{"titles", readtest.Input{Net: "\"Core\" links, 2024\n;;\nFrom;To;Price (EUR)\na;b;1,5\nb;c;2"}, want, nil},
		{"ends and km", readtest.Input{Net: "A-End,Z End,Length_km\n\u200ba,b,1.5\nb,c,2"}, want, nil},
		{"loose names", readtest.Input{Net: "Node 1,Node 2,w\na,b,1.5\nb,c,2"}, want, nil},
		{"trailing commas", readtest.Input{Net: "src,dst,weight\na,b,1.5,\nb,c,2,,"}, want, nil},
		{"total and note", readtest.Input{Net: clean + "Total,,3.5\n,,3.5\nSource: survey"}, want, []string{"net:4: 3 rows skipped as a total"}},
		{"repeated header", readtest.Input{Net: "source,target,cost\na,b,1.5\nSource,Target,Cost\nb,c,2"}, want, []string{"net:3: 1 row skipped"}},
		{"data above the header", readtest.Input{Net: "x,y,9\n" + clean}, want, []string{"net:1: 1 row above the header"}},
		{"short rows", readtest.Input{Net: "source,target,cost,groups\na,b,1.5\nb,c,2,x"}, want, []string{"net:2: 1 row with fewer cells"}},
		{"a node named Total", readtest.Input{Net: "source,target\na,b\nTotal,b"}, "a b Total | 1:a-b 2:Total-b $ 1=1 2=1", []string{"net:3: this last row"}},
		{
			"a name beats a synonym", readtest.Input{Net: "source,target,km,length\na,b,1,2"}, "a b | 1:a-b{km=1} $ 1=2{km=1}",
			[]string{`net:1: "length" is read as the length, and "km" is not`},
		},
		{"cost from a synonym of length", readtest.Input{Net: "from;to;km\na;b;2,5", Cost: "km"}, "a b | 1:a-b $ 1=2.5", nil},
		{"cost from any column", readtest.Input{Net: "from;to;Rent\na;b;1.000,5", Cost: "rent"}, "a b | 1:a-b $ 1=1000.5", nil},
		{
			"side tables", readtest.Input{Net: clean, Nodes: "Name;Core\nSite;Long;Lat\na;7,125;−50,5\nb;;\nc;;", Demands: "Origin\tDestination\tGbps\na\tc\t4"},
			"a b c | 1:a-b 2:b-c | a>c=4 $ 1=1.5 2=2 a@7.125,-50.5 degrees", []string{"nodes:1: 1 row above"},
		},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "from,to,km,distance\na,b,1,2"}, `net:1: both "km" and "distance" could be the length; choose one with --column length=`},
		{readtest.Input{Net: "from,to,source\na,b,b"}, `net:1: both "source" and "from" could be the source`},
		{readtest.Input{Net: "Links\nHere;There;cost\na;b;1"}, `net:2: there is no column "source" among "Here", "There", "cost"`},
		{readtest.Input{Net: "node1,node2\nnode2,node3"}, `net:1: there is no column "source"`},
		{readtest.Input{Net: clean + "from,to,traffic\na,c,4"}, "net:4: this row looks like the header of another table"},
		{readtest.Input{Net: clean + "c d 4\nd,e,1"}, `net:4: the row with "c d 4" has no value for "target"`},
		{readtest.Input{Net: "source,target,cost,groups\na,b,1,5,\nb,c,2,"}, "net:2: this row has 5 cells and the header has 4"},
		{readtest.Input{Net: "from;to;price\na;b;\nb;c;1"}, `net:2: link "1" has no "price"`},
	})
}

func TestDecimalMarks(t *testing.T) {
	costs := func(cells ...string) readtest.Input {
		return readtest.Input{Net: "from;to;cost\na;b;" + strings.Join(cells, "\na;b;")}
	}
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"comma", costs("1.234", "1.234,5", "1 234,5", "1\u202f234", "2,500", "1,5E3"), "1=1234 2=1234.5 3=1234.5 4=1234 5=2.5 6=1500", nil},
		{"point", costs("1,234", "1.234", "1,234.5", "1'234", "1,234,567"), "1=1234 2=1.234 3=1234.5 4=1234 5=1234567", nil},
		{"a leading zero", costs("1,234", "0,125"), "1=1.234 2=0.125", nil},
		{"commas between cells", readtest.Input{Net: "from,to,cost\na,b,1.234"}, "1=1.234", nil},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{costs("7", "1.234"), `net:3: "cost" is "1.234", which could be 1.234 or 1234; say which mark is decimal with --decimal`},
		{costs("1,234"), `net:2: "cost" is "1,234", which could be 1234 or 1.234`},
		{costs("1,5", "2.5"), `net:3: "cost" is "2.5", but "1,5" in the same table has another decimal mark`},
		{costs("12 34"), `net:2: in "cost", "12 34" is not a number`},
	})
}

func TestTableOptions(t *testing.T) {
	columns := func(pairs ...string) (options netfile.Options) {
		for _, pair := range pairs {
			field, header, _ := strings.Cut(pair, "=")
			options.Columns = append(options.Columns, netfile.Column{Field: field, Header: header})
		}
		return options
	}
	const thousand = "from;to;cost\na;b;1.234"
	for _, test := range []struct {
		text    string
		options netfile.Options
		want    string
	}{
		{thousand, netfile.Options{Decimal: ","}, "a b | 1:a-b $ 1=1234"},
		{thousand, netfile.Options{Decimal: "."}, "a b | 1:a-b $ 1=1.234"},
		{thousand, netfile.Options{Decimal: "x"}, `net: --decimal is "x"; use "." or ","`},
		{"from;to;cost\na;b;1,5", netfile.Options{Decimal: "."}, `net:2: "cost" is "1,5", which does not fit --decimal "."`},
		{"Netz\nVon;Nach;Preis\na;b;2,5", columns("source=von", "target=Nach", "cost=Preis"), "a b | 1:a-b $ 1=2.5"},
		{"o q r\na b 2", columns("source=o", "target=q", "length=r"), "a b | 1:a-b $ 1=2"},
		{"source,target,cost,rent\na,b,1,2", columns("cost=rent"), "a b | 1:a-b{cost=1} $ 1=2{cost=1}"},
		{"from,to,length,road\na,b,1,2", columns("length=road"), "a b | 1:a-b{length=1} $ 1=2{length=1}"},
		{"from,to\na,b", columns("source=to", "target=from"), "b a | 1:b-a $ 1=1"},
		{chain, columns("colour=source"), `net: --column names the unknown field "colour"; use one of capacity, cost,`},
		{chain, columns("cost=rent"), `net: no table with the field "cost" has a column "rent"`},
		{twoCities, columns("cost=rent"), "net: --column applies only to plain tables"},
	} {
		file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(test.text)}}, "net", test.options)
		if err != nil {
			if readtest.CheckErrorForm(t, err); !strings.HasPrefix(err.Error(), test.want) {
				t.Errorf("%q: got %v, want %s", test.text, err, test.want)
			}
		} else if got := pricedOutline(file.Network); got != test.want {
			t.Errorf("%q: got %s, want %s", test.text, got, test.want)
		}
	}
}

func TestDemandMatrices(t *testing.T) {
	const want = "a b c | 1:a-b 2:b-c | a>b=1.5 c>a=2"
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"plain", readtest.Input{Net: chain, Demands: ",a,b,c\na,0,1.5,0\nb,0,0,0\nc,2,0,0"}, want, nil},
		{"typed", readtest.Input{Net: chain, Demands: "Gbit/s\nfrom/to;c;b;a;\na;;1,5;x\nb;-;-;-\nc;;;2"}, want, nil},
		{"no corner", readtest.Input{Net: chain, Demands: "a b c\na 0 1.5 0\nb 0 0 0\nc 2 0 0"}, want, nil},
		{
			"totals", readtest.Input{Net: chain, Demands: ",a,b,c,Total\na,,1.5,,1.5\nb,,,,0\nc,2,,,2\nTotal,2,1.5,0,3.5"}, want,
			[]string{"demands:1: the last column is skipped", "demands:5: 1 row skipped"},
		},
		{"as the network", readtest.Input{Net: ",A,B,W\nA,0,3,0\nB,4,0,0\nW,0,0,0"}, "A B W |  | A>B=3 B>A=4", nil},
		{"numbered", readtest.Input{Net: ",1,2\n1,0,3\n2,0,0"}, "1 2 |  | 1>2=3", nil},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: chain, Demands: ",a,d\na,0,1\nd,0,0"}, `demands:1: unknown node "d"`},
		{readtest.Input{Net: chain, Demands: ",a,b\na,0,1\nc,1,0"}, `demands:3: the matrix has a row for "c" but no column`},
		{readtest.Input{Net: chain, Demands: ",a,b\na,0,1"}, `demands:1: the matrix has a column for "b" but no row`},
		{readtest.Input{Net: chain, Demands: ",a,b\na,0,1\na,0,1"}, `demands:3: the row for "a" is also on line 2`},
		{readtest.Input{Net: chain, Demands: ",a,b,c\na,1,2\nb,3\nc"}, "demands:2: this row has 2 values and the matrix has 3 columns"},
		{readtest.Input{Net: chain, Demands: ",a,b\na,0,0\nb,0,0"}, "demands:1: the matrix has no entry above 0"},
	})
}

func FuzzTables(f *testing.F) {
	f.Add("Links\nFrom;To;km;Price\na;b;1.234;1 000,5\nTotal;;1;2", "Site\tLon\tLat\na\t1,5\t2", ",a,b,Total\na,-,1,1\nb,2,x,2", "km")
	f.Add("sep=;\nA;B;cost;route;directed\na;b;'-0;LINESTRING (1 2, 3 4);1", "", "a b\na 0 1\nb 1 0", "")
	f.Fuzz(func(t *testing.T, net, nodes, demands, cost string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net, Nodes: nodes, Demands: demands, Cost: cost})
	})
}
