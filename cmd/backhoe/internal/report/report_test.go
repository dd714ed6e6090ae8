package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
)

// around is a ring through these longitudes.
func around(longitudes ...float64) *network.Network {
	net := testnet.Nodes(len(longitudes))
	net.Geographic = true
	for v, longitude := range longitudes {
		net.Nodes[v].Position = network.Some(network.Point{X: longitude, Y: -17 + float64(v)})
		testnet.Join(net, v, (v+1)%len(longitudes))
	}
	return net
}

func TestThePacificStaysInOnePiece(t *testing.T) {
	d := draw(&View{Net: around(175, 179, -177)})
	if west, middle, east := d.Nodes[0][0], d.Nodes[1][0], d.Nodes[2][0]; west != 0 || math.Abs(middle-extent/2) > 1 || math.Abs(east-extent) > 1 {
		t.Errorf("nodes at %v", d.Nodes)
	}
	if len(d.Land) == 0 || len(slices.Concat(d.Links...)) != 3 {
		t.Errorf("%d outlines, and links %v", len(d.Land), d.Links)
	}
}

func TestALinkRoundTheBackLeavesAndReturns(t *testing.T) {
	d := draw(&View{Net: around(-120, -20, 60, 130)})
	if back := d.Links[3]; len(back) != 2 || boxOf(slices.Concat(back...)).span() < 1.5*extent || boxOf(back[0]).span() > extent/2 {
		t.Errorf("got %v", back)
	}
}

func TestParallelLinksAreApart(t *testing.T) {
	net := around(7, 8)
	testnet.Join(net, 1, 0)
	if d := draw(&View{Net: net}); len(d.Links[0][0]) != 2 || d.Links[1][0][6].minus(d.Links[2][0][6]).length() < extent/10 {
		t.Errorf("got %v", d.Links)
	}
}

func TestLayoutKeepsNodesApart(t *testing.T) {
	d := draw(&View{Net: testnet.New(1).Mesh(8, 8)})
	for v, p := range d.Nodes {
		for _, q := range d.Nodes[:v] {
			if !(p.minus(q).length() > extent/100) {
				t.Fatalf("%v is beside %v", p, q)
			}
		}
	}
}

func TestAnyNetworkMakesAPageAndWellFormedSVG(t *testing.T) {
	const name = `</text><script>&`
	for seed := range 100 {
		random := testnet.New(seed)
		net := random.Messy(6, 8)
		net.Nodes[0].Name, net.Geographic = name, seed%10 == 0
		for v := range net.Nodes[:random.IntN(len(net.Nodes)+1)] {
			net.Nodes[v].Position = network.Some(network.Point{X: float64(random.IntN(2)), Y: 5})
		}
		view := &View{Net: net, Answer: name, Layers: []Layer{{Name: "link", Links: random.Perm(len(net.Links))}}}
		var svg bytes.Buffer
		if err := errors.Join(WriteSVG(&svg, view), WriteHTML(io.Discard, name, []*View{view})); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var parsed struct {
			Title string `xml:"title"`
		}
		if err := xml.Unmarshal(svg.Bytes(), &parsed); err != nil || parsed.Title != name || strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "<script") {
			t.Fatalf("seed %d: %v in %s", seed, err, &svg)
		}
	}
}
