package capacity

import (
	"fmt"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/network"
)

// AddTo adds the flow model of a problem whose links are those of net, with costs in this decimal place.
func (p *Problem) AddTo(model *lpfile.Model, net *network.Network, places int) error {
	if err := lpfile.CheckSize(len(p.Links) + p.Nodes); err != nil {
		return err
	}
	model.Send("flow", net, p.Source, p.Sink, int64(p.Units), func(l int) lpfile.Capacity {
		link := p.Links[l]
		limit := lpfile.Capacity{Free: int64(link.Free)}
		if link.Full > link.Free {
			name := fmt.Sprintf("buy_%d", l+1)
			model.Comment(fmt.Sprintf("%s: %+q", name, net.Links[l].ID))
			limit.Paid = []lpfile.Term{{Coefficient: int64(link.Full - link.Free), Variable: model.Integer(name, network.NewAmount(link.Cost, places), 1)}}
		}
		return limit
	})
	return nil
}
