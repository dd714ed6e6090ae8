package netfile_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

func pricedOutline(net *network.Network) string { return outline(net) + " $ " + priceList(net) }

func TestTablesAsPeopleMakeThem(t *testing.T) {
	const want = "a b c | 1:a-b 2:b-c $ 1=1.5 2=2"
	const clean = "source,target,cost\na,b,1.5\nb,c,2\n"
	checkReadings(t, pricedOutline, []reading{
		{"semicolons", input{net: "source;target;cost\na;b;1,5\nb;\"c\";2"}, want, nil},
		{"tabs", input{net: "source\ttarget\tcost\t\na\tb\t1.5\t\nb\tc\t2"}, want, nil},
		{"separator line", input{net: "sep=|\r\nsource|target|cost\r\na|b|1,5\r\nb|c|2"}, want, nil},
		{"titles", input{net: "\"Core\" links, 2024\n;;\nFrom;To;Price (EUR)\na;b;1,5\nb;c;2"}, want, nil},
		{"ends and km", input{net: "A-End,Z End,Length_km\n\u200ba,b,1.5\nb,c,2"}, want, nil},
		{"loose names", input{net: "Node 1,Node 2,w\na,b,1.5\nb,c,2"}, want, nil},
		{"trailing commas", input{net: "src,dst,weight\na,b,1.5,\nb,c,2,,"}, want, nil},
		{"total and note", input{net: clean + "Total,,3.5\n,,3.5\nSource: survey"}, want, []string{"net:4: 3 rows skipped as a total"}},
		{"repeated header", input{net: "source,target,cost\na,b,1.5\nSource,Target,Cost\nb,c,2"}, want, []string{"net:3: 1 row skipped"}},
		{"data above the header", input{net: "x,y,9\n" + clean}, want, []string{"net:1: 1 row above the header"}},
		{"short rows", input{net: "source,target,cost,groups\na,b,1.5\nb,c,2,x"}, want, []string{"net:2: 1 row with fewer cells"}},
		{"a node named Total", input{net: "source,target\na,b\nTotal,b"}, "a b Total | 1:a-b 2:Total-b $ 1=1 2=1", []string{"net:3: this last row"}},
		{
			"a name beats a synonym", input{net: "source,target,km,length\na,b,1,2"}, "a b | 1:a-b{km=1} $ 1=2{km=1}",
			[]string{`net:1: "length" is read as the length, and "km" is not`},
		},
		{"miles", input{net: "source,target,Length (mi)\na,b,3"}, "a b | 1:a-b{Length (mi)=3} $ 1=1{Length (mi)=3}", []string{`net:1: "Length (mi)" is not read`}},
		{"cost from a synonym of length", input{net: "from;to;km\na;b;2,5", cost: "km"}, "a b | 1:a-b $ 1=2.5", nil},
		{"cost from any column", input{net: "from;to;Rent\na;b;1.000,5", cost: "rent"}, "a b | 1:a-b $ 1=1000.5", nil},
		{
			"side tables", input{net: clean, nodes: "Name;Core\nSite;Long;Lat\na;7,125;−50,5\nb;;\nc;;", demands: "Origin\tDestination\tGbps\na\tc\t4"},
			"a b c | 1:a-b 2:b-c | a>c=4 $ 1=1.5 2=2 a@7.125,-50.5 degrees", []string{"nodes:1: 1 row above"},
		},
		{"synonyms are for tables", input{net: "graph [ node [ id 1 ] edge [ source 1 target 1 km 4 ] ]"}, "1 | 1:1-1{km=4} $ 1=1{km=4}", nil},
	})
	checkRefusals(t, []refusal{
		{input{net: "from,to,km,distance\na,b,1,2"}, `net:1: both "km" and "distance" could be the length; choose one with --column length=`},
		{input{net: "from,to,source\na,b,survey"}, `net:1: both "source" and "from" could be the source`},
		{input{net: "Links\nHere;There;cost\na;b;1"}, `net:2: there is no column "source" among "Here", "There", "cost"`},
		{input{net: "node1,node2\nnode2,node3"}, `net:1: there is no column "source"`},
		{input{net: clean + "from,to,traffic\na,c,4"}, "net:4: this row looks like the header of another table"},
		{input{net: clean + "c d 4\nd,e,1"}, `net:4: the row with "c d 4" has no value for "target"`},
		{input{net: "source,target,cost,groups\na,b,1,5,\nb,c,2,"}, "net:2: this row has 5 cells and the header has 4"},
		{input{net: "from;to;price\na;b;\nb;c;1"}, `net:2: link "1" has no "price"`},
	})
}

func TestDecimalMarks(t *testing.T) {
	costs := func(cells ...string) input { return input{net: "from;to;cost\na;b;" + strings.Join(cells, "\na;b;")} }
	checkReadings(t, priceList, []reading{
		{"comma", costs("1.234", "1.234,5", "1 234,5", "1\u202f234", "2,500", "1,5E3"), "1=1234 2=1234.5 3=1234.5 4=1234 5=2.5 6=1500", nil},
		{"point", costs("1,234", "1.234", "1,234.5", "1'234", "1,234,567"), "1=1234 2=1.234 3=1234.5 4=1234 5=1234567", nil},
		{"a leading zero", costs("1,234", "0,125"), "1=1.234 2=0.125", nil},
		{"commas between cells", input{net: "from,to,cost\na,b,1.234"}, "1=1.234", nil},
	})
	checkRefusals(t, []refusal{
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
			if checkErrorForm(t, err); !strings.HasPrefix(err.Error(), test.want) {
				t.Errorf("%q: got %v, want %s", test.text, err, test.want)
			}
		} else if got := pricedOutline(file.Network); got != test.want {
			t.Errorf("%q: got %s, want %s", test.text, got, test.want)
		}
	}
}

func TestDemandMatrices(t *testing.T) {
	const want = "a b c | 1:a-b 2:b-c | a>b=1.5 c>a=2"
	checkReadings(t, outline, []reading{
		{"plain", input{net: chain, demands: ",a,b,c\na,0,1.5,0\nb,0,0,0\nc,2,0,0"}, want, nil},
		{"typed", input{net: chain, demands: "Gbit/s\nfrom/to;c;b;a;\na;;1,5;x\nb;-;-;-\nc;;;2"}, want, nil},
		{"no corner", input{net: chain, demands: "a b c\na 0 1.5 0\nb 0 0 0\nc 2 0 0"}, want, nil},
		{
			"totals", input{net: chain, demands: ",a,b,c,Total\na,,1.5,,1.5\nb,,,,0\nc,2,,,2\nTotal,2,1.5,0,3.5"}, want,
			[]string{"demands:1: the last column is skipped", "demands:5: 1 row skipped"},
		},
		{"as the network", input{net: ",A,B,W\nA,0,3,0\nB,4,0,0\nW,0,0,0"}, "A B W |  | A>B=3 B>A=4", nil},
		{"numbered", input{net: ",1,2\n1,0,3\n2,0,0"}, "1 2 |  | 1>2=3", nil},
	})
	checkRefusals(t, []refusal{
		{input{net: chain, demands: ",a,d\na,0,1\nd,0,0"}, `demands:1: unknown node "d"`},
		{input{net: chain, demands: ",a,b\na,0,1\nc,1,0"}, `demands:3: the matrix has a row for "c" but no column`},
		{input{net: chain, demands: ",a,b\na,0,1"}, `demands:1: the matrix has a column for "b" but no row`},
		{input{net: chain, demands: ",a,b\na,0,1\na,0,1"}, `demands:3: the row for "a" is also on line 2`},
		{input{net: chain, demands: ",a,b,c\na,1,2\nb,3\nc"}, "demands:2: this row has 2 values and the matrix has 3 columns"},
		{input{net: chain, demands: ",a,b\na,0,0\nb,0,0"}, "demands:1: the matrix has no entry above 0"},
	})
}

func TestEdgeLists(t *testing.T) {
	checkReadings(t, pricedOutline, []reading{
		{"costs", input{net: "# nodes: 3, links: 2\n1  2 1.250 % short\n\n2\t3\t4\n"}, "1 2 3 | 1:1-2 2:2-3 $ 1=1.25 2=4", nil},
		{"no costs", input{net: "u v\nv w"}, "u v w | 1:u-v 2:v-w $ 1=1 2=1", nil},
		{"header", input{net: "to from km id\na b 3 x"}, "b a | x:b-a $ x=3", nil},
		{"a link like a header", input{net: "source sink 3"}, "source sink | 1:source-sink $ 1=3", nil},
		{"links like a matrix", input{net: "s 1 2\n1 2 3\n2 1 4"}, "s 1 2 | 1:s-1 2:1-2 3:2-1 $ 1=2 2=3 3=4", nil},
		{"short header", input{net: "u v w\na b 3"}, "a b | 1:a-b $ 1=3", nil},
		{"unknown header", input{net: "o q\n1 2"}, "o q 1 2 | 1:o-q 2:1-2 $ 1=1 2=1", []string{"net:1: this line is read as a link"}},
		{"counts", input{net: "2 1\n1 2"}, "2 1 | 1:2-1 2:1-2 $ 1=1 2=1", []string{"net:1: this line is read as a link"}},
	})
	checkRefusals(t, []refusal{
		{input{net: "Dear all\nthe network follows\nbest wishes"}, "net: unknown format"},
		{input{net: "hello world"}, "net: unknown format"},
		{input{net: "%%MatrixMarket matrix\n2 2 1\n1 2 5"}, "net: unknown format"},
		{input{net: "a b 1\nb c"}, `net:2: link "2" has no "cost"`},
		{input{net: "a b\nb c 1"}, "net:2: this row has 3 cells and the header has 2"},
	})
}

// tableWorkbook makes a sheet of each text: its name, then rows with commas between cells.
// A cell that looks like a number is stored as one, digit for digit; a bar stands for a comma.
func tableWorkbook(t *testing.T, sheets ...string) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	for _, text := range sheets {
		lines := strings.Split(text, "\n")
		_, err := book.NewSheet(lines[0])
		check(err)
		for row, line := range lines[1:] {
			for column, cell := range strings.Split(line, ",") {
				set := book.SetCellDefault
				if strings.HasPrefix(cell, "'") {
					set, cell = book.SetCellStr, cell[1:]
				}
				check(set(lines[0], fmt.Sprintf("%c%d", 'A'+column, row+1), strings.ReplaceAll(cell, "|", ",")))
			}
		}
	}
	data, err := book.WriteToBuffer()
	check(err)
	return data.String()
}

func TestTableWorkbooks(t *testing.T) {
	const (
		links   = "\nCore network\n\n,From,To,Cost,SRLG\n,1.0,2,0.30000000000000004\n,2,3,1.234"
		nodes   = "\nid,name\n3,Ulm\n2,\n1,"
		demands = "\nsource,target,traffic\nUlm,1,2|5"
		matrix  = "\n,1,3\n1\n3,2.5"
		want    = "3(Ulm) 2 1 | 1:1-2 2:2-3 | 3>1=2.5 $ 1=0.3 2=1.234"
	)
	book := func(sheets ...string) string { return tableWorkbook(t, sheets...) }
	checkReadings(t, pricedOutline, []reading{
		{"by name", input{net: book("Demands"+matrix, "LINKS"+links, "Sites"+nodes)}, want, nil},
		{"by header", input{net: book("A"+demands, "B"+links, "C"+nodes, "Distances"+matrix)}, want, []string{`net: 1 sheet not read: "Distances"`}},
		{"side workbooks", input{net: book("A" + links), nodes: book("A"+links, "B"+nodes), demands: book("A" + matrix)}, want, nil},
		{"stored and typed", input{net: book("A\nfrom,to,cost\na,b,1.341\na,b,'2.345\na,b,0|5")}, "a b | 1:a-b 2:a-b 3:a-b $ 1=1.341 2=2345 3=0.5", nil},
		{"demands alone", input{net: book("A" + matrix)}, "1 3 |  | 3>1=2.5 $ ", nil},
	})
	checkRefusals(t, []refusal{
		{input{net: book("A"+links, "B"+links)}, `net: the sheets "A", "B" could each hold the links`},
		{input{net: book("links" + links + "\n,3,1")}, `net[links]:6: link "3" has no "Cost"`},
		{input{net: book("links"+links, "demands"+demands)}, `net[demands]:2: unknown node "Ulm"`},
		{input{net: book("links" + links + "\n,3,1,'1.341")}, `net[links]:6: "Cost" is "1.341", which could be`},
		{input{net: book("nodes" + nodes)}, "net: the workbook has no sheet of links"},
	})
}

func FuzzTables(f *testing.F) {
	f.Add("Links\nFrom;To;km;Price\na;b;1.234;1 000,5\nTotal;;1;2", "Site\tLon\tLat\na\t1,5\t2", ",a,b,Total\na,-,1,1\nb,2,x,2", "km")
	f.Add("sep=;\nA;B;cost;route;directed\na;b;'-0;LINESTRING (1 2, 3 4);1", "", "a b\na 0 1\nb 1 0", "")
	f.Fuzz(func(t *testing.T, net, nodes, demands, cost string) {
		checkOutcome(t, input{net, nodes, demands, cost})
	})
}

func FuzzEdgeList(f *testing.F) {
	f.Add("# links\n1 2 1.5\n2 3 4 % last")
	f.Add("u v w\na b 1")
	f.Add("a b\nb c")
	f.Fuzz(func(t *testing.T, net string) { checkOutcome(t, input{net: net}) })
}
