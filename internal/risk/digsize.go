package risk

import (
	"errors"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// DigSize fills in the defaults of a dig, and refuses a size that does not fit the network. It finds no places.
func DigSize(net *network.Network, reach plan.Reach) (plan.Reach, error) {
	m := &Model{net: net, Reach: reach}
	if err := m.fillDigSize(); err != nil {
		return reach, err
	}
	if _, err := m.onSurface("radius", *m.Reach.Radius); err != nil {
		return reach, err
	}
	_, err := m.onSurface("clear", *m.Reach.Clear)
	return m.Reach, err
}

func (m *Model) fillDigSize() error {
	if !m.net.Geographic && isPlaced(m.net) && (m.Reach.Radius == nil || m.Reach.Clear == nil) {
		return errors.New("the network is on a plane, so give --radius and --clear for digs as bare numbers in its unit")
	}
	if m.Reach.Radius == nil {
		m.Reach.Radius = &plan.Distance{Value: DigRadius, InMetres: true}
	}
	if m.Reach.Clear == nil {
		m.Reach.Clear = &plan.Distance{Value: DigClear, InMetres: true}
	}
	return nil
}
