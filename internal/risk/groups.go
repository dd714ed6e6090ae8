package risk

import (
	"errors"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// groups makes a risk of each shared-risk group, in order of first mention.
// A safe link goes down with its group too.
func groups(net *network.Network) ([]Risk, error) {
	names, members := net.Groups()
	if len(names) == 0 {
		return nil, errors.New(`no link is in a shared-risk group; add a "groups" field to the links, or choose links or nodes`)
	}
	risks := make([]Risk, len(names))
	for i, name := range names {
		risks[i] = Risk{Kind: plan.FailGroups, ID: name, Links: members[i]}
	}
	return risks, nil
}
