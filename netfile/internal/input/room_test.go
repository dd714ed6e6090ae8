package input_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/memory"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

// leaveMemory acts as ulimit -v would, leaving so many bytes beyond those in use.
func leaveMemory(t *testing.T, bytes int64) {
	t.Helper()
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	budget := int64(stats.Sys-stats.HeapIdle) + bytes
	usual := memory.Budget
	memory.Budget = func() (int64, bool) { return budget, true }
	t.Cleanup(func() { memory.Budget = usual })
}

func workbookOf(rows string) string {
	return readtest.Zip(map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="S.xml"/></Relationships>`,
		"xl/S.xml":                   "<worksheet>" + rows + "</worksheet>",
	})
}

func TestLimitedMemoryRefusesWhatWouldNotFit(t *testing.T) {
	const tooLarge = "that the limit on memory (ulimit -v) leaves"
	repeat := strings.Repeat
	// The lists are cut short, so that only a check made on the way can give the error wanted.
	for _, test := range []struct{ name, net, want string }{
		{"packed file", repeat(readtest.Gzipped(repeat(" ", 1<<20)), 64), tooLarge},
		{"Windows-1252", "from,to\n" + repeat("\xe9", 6<<20), "save the file as UTF-8"},
		{"CR", "from,to\r" + repeat(" ", 16<<20), "save the file with LF line ends"},
		{"CSV links", "from,to\n" + repeat("a,b\n", 500_000), tooLarge},
		{"CSV cells", "from,to,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w\n" + repeat("a,b"+repeat(",1", 21)+"\n", 70_000), tooLarge},
		{"DIMACS", "p sp 2 900000\n" + repeat("a 1 2 3\n", 500_000), tooLarge},
		{"SNDlib", "?SNDlib native format; type: network; version: 1.0\nNODES (\n" + repeat("a ( 1 2 )\n", 200_000), tooLarge},
		{"KML", "<kml>" + repeat("<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>", 80_000), tooLarge},
		{"xlsx", workbookOf("</never>" + repeat("<c><v>1</v></c>", 1_000_000)), tooLarge},
		{"vertices in KML", "<kml><Placemark><LineString><coordinates>" + repeat("0,0 1,1 ", 2_000_000) + "</coordinates></LineString></Placemark></kml>", "memory"},
		{"vertices", `{"type":"LineString","coordinates":[` + repeat("[0,0],[1,1],", 1_250_000) + "[2,2]]}", "vertices, which is what fits the memory"},
	} {
		t.Run(test.name, func(t *testing.T) {
			leaveMemory(t, 48<<20)
			if _, err := (readtest.Input{Net: "from,to\na,b\n"}).Read(t.Context()); err != nil {
				t.Fatalf("a small file was refused: %v", err)
			}
			_, err := readtest.Input{Net: test.net}.Read(t.Context())
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Fatalf("got %v, want %q", err, test.want)
			}
			readtest.CheckErrorForm(t, err)
		})
	}
}

func TestIDsAndNamesHaveALimit(t *testing.T) {
	longest := strings.Repeat("a", 1<<20)
	if _, err := (readtest.Input{Net: "from,to\nb," + longest}).Read(t.Context()); err != nil {
		t.Errorf("%.200v", err)
	}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{Input: readtest.Input{Net: "from,to\nb,a" + longest}, Want: `net:2: "to" is longer than the limit of 1 MiB`},
		{Input: readtest.Input{Net: "from,to,id\nb,c,a" + longest}, Want: `net:2: "id" is longer than the limit of 1 MiB`},
		{Input: readtest.Input{Net: "from,to\nb,c", Nodes: "id,name\nb,a" + longest}, Want: `nodes:2: "name" is longer than the limit of 1 MiB`},
	})
}
