package network_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/network"
)

func TestMisspeltFieldGetsTheRightSuggestion(t *testing.T) {
	five := network.Some(network.NewAmount(5, 0))
	net := &network.Network{Links: []network.Link{{ID: "a"}, {ID: "b", Length: five, Capacity: five, Groups: []string{"duct"}}}}
	for text, want := range map[string]string{"lengt>1": `"length"`, "capcity>1": `"capacity"`, "group=duct": `"groups"`} {
		condition, err := network.ParseCondition(text)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := net.WithVulnerableIf(condition); err == nil || !strings.HasSuffix(err.Error(), "nearest: "+want) {
			t.Errorf("%s: got %v, want the suggestion %s", text, err, want)
		}
	}
}
