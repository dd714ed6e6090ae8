// Package rings puts demands on SONET or WDM rings with the fewest add-drop multiplexers (ADMs):
// the problem of Goldschmidt, Hochbaum, Levin and Olinick, "The SONET Edge-Partition Problem", and
// its weighted form. A node needs one ADM on each ring where a demand of its ends, and a ring's
// demands add up to at most its capacity.
package rings

import (
	"cmp"
	"context"
	"time"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Method names an algorithm. The paper's take equal demands, or split ones, and no limits on nodes or rings.
type Method string

// The methods.
const (
	// Auto starts from the paper's methods, and adds local search, bounds and an exact search.
	Auto Method = "auto"
	// KCover needs at most 1 + 1/⌈k/2⌉ ADMs a demand, where a ring holds k.
	KCover Method = "k-cover"
	// Even is KCover and its post-processing, for even k.
	Even Method = "even"
	// Pairs is exact for k = 2, if no two demands join the same nodes.
	Pairs Method = "pairs"
)

// Options says what the rings are like. Capacity is needed.
type Options struct {
	Capacity     network.Amount // in the demands' unit: see LineCapacity
	Split        bool           // a demand may be divided into whole units
	MaxNodes     int            // on one ring; 0 for no limit
	MaxRings     int            // 0 for no limit
	BothWays     plan.BothWays
	OnlyExisting bool    // where links stand for demands, leave out those not built yet
	Method       Method  // default Auto
	Epsilon      float64 // above 0, Even solves components exactly that are too small for its ratio to hold within this
	plan.Limits
}

// Validate returns a *plan.OptionError if the options are wrong whatever the network.
func (o Options) Validate() error {
	var scope error
	switch method := cmp.Or(o.Method, Auto); {
	case o.Capacity.Sign() <= 0:
		scope = option.Wrong("capacity", "must be above 0")
	case method != Auto && (o.MaxNodes > 0 || o.MaxRings > 0):
		scope = option.Wrong("method", "%s cannot limit nodes or rings; use auto, or set max-nodes and max-rings to 0", method)
	case method != Auto && o.Gap > 0:
		scope = option.Wrong("gap", "has no effect on method %s, which does not search", method)
	case o.Epsilon != 0 && method != Even:
		scope = option.Wrong("epsilon", "is for method even")
	case !(o.Epsilon >= 0):
		scope = option.Wrong("epsilon", "must be above 0, not %v", o.Epsilon)
	}
	return cmp.Or(
		option.AtLeast("max-nodes", o.MaxNodes, 0), option.AtLeast("max-rings", o.MaxRings, 0),
		option.OneOf("both-ways", cmp.Or(o.BothWays, plan.BothWaysMax), plan.BothWaysMax, plan.BothWaysSum),
		option.OneOf("method", cmp.Or(o.Method, Auto), Auto, KCover, Even, Pairs),
		scope, option.Limits(o.Limits))
}

// Solve returns the rings, with a lower bound on the ADMs that any need. Zero demands are left
// out. Without demands, each link is one of one unit. If the limits cannot be met, the plan is
// plan.Infeasible and says why.
//
// When ctx ends, Solve returns the best rings so far, and the bound is still true. It returns ctx's
// error only if it has found none within MaxRings.
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	start := time.Now()
	q, err := newQuestion(net, options)
	if err != nil {
		return nil, err
	}
	if err := q.solve(ctx); err != nil {
		return nil, err
	}
	q.result.Seconds = option.SecondsSince(start)
	return q.result, nil
}
