package risk

import (
	"context"
	"errors"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// The size of a dig on the globe, in metres. Near a site, routes meet by necessity.
const (
	DigRadius = 25
	DigClear  = 500
)

// digs lists the places where one dig takes several vulnerable links, and then each one that none of those takes.
func digs(ctx context.Context, m *Model) ([]Risk, error) {
	if !m.net.Geographic && isPlaced(m.net) && (m.Reach.Radius == nil || m.Reach.Clear == nil) {
		return nil, errors.New("the network is on a plane, so give --radius and --clear for digs as bare numbers in its unit")
	}
	if m.Reach.Radius == nil {
		m.Reach.Radius = &plan.Distance{Value: DigRadius, InMetres: true}
	}
	if m.Reach.Clear == nil {
		m.Reach.Clear = &plan.Distance{Value: DigClear, InMetres: true}
	}
	isVulnerable := func(link *network.Link) bool { return !link.Safe }
	const fewestLinks = 2 // any one link can fail, wherever it runs
	return m.places(ctx, corridor.OfRoutes(m.net, isVulnerable), fewestLinks, isVulnerable)
}
