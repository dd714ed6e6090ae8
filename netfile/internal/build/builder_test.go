package build

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/network"
)

func TestTooManyDemandsInterruptAReader(t *testing.T) {
	b := New("net", Options{}, true)
	src := input.Source{Loader: &input.Loader{Context: t.Context(), CheckSize: b.CheckSize}}
	b.demands.path, b.Net.Demands = "demands", make([]network.Demand, maxNetworkDemands+1) // never touched, so never resident
	if err := src.Interrupted(); err == nil || !strings.HasPrefix(err.Error(), "demands: there are more than 20 million demands") {
		t.Errorf("got %v", err)
	}
}
