package flowdesign

import (
	"context"
	"io"

	"github.com/backhoe/backhoe/internal/lpfile"
	"github.com/backhoe/backhoe/network"
)

// WriteLP writes the flow model, under a title, of a problem whose links are those of net.
func (p *Problem) WriteLP(ctx context.Context, w io.Writer, net *network.Network, title string) error {
	if err := lpfile.CheckSize(len(p.Links) + p.Nodes); err != nil {
		return err
	}
	model := lpfile.New(lpfile.Minimize)
	model.Comment(title)
	model.Send("flow", net, p.Source, p.Sink, int64(p.Units), func(l int) lpfile.Capacity {
		link := p.Links[l]
		limit := lpfile.Capacity{Free: int64(link.Free)}
		if link.Full > link.Free {
			buy := model.Choice("buy", l, net.Links[l].ID, net.Links[l].Cost)
			limit.Paid = []lpfile.Term{{Coefficient: int64(link.Full - link.Free), Variable: buy}}
		}
		return limit
	})
	return model.Write(ctx, w)
}
