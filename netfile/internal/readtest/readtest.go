// Package readtest is what the tests of the readers share.
package readtest

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// Input is the text of the files "net", "nodes" and "demands", and the option for cost.
type Input struct{ Net, Nodes, Demands, Cost string }

// Read reads the files through netfile, so detection is tested too.
func (in Input) Read(ctx context.Context) (*netfile.File, error) {
	files := fstest.MapFS{"net": {Data: []byte(in.Net)}}
	options := netfile.Options{Cost: in.Cost}
	if in.Nodes != "" {
		files["nodes"], options.Nodes = &fstest.MapFile{Data: []byte(in.Nodes)}, "nodes"
	}
	if in.Demands != "" {
		files["demands"], options.Demands = &fstest.MapFile{Data: []byte(in.Demands)}, "demands"
	}
	return netfile.ReadFS(ctx, files, "net", options)
}

// Reading is an input, what a summary of its network should be, and the start of each warning.
// Like refusal it is an alias, so that a table of tests need not name the fields.
type Reading = struct {
	Name string
	Input
	Want     string
	Warnings []string
}

// CheckReadings compares each network's summary and warnings with those wanted.
func CheckReadings(t *testing.T, summarise func(*network.Network) string, tests []Reading) {
	t.Helper()
	for _, test := range tests {
		t.Run(test.Name, func(t *testing.T) {
			file, err := test.Read(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if err := file.Network.Validate(); err != nil {
				t.Error(err)
			}
			if got := summarise(file.Network); got != test.Want {
				t.Errorf("got  %s\nwant %s", got, test.Want)
			}
			if len(file.Warnings) != len(test.Warnings) {
				t.Fatalf("got warnings %q, want %q", file.Warnings, test.Warnings)
			}
			for i, want := range test.Warnings {
				if !strings.HasPrefix(file.Warnings[i], want) {
					t.Errorf("got warning %s\nwant %s", file.Warnings[i], want)
				}
			}
		})
	}
}

// Refusal is an input and the start of its error.
type Refusal = struct {
	Input
	Want string
}

// CheckRefusals compares each error with the one wanted.
func CheckRefusals(t *testing.T, tests []Refusal) {
	t.Helper()
	for _, test := range tests {
		_, err := test.Read(t.Context())
		if err == nil || !strings.HasPrefix(err.Error(), test.Want) {
			t.Errorf("%.200q\ngot  %v\nwant %s", test.Input, err, test.Want)
			continue
		}
		CheckErrorForm(t, err)
	}
}

// CheckErrorForm wants one line that names a file and a remedy.
func CheckErrorForm(t *testing.T, err error) {
	t.Helper()
	if located, ok := errors.AsType[*netfile.Error](err); !ok || located.Path == "" {
		t.Errorf("%v names no file", err)
	}
	if strings.ContainsAny(err.Error(), "\r\n") || !strings.Contains(err.Error(), "; ") {
		t.Errorf("%q is not one line with a remedy", err)
	}
}

// Joined describes each item, with spaces between.
func Joined[T any](items []T, describe func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = describe(item)
	}
	return strings.Join(words, " ")
}

// Attributes writes them as {name=value}.
func Attributes(all []network.Attribute) string {
	if len(all) == 0 {
		return ""
	}
	return "{" + Joined(all, func(a network.Attribute) string { return a.Name + "=" + a.Value }) + "}"
}

// Outline writes nodes as id(name)[groups], starred if terminal; links as id:source-target;
// and demands as source>target=amount.
func Outline(net *network.Network) string {
	nodes := Joined(net.Nodes, func(node network.Node) string {
		text := node.ID
		if node.Name != "" {
			text += "(" + node.Name + ")"
		}
		if node.Terminal {
			text += "*"
		}
		if len(node.Groups) > 0 {
			text += fmt.Sprint(node.Groups)
		}
		return text + Attributes(node.Attributes)
	})
	links := Joined(net.Links, func(link network.Link) string {
		return fmt.Sprintf("%s:%s-%s%s", link.ID, net.Nodes[link.Source].ID, net.Nodes[link.Target].ID, Attributes(link.Attributes))
	})
	demands := Joined(net.Demands, func(d network.Demand) string {
		return fmt.Sprintf("%s>%s=%v", net.Nodes[d.Source].ID, net.Nodes[d.Target].ID, d.Amount)
	})
	return strings.TrimRight(nodes+" | "+links+" | "+demands, " |")
}

// PriceList writes links as id=cost, then the positions and whether they are degrees or the links arcs.
func PriceList(net *network.Network) string {
	text := Joined(net.Links, func(link network.Link) string {
		return link.ID + "=" + link.Cost.String() + Attributes(link.Attributes)
	})
	var positions strings.Builder
	for _, node := range net.Nodes {
		if node.Position.Set {
			fmt.Fprintf(&positions, " %s@%.6g,%.6g", node.ID, node.Position.Value.X, node.Position.Value.Y)
		}
	}
	text += positions.String()
	if net.Geographic {
		text += " degrees"
	}
	if net.Directed {
		text += " arcs"
	}
	return text
}

// Sample returns a file of netfile/testdata, to a package directly under netfile/internal.
func Sample(f *testing.F, name string) string {
	f.Helper()
	data, err := os.ReadFile("../../testdata/" + name)
	if err != nil {
		f.Fatal(err)
	}
	return string(data)
}

// CheckOutcome holds any input to a valid network or a well-formed error.
func CheckOutcome(t *testing.T, in Input) {
	t.Helper()
	file, err := in.Read(t.Context())
	if err != nil {
		CheckErrorForm(t, err)
		return
	}
	if err := file.Network.Validate(); err != nil {
		t.Errorf("the network is not valid: %v", err)
	}
	if warnings := strings.Join(file.Warnings, " "); strings.ContainsAny(warnings, "\r\n") {
		t.Errorf("a warning is not one line: %q", warnings)
	}
}

// Replacing edits the text of the network.
func (in Input) Replacing(old, with string) Input {
	in.Net = strings.ReplaceAll(in.Net, old, with)
	return in
}

// Gzipped compresses content.
func Gzipped(content string) string {
	var packed strings.Builder
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(content)) // a strings.Builder does not fail
	_ = writer.Close()
	return packed.String()
}

// RouteList writes links as id=cost/length, then the route.
func RouteList(net *network.Network) string {
	return Joined(net.Links, func(link network.Link) string {
		length := "none"
		if link.Length.Set {
			length = link.Length.Value.String()
		}
		return fmt.Sprintf("%s=%v/%s%v%s", link.ID, link.Cost, length, link.Route, Attributes(link.Attributes))
	})
}

// Zip packs files, given by name.
func Zip(parts map[string]string) string {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := writer.CreateHeader(&zip.FileHeader{Name: name}) // a bytes.Buffer does not fail
		_, _ = part.Write([]byte(parts[name]))
	}
	_ = writer.Close()
	return packed.String()
}
