package risk

import (
	"context"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// mixOf lists the risks of several kinds, one kind after another.
func mixOf(parts []kind) func(context.Context, *Model) ([]Risk, error) {
	return func(ctx context.Context, m *Model) (risks []Risk, err error) {
		for _, part := range parts {
			list := part.list
			if list == nil {
				list = vulnerableLinks
			}
			own, err := list(ctx, m)
			if err != nil {
				return nil, err
			}
			risks = append(risks, own...)
		}
		return risks, nil
	}
}

func vulnerableLinks(_ context.Context, m *Model) (risks []Risk, err error) {
	for i := range m.net.Links {
		if !m.net.Links[i].Safe {
			risks = append(risks, singleLink(m.net, i))
		}
	}
	return risks, nil
}

func singleLink(net *network.Network, link int) Risk {
	return Risk{Kind: plan.FailLinks, ID: net.Links[link].ID, Links: []int{link}}
}
