package netfile

import "github.com/backhoe/backhoe/network"

// demandOrigin is where the demands were found.
type demandOrigin struct {
	path        string
	toSelf      int // how many lead from a node to itself
	firstToSelf place
}

// addDemand adds a demand between nodes that the network has already.
func (b *builder) addDemand(r *record) error { return b.addDemandBy(r, (*builder).knownNode) }

func (b *builder) addDemandBy(r *record, resolve nodeResolver) error {
	var demand network.Demand
	demand.Source, demand.Target = b.ends(r, "demand", resolve)
	demand.Amount = r.amount(r.require(demandNames, "demand")).Value
	if r.err != nil {
		return r.err
	}
	b.appendDemand(demand, r.at)
	return nil
}

func (b *builder) appendDemand(demand network.Demand, at place) {
	b.demands.path = at.path
	if demand.Source == demand.Target {
		if b.demands.toSelf++; b.demands.toSelf == 1 {
			b.demands.firstToSelf = at
		}
	}
	b.net.Demands = append(b.net.Demands, demand)
}

// dropDemands makes way for the table at path.
func (b *builder) dropDemands(path string) {
	if count := len(b.net.Demands); count > 0 {
		b.warnf(place{path: path}, "this table replaces the %s in %v", counted(count, "demand"), place{path: b.demands.path})
	}
	b.net.Demands, b.demands = nil, demandOrigin{}
	b.nodeByName = nil // a table of nodes may have renamed some
}

func (b *builder) warnOfSelfDemands() {
	if b.demands.toSelf > 0 {
		b.warnf(b.demands.firstToSelf, "%s from a node to itself, the first on this line; such traffic crosses no link",
			counted(b.demands.toSelf, "demand"))
	}
}
