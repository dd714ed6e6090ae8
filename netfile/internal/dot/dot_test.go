package dot_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

var graphs = []struct{ name, text, want string }{
	{"a chain", "graph { a -- b -- c [weight=2] }", "1:a-b=2 2:b-c=2"},
	{"subgraphs as ends", "GRAPH g { {a b} -- subgraph s { c; c } }", "1:a-c=1 2:b-c=1"},
	{"a subgraph opened again", "graph { subgraph s {a} x -- subgraph s {b} }", "1:x-a=1 2:x-b=1"},
	{"a list of nodes", "graph { a, b -- c }", "1:a-c=1 2:b-c=1"},
	{"defaults in scope", "graph { edge [cost=2] a--b { edge [cost=3] b--c } c--d; d--e [cost=4][capacity=9;] }", "1:a-b=2 2:b-c=3 3:c-d=2 4:d-e=4/9"},
	{"ports", `graph { "a":"swp1" -- b:p:ne }`, "1:a-b=1{tailport=swp1 headport=p}"},
	{"strict", "strict graph { a--b [cost=1] b--a [cost=5] }", "1:a-b=5"},
	{"keys", "graph { a--b [key=0] a--b [key=1] a--b [key=0] }", "1:a-b=1{key=0} 2:a-b=1{key=1}"},
	{"comments and strings", "# 1\n/* { */ graph { // x\n rankdir = LR; \"a\" + \"\\\nb\" -- <<i>c</i>> -- -1.5 -- \"q\\\"\" }", `1:ab-<i>c</i>=1 2:<i>c</i>--1.5=1 3:-1.5-q"=1`},
	{"arcs", "digraph { a->b b->c [dir=back] }", "1:a>b=1 2:c>b=1"},
	{"a digraph with no arrows", "digraph { edge [dir=none] a->b }", "1:a-b=1"},
	{"no arrowheads", "digraph { a->b [arrowhead=none] }", "1:a-b=1{arrowhead=none}"},
	{"exponents", "graph { 1e--b [weight=25e-01] b--c [weight=1e+03] }", "1:1e-b=2.5 2:b-c=1000"},
	{"mixed", "digraph { a->b a->b [dir=both] }", "2:a>b=1 2-back:b>a=1 1:a>b=1"},
	{"invisible", "graph { a--b [style=invis] b--c [id=x, target=_top] }", "x:b-c=1{target=_top}"},
}

func TestGrammar(t *testing.T) {
	var tests []readtest.Reading
	for _, g := range graphs {
		tests = append(tests, readtest.Reading{Name: g.name, Input: readtest.Input{Net: g.text}, Want: g.want})
	}
	readtest.CheckReadings(t, readtest.ArcList, tests)
	nodes := readtest.Input{Net: `graph { a; node [label="\N", role=core]; a [pos="1.5,2!"]; b [label=<Big <b>B</b>>, pos="3,4.5,6"]; c [label="x\ny"]; a--b }`}
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{{"nodes", nodes, "a b(Big B){role=core} c(x y){role=core} | 1:a-b", nil}})
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{{"positions", nodes, "1=1 a@1.5,2 b@3,4.5", nil}})
}

func TestNumbersAsLabels(t *testing.T) {
	const drawing = `graph { a--b [label=4] b--c [label="2.5"] }`
	readtest.CheckReadings(t, readtest.PriceList, []readtest.Reading{
		{"unused", readtest.Input{Net: drawing}, "1=1{label=4} 2=1{label=2.5}", []string{`net:1: every edge's "label" is a number`}},
		{"chosen", readtest.Input{Net: drawing, Cost: "label"}, "1=4 2=2.5", nil},
		{"not all numbers", readtest.Input{Net: drawing}.Replacing("2.5", "x"), "1=1{label=4} 2=1{label=x}", nil},
	})
}

func TestRefusals(t *testing.T) {
	var many strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&many, "n%d ", i)
	}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "graph {\na -> b }"}, "net:2: -> is the wrong edge"},
		{readtest.Input{Net: "graph { a --"}, "net:1: the DOT ends where a node"},
		{readtest.Input{Net: "graph { \"a }"}, "net:1: a string opens here"},
		{readtest.Input{Net: "graph { a } graph { b }"}, `net:1: "graph" comes after the end`},
		{readtest.Input{Net: "graph " + strings.Repeat("{", 500)}, "net:1: values are nested more than"},
		{readtest.Input{Net: "graph { {" + many.String() + "} -- {" + many.String() + "} }"}, "net:1: there are more than a million edges"},
	})
}

func FuzzParse(f *testing.F) {
	for _, g := range graphs {
		f.Add(g.text)
	}
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
