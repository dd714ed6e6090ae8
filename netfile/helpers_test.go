package netfile_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// input is the text of the files "net", "nodes" and "demands", and the option for cost.
type input struct{ net, nodes, demands, cost string }

func (in input) read(ctx context.Context) (*netfile.File, error) {
	files := fstest.MapFS{"net": {Data: []byte(in.net)}}
	options := netfile.Options{Cost: in.cost}
	if in.nodes != "" {
		files["nodes"], options.Nodes = &fstest.MapFile{Data: []byte(in.nodes)}, "nodes"
	}
	if in.demands != "" {
		files["demands"], options.Demands = &fstest.MapFile{Data: []byte(in.demands)}, "demands"
	}
	return netfile.ReadFS(ctx, files, "net", options)
}

// reading is an input, what a summary of its network should be, and the start of each warning.
type reading struct {
	name string
	input
	want     string
	warnings []string
}

func checkReadings(t *testing.T, summarise func(*network.Network) string, tests []reading) {
	t.Helper()
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			file, err := test.read(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if err := file.Network.Validate(); err != nil {
				t.Error(err)
			}
			if got := summarise(file.Network); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			if len(file.Warnings) != len(test.warnings) {
				t.Fatalf("got warnings %q, want %q", file.Warnings, test.warnings)
			}
			for i, want := range test.warnings {
				if !strings.HasPrefix(file.Warnings[i], want) {
					t.Errorf("got warning %s\nwant %s", file.Warnings[i], want)
				}
			}
		})
	}
}

// refusal is an input and the start of its error.
type refusal struct {
	input
	want string
}

func checkRefusals(t *testing.T, tests []refusal) {
	t.Helper()
	for _, test := range tests {
		_, err := test.read(t.Context())
		if err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%.200q\ngot  %v\nwant %s", test.input, err, test.want)
			continue
		}
		checkErrorForm(t, err)
	}
}

func checkErrorForm(t *testing.T, err error) {
	t.Helper()
	if located, ok := errors.AsType[*netfile.Error](err); !ok || located.Path == "" {
		t.Errorf("%v names no file", err)
	}
	if strings.ContainsAny(err.Error(), "\r\n") || !strings.Contains(err.Error(), "; ") {
		t.Errorf("%q is not one line with a remedy", err)
	}
}

func joined[T any](items []T, describe func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = describe(item)
	}
	return strings.Join(words, " ")
}

func attributes(all []network.Attribute) string {
	if len(all) == 0 {
		return ""
	}
	return "{" + joined(all, func(a network.Attribute) string { return a.Name + "=" + a.Value }) + "}"
}

// outline writes nodes as id(name), starred if terminal; links as id:source-target;
// and demands as source>target=amount.
func outline(net *network.Network) string {
	nodes := joined(net.Nodes, func(node network.Node) string {
		text := node.ID
		if node.Name != "" {
			text += "(" + node.Name + ")"
		}
		if node.Terminal {
			text += "*"
		}
		return text + attributes(node.Attributes)
	})
	links := joined(net.Links, func(link network.Link) string {
		return fmt.Sprintf("%s:%s-%s%s", link.ID, net.Nodes[link.Source].ID, net.Nodes[link.Target].ID, attributes(link.Attributes))
	})
	demands := joined(net.Demands, func(d network.Demand) string {
		return fmt.Sprintf("%s>%s=%v", net.Nodes[d.Source].ID, net.Nodes[d.Target].ID, d.Amount)
	})
	return strings.TrimRight(nodes+" | "+links+" | "+demands, " |")
}

// priceList writes links as id=cost, then the positions and whether they are degrees or the links arcs.
func priceList(net *network.Network) string {
	text := joined(net.Links, func(link network.Link) string {
		return link.ID + "=" + link.Cost.String() + attributes(link.Attributes)
	})
	for _, node := range net.Nodes {
		if node.Position.Set {
			text += fmt.Sprintf(" %s@%.6g,%.6g", node.ID, node.Position.Value.X, node.Position.Value.Y)
		}
	}
	if net.Geographic {
		text += " degrees"
	}
	if net.Directed {
		text += " arcs"
	}
	return text
}
