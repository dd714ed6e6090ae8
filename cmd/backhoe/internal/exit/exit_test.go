package exit

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

func TestNoTimeForPlacesSaysSo(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	link := network.Link{Target: 1, Route: []network.Point{{X: 10}, {X: 11}}}
	net := &network.Network{Geographic: true, Nodes: make([]network.Node, 2), Links: []network.Link{link, link}}
	_, err := risk.New(ctx, net, plan.FailDigs, plan.Reach{})
	got, ok := errors.AsType[*Error](WithStatus(err))
	if !ok || got.Status != NoTime || !strings.Contains(got.Message, "still being sought on the map") {
		t.Errorf("got %+v", got)
	}
}
