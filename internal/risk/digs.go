package risk

import (
	"context"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/network"
)

// The size of a dig on the globe, in metres. Near a site, routes meet by necessity.
const (
	DigRadius = 25
	DigClear  = 500
)

// digs lists the places where one dig takes several vulnerable links, and then each one that none of those takes.
func digs(ctx context.Context, m *Model) ([]Risk, error) {
	if err := m.fillDigSize(); err != nil {
		return nil, err
	}
	isVulnerable := func(link *network.Link) bool { return !link.Safe }
	const fewestLinks = 2 // any one link can fail, wherever it runs
	return m.places(ctx, corridor.OfRoutes(m.net, isVulnerable), fewestLinks, isVulnerable)
}
