package netfile_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func triangle() *network.Network {
	at := func(lon, lat float64) network.Optional[network.Point] {
		return network.Some(network.Point{X: lon, Y: lat})
	}
	return &network.Network{
		Geographic: true,
		CostBasis:  `the file's "cost"`,
		Nodes: []network.Node{
			{ID: "1", Name: "Köln", Position: at(6.96, 50.94), Terminal: true, Attributes: []network.Attribute{{Name: "country", Value: "DE"}}},
			{ID: "2", Name: `Paris, "Nord"`, Position: at(2.35, 48.86)},
			{ID: "3", Position: at(4.35, 50.85)},
		},
		Links: []network.Link{
			{
				ID: "north", Source: 0, Target: 1, Cost: network.NewAmount(9, 1),
				Length: network.Some(network.NewAmount(400, 0)), Capacity: network.Some(network.NewAmount(100, 0)),
				MaxPaths: network.Some(2), Safe: true, Existing: true, Groups: []string{"duct", "river"},
				Attributes: []network.Attribute{{Name: "type", Value: "land"}},
			},
			{ID: "2", Source: 1, Target: 2, Cost: network.NewAmount(12, 0)},
			{ID: "3", Source: 2, Target: 1, Cost: network.NewAmount(1000, 0), Groups: []string{"river"}},
		},
		Demands: []network.Demand{{Source: 2, Target: 0, Amount: network.NewAmount(900719925474099, 2)}, {Source: 0, Target: 2}},
	}
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	const demands = "testdata/triangle-demands.csv"
	for _, test := range []struct {
		path, format, demandsFrom string
		options                   netfile.Options
	}{
		{"testdata/triangle.csv", "csv", demands, netfile.Options{Nodes: "testdata/triangle-nodes.csv", Demands: demands}},
		{"testdata/triangle.json", "node-link", "testdata/triangle.json", netfile.Options{}},
		{"testdata/triangle.gml", "gml", demands, netfile.Options{Demands: demands}},
	} {
		got, err := netfile.Read(t.Context(), test.path, test.options)
		if err != nil {
			t.Fatal(err)
		}
		paths := slices.DeleteFunc([]string{test.path, test.options.Nodes, test.options.Demands}, func(path string) bool { return path == "" })
		if want := (&netfile.File{Network: triangle(), Format: test.format, Paths: paths, DemandsFrom: test.demandsFrom}); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\ngot  %+v %+v\nwant %+v %+v", test.path, got, got.Network, want, want.Network)
		}
	}
}

func TestNameAndDirection(t *testing.T) {
	for _, test := range []struct {
		text, name     string
		option, isArcs bool
	}{
		{"source,target\na,b", "", false, false},
		{"source,target\na,b", "", true, true},
		{`{"directed": true, "graph": {"name": "x"}, "nodes": [{"id": 1}], "links": []}`, "x", false, true},
		{`{"directed": false, "graph": [], "nodes": [{"id": 1}], "links": []}`, "", true, true},
		{`graph [ label "x" directed 1 node [ id 1 ] ]`, "x", false, true},
	} {
		file, err := netfile.ReadFS(t.Context(), fstest.MapFS{"net": {Data: []byte(test.text)}}, "net", netfile.Options{Directed: test.option})
		if err != nil {
			t.Fatal(err)
		}
		if file.Network.Directed != test.isArcs || file.Network.Name != test.name || file.DemandsFrom != "" {
			t.Errorf("%s: got %+v %+v", test.text, file, file.Network)
		}
	}
}

func TestUnreadableContent(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: ""}, "net: the file is empty"},
		{readtest.Input{Net: "\ufeff \r\n"}, "net: the file is empty"},
		{readtest.Input{Net: "PK\x03\x04"}, "net: this is not a readable xlsx"},
		{readtest.Input{Net: "\x00\x00\x00\x00"}, "net: the file is not text"},
		{readtest.Input{Net: "// exported\n{\"a\": 1,\n\"b\": 2,\n\"c\": 3,\n\"d\": 4}"}, `net: unknown format, starting with "// exported"`},
		{readtest.Input{Net: "?"}, `net: unknown format, starting with "?"; use `},
		{readtest.Input{Net: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00"}, "net: this is not a readable xls workbook"},
		{readtest.Input{Net: "\xfd7zXZ\x00\x00"}, "net: the file is compressed with xz"},
		{readtest.Input{Net: "source,target\na,b", Demands: " "}, "demands: the file is empty"},
	})
}

func TestTooManyLinks(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{{readtest.Input{Net: "source,target\n" + strings.Repeat("a,b\n", 7_500_000)}, "net: there are more than 6 million links"}})
}

func TestUnreadablePaths(t *testing.T) {
	directory := t.TempDir()
	missing := filepath.Join(directory, "missing.csv")
	_, err := netfile.Read(t.Context(), "testdata/triangle.csv", netfile.Options{Demands: missing})
	if !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
		t.Errorf("missing file: got %v", err)
	}
	if _, err := netfile.Read(t.Context(), directory, netfile.Options{}); err == nil || err.Error() != directory+": this is a directory; name a file in it" {
		t.Errorf("directory: got %v", err)
	}

	huge := filepath.Join(directory, "huge.csv")
	if err := errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, 1<<30+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := netfile.Read(t.Context(), huge, netfile.Options{}); err == nil || !strings.Contains(err.Error(), "limit of 1 GiB") {
		t.Errorf("huge file: got %v", err)
	}
}

// stuckFS is like a pipe that nobody writes to.
type stuckFS struct {
	onOpen  func()
	release <-chan struct{}
}

func (s stuckFS) Open(string) (fs.File, error) {
	s.onOpen()
	<-s.release
	return nil, fs.ErrClosed
}

func TestContextEndsABlockedOpen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	if _, err := netfile.ReadFS(ctx, stuckFS{cancel, release}, "net", netfile.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// lateContext ends once it has been asked often enough for a small file to be loaded.
type lateContext struct {
	context.Context
	asked *int
}

func (c lateContext) Err() error {
	if *c.asked++; *c.asked > 8 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestContextEndsParsing(t *testing.T) {
	for _, text := range []string{
		"source,target\n" + strings.Repeat("a,b\n", 15000),
		`{"nodes": [{"id": 1}], "links": [], "other": [` + strings.Repeat("1,", 15000) + "1]}",
		"graph [ node [ id 1 ] " + strings.Repeat("a 1 ", 15000) + "]",
		"SECTION Comment\n" + strings.Repeat("a\n", 15000),
		"DIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nTOUR_SECTION\n" + strings.Repeat("1\n", 15000),
	} {
		if _, err := (readtest.Input{Net: text}).Read(lateContext{t.Context(), new(0)}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%.20q: got %v", text, err)
		}
	}
}

func TestPathsListAFileOnce(t *testing.T) {
	files := fstest.MapFS{"-": {Data: []byte("source,target,demand\nK\xf6ln,b,1")}}
	file, err := netfile.ReadFS(t.Context(), files, "-", netfile.Options{Demands: "-"})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(file.Paths, []string{"-"}) || strings.Count(strings.Join(file.Warnings, " "), "Windows-1252") != 1 {
		t.Errorf("got paths %q and warnings %q", file.Paths, file.Warnings)
	}
}

func pipeToStandardInput(t *testing.T, content string) {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_, err = writer.WriteString(content)
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	original := os.Stdin
	os.Stdin = reader
	t.Cleanup(func() {
		os.Stdin = original
		if err := reader.Close(); err != nil {
			t.Errorf("standard input was closed: %v", err)
		}
	})
}

func TestStandardInput(t *testing.T) {
	pipeToStandardInput(t, readtest.Gzipped("source,target\na,b"))
	file, err := netfile.Read(t.Context(), "-", netfile.Options{})
	if err != nil || readtest.Outline(file.Network) != "a b | 1:a-b" || file.Paths != nil {
		t.Errorf("network: got %+v, %v", file, err)
	}

	pipeToStandardInput(t, "source,target,demand\n1,2,5")
	file, err = netfile.Read(t.Context(), "testdata/triangle.csv", netfile.Options{Demands: "-"})
	if err != nil || file.DemandsFrom != "standard input" || !slices.Equal(file.Paths, []string{"testdata/triangle.csv"}) {
		t.Errorf("demands: got %+v, %v", file, err)
	}

	pipeToStandardInput(t, "source,target,cost\na,b,-1")
	if _, err := netfile.Read(t.Context(), "-", netfile.Options{}); err == nil || !strings.HasPrefix(err.Error(), "standard input:2: ") {
		t.Errorf("bad row: got %v", err)
	}
	if _, err := netfile.Read(t.Context(), "-", netfile.Options{Nodes: "-"}); err == nil || !strings.HasPrefix(err.Error(), "standard input: it can be read only once") {
		t.Errorf("twice: got %v", err)
	}
}
