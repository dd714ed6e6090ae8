package network

import "testing"

func TestNodeIsFoundByAlias(t *testing.T) {
	index := NewIndex(&Network{Nodes: []Node{
		{ID: "a", Name: "Alder", Attributes: []Attribute{{"alias", "North|Birch"}}},
		{ID: "b", Name: "Birch"},
	}})
	for name, want := range map[string]int{"North": 0, "Birch": 1} {
		if got, err := index.Node(name); got != want || err != nil {
			t.Errorf("%s: got %d, %v", name, got, err)
		}
	}
}

// A link on two cables is vulnerable if either is.
func TestConditionOnAListedValue(t *testing.T) {
	net := &Network{Links: []Link{{Attributes: []Attribute{{"cable", "c1|c2"}}}, {Attributes: []Attribute{{"cable", "c1"}}}}}
	for text, secondIsSafe := range map[string]bool{"cable=c2": true, "cable=c1": false, "cable!=c1": true} {
		condition, err := ParseCondition(text)
		if err != nil {
			t.Fatal(err)
		}
		marked, err := net.WithVulnerableIf(condition)
		if err != nil || marked.Links[0].Safe || marked.Links[1].Safe != secondIsSafe {
			t.Errorf("%s: got %+v, %v", text, marked, err)
		}
	}
}
