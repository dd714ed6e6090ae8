package shapefile_test

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func little[T any](value T) string {
	data, _ := binary.Append(nil, binary.LittleEndian, value)
	return string(data)
}

func bigWord(value int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(value))) }

func shp(kind int32, records ...string) string {
	var body strings.Builder
	for i, content := range records {
		body.WriteString(bigWord(i+1) + bigWord(len(content)/2) + content)
	}
	return bigWord(9994) + little([20]byte{}) + bigWord((100+body.Len())/2) + little([]int32{1000, kind}) + little([64]byte{}) + body.String()
}

func point(x, y float64) string { return little(int32(1)) + little([]float64{x, y}) }

// polyline has Z values, which must be passed over.
func polyline(starts []int32, coordinates ...float64) string {
	count := len(coordinates) / 2
	return little(int32(13)) + little([32]byte{}) + little([]int32{int32(len(starts)), int32(count)}) + little(starts) + little(coordinates) + little(make([]float64, 2+count))
}

// dbf takes columns as "name:type", each 12 bytes wide, and rows as the mark of deletion and the cells, joined by bars.
func dbf(driver byte, columns string, rows ...string) string {
	names := strings.Fields(columns)
	text := "\x03\x00\x00\x00" + little(int32(len(rows))) + little([]uint16{uint16(33 + 32*len(names)), uint16(1 + 12*len(names))}) + little([20]byte{17: driver})
	for _, column := range names {
		descriptor := [32]byte{11: column[len(column)-1], 16: 12}
		copy(descriptor[:], column[:len(column)-2])
		text += little(descriptor)
	}
	text += "\r"
	for _, row := range rows {
		text += row[:1]
		for cell := range strings.SplitSeq(row[1:], "|") {
			text += cell + strings.Repeat(" ", 12-len(cell))
		}
	}
	return text
}

type folder map[string]string

func (f folder) with(name, content string) folder {
	more := maps.Clone(f)
	more[name] = content
	return more
}

func (f folder) read(t *testing.T, name string) (*netfile.File, error) {
	t.Helper()
	files := fstest.MapFS{"all.zip": {Data: []byte(readtest.Zip(f))}}
	for name, content := range f {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return netfile.ReadFS(t.Context(), files, name, netfile.Options{})
}

func sample() folder {
	return folder{
		"cables.shp": shp(13, polyline([]int32{0}, 0, 0, 1, 0), polyline([]int32{0}, 5, 5, 6, 6), little(int32(0))),
		"cables.DBF": dbf(0, "id:C cost:N vulnerabl:L built_on:D", " a|2.50000000|F|20200131", "*b|1|T|", " c|****|?|"),
		"sites.shp":  shp(1, point(0, 0), point(1, 0)),
		"sites.dbf":  dbf(0xc9, "Id:N name:C", " 0|\xce\xec\xf1\xea", " 0|Ulm"),
	}
}

func TestEachWayOfNamingGivesTheSameNetwork(t *testing.T) {
	for _, name := range []string{"cables.shp", "cables.DBF", "sites.shp", "all.zip"} {
		file, err := sample().read(t, name)
		if err != nil {
			t.Fatal(err)
		}
		net := file.Network
		got := fmt.Sprint(len(net.Nodes), " ", net.Nodes[0].ID, " ", net.Links[0].Safe, " ", readtest.RouteList(net))
		if want := "2 Омск true a=2.5/111.195[{0 0} {1 0}]{built_on=2020-01-31}"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		wantPaths := slices.Sorted(maps.Keys(sample()))
		if name == "all.zip" {
			wantPaths = []string{name}
		}
		if slices.Sort(file.Paths); !slices.Equal(file.Paths, wantPaths) {
			t.Errorf("%s: read %q", name, file.Paths)
		}
	}
}

func TestOtherNetworksInTheFolderAreNamedAndLeft(t *testing.T) {
	files := sample().with("rival.shp", shp(13, polyline([]int32{0, 2}, 0, 0, 0, 1, 0, 1, 1, 0)))
	files = files.with("rival.dbf", dbf(0, "cost:N", " 4")).with("towns.shp", shp(1, point(9, 9)))
	loose, err := files.read(t, "cables.shp")
	if err != nil {
		t.Fatal(err)
	}
	if net := loose.Network; len(net.Nodes) != 2 || len(net.Links) != 1 || !strings.Contains(strings.Join(net.Notes, " "), `"rival.shp", "towns.shp"`) {
		t.Errorf("loose: %+v", net)
	}
	zipped, err := files.read(t, "all.zip")
	if err != nil {
		t.Fatal(err)
	}
	if links := readtest.RouteList(zipped.Network); !strings.Contains(links, "layer=cables") || !strings.Contains(links, "layer=rival") {
		t.Errorf("zipped: %s", links)
	}
}

func TestWithoutAProjectionMetresAreOnAPlane(t *testing.T) {
	files := folder{
		"a.shp": shp(13, polyline([]int32{0}, 500000, 4e6, 503000, 4e6)), "a.dbf": dbf(0, "id:C", " k"),
		"b.shp": shp(1, point(501000, 4e6)), "b.dbf": dbf(0, "id:C", " s"),
	}
	file, err := files.read(t, "a.shp")
	if err != nil {
		t.Fatal(err)
	}
	links := file.Network.Links
	if len(links) != 2 || links[1].Length.Value.Float64() != 2 || !strings.Contains(file.Warnings[0], `put "a.prj" beside it`) {
		t.Errorf("got %s, %q", readtest.RouteList(file.Network), file.Warnings)
	}
}

func TestPointsServeAsTheNodesOfAnotherFile(t *testing.T) {
	files := fstest.MapFS{
		"line.geojson": {Data: []byte(`{"type": "LineString", "coordinates": [[0, 0], [2, 0]]}`)},
		"sites.shp":    {Data: []byte(shp(1, point(0, 0), point(1, 0)))},
		"sites.dbf":    {Data: []byte(dbf(0, "name:C", " a", " b"))},
		"sites.csv":    {Data: []byte("WKT,name\nPOINT (0 0),a\nPOINT (1 0),b\n")},
	}
	for _, nodes := range []string{"sites.shp", "sites.csv"} {
		file, err := netfile.ReadFS(t.Context(), files, "line.geojson", netfile.Options{Nodes: nodes})
		if err != nil {
			t.Fatal(err)
		}
		if got := readtest.Outline(file.Network); got != "a(a) b(b) n1 | 1.1:a-b 1.2:b-n1" {
			t.Errorf("%s: got %s", nodes, got)
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, test := range []struct {
		driver            byte
		codePage, written string
	}{{0, "", "Köln"}, {0x57, "", "Köln"}, {0, "", "K\xf6ln"}, {0x02, "", "K\x94ln"}, {0xc9, "ANSI 1252\r\n", "K\xf6ln"}, {0, "88591", "K\xf6ln"}, {0xc9, "UTF-8", "Köln"}} {
		file, err := sample().with("sites.dbf", dbf(test.driver, "name:C", " "+test.written, " Ulm")).with("sites.cpg", test.codePage).read(t, "cables.shp")
		if err != nil || file.Network.Nodes[0].ID != "Köln" {
			t.Errorf("%q: got %+v, %v", test, file, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := sample()["cables.shp"]
	for _, test := range []struct {
		files      folder
		name, want string
	}{
		{sample().with("cables.shp", whole[:len(whole)-20]), "cables.shp", "cables.shp:2: the shapefile is damaged"},
		{sample().with("cables.DBF", dbf(0, "id:C", " a")), "cables.shp", "cables.DBF: the table has 1 row for 3 shapes"},
		{sample().with("lone.dbf", dbf(0, "id:C", " a")), "lone.dbf", "lone.dbf: this is a part of a shapefile"},
		{folder{"a.shp": shp(13, polyline([]int32{0, 9}, 0, 0, 1, 1))}, "a.shp", "a.shp:1: the shapefile is damaged"},
		{folder{"a.csv": "x", "b.json": "y"}, "all.zip", `all.zip: this zip archive holds "a.csv", "b.json"`},
	} {
		_, err := test.files.read(t, test.name)
		if err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Fatalf("got %v, want %s", err, test.want)
		}
		readtest.CheckErrorForm(t, err)
	}
}

func FuzzShapefile(f *testing.F) {
	f.Add(sample()["cables.shp"], sample()["cables.DBF"], "")
	f.Add(sample()["sites.shp"], sample()["sites.dbf"], shp(1)+bigWord(50)+bigWord(10)+bigWord(64)+bigWord(10))
	f.Fuzz(func(t *testing.T, shapes, table, index string) {
		readtest.CheckOutcome(t, readtest.Input{Net: readtest.Zip(folder{"a.shp": shapes, "a.dbf": table, "a.shx": index})})
	})
}
