package netfile

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// A small file can unpack to many short rows, so the size of a file does not bound memory enough.
const (
	maxNetworkNodes   = 6_000_000
	maxNetworkLinks   = 6_000_000
	maxNetworkDemands = 20_000_000
)

// builder turns records into a network. It alone knows what fields mean, so all formats agree.
type builder struct {
	net      *network.Network
	path     string
	options  Options
	warnings []string

	impliesNodes bool
	nodeIDs      *idTable
	nodeByName   map[string]int // built on demand; holds ambiguous for a repeated name
	declared     []declaration  // of the first nodes; any after them are implied

	linkLines     []int32
	tooManyLinks  bool // known before they are read
	costKeys      names
	sawCostField  bool
	pricedBy      string // the cost basis, where links come with their costs
	warnedOf      struct{ capacity, groups bool }
	attributeRoom []network.Attribute

	demands    demandOrigin
	ringLimits RingLimits
	tables     tableNotes
}

func newBuilder(path string, options Options, impliesNodes bool) *builder {
	return &builder{
		net:          &network.Network{Directed: options.Directed},
		path:         path,
		options:      options,
		impliesNodes: impliesNodes,
		nodeIDs:      newIDTable(0),
		costKeys:     costKeys(options.Cost),
	}
}

// describe takes the fields of the network as a whole.
func (b *builder) describe(r *record) error {
	b.net.Directed = r.boolean(directedNames, false) || b.net.Directed
	if name := r.text(labelNames); name != "" {
		b.net.Name = name
	}
	if slices.ContainsFunc(r.fields, func(f field) bool { return f.key == "created_with" && strings.HasPrefix(f.value, "OSMnx") }) {
		b.warnf(r.at, "OSMnx gives lengths in metres and degrees as x and y, which are read as km and a plane; costs keep their proportions, but divide the lengths by 1000 and name the positions lon and lat")
	}
	return r.err
}

// reserveLinks spares a large file the copying, and the peak of memory, of growing slices.
func (b *builder) reserveLinks(count int) {
	// The count is of what the text holds, but may include a spreadsheet's worth of empty rows.
	if count > maxNetworkLinks+lastSheetRow {
		b.tooManyLinks = true
		return
	}
	count = min(count, maxNetworkLinks)
	b.net.Links = slices.Grow(b.net.Links, count)
	b.linkLines = slices.Grow(b.linkLines, count)
}

// attributes returns the scalars that nothing took. They are cut from shared blocks,
// which saves an allocation a record.
func (b *builder) attributes(r *record) []network.Attribute {
	if len(b.attributeRoom) < len(r.fields) {
		b.attributeRoom = make([]network.Attribute, max(len(r.fields), 512))
	}
	count := 0
	for i := range r.fields {
		if f := &r.fields[i]; !f.taken && f.shape == scalar && f.value != "" {
			b.attributeRoom[count] = network.Attribute{Name: f.name, Value: f.value}
			count++
		}
	}
	if count == 0 {
		return nil
	}
	attributes := b.attributeRoom[:count:count]
	b.attributeRoom = b.attributeRoom[count:]
	return attributes
}

// checkSize runs whenever a reader asks whether to stop, so it holds for every format.
func (b *builder) checkSize() error {
	tooMany := func(path string, limit int, what string) error {
		return place{path: path}.errorf("there are more than %d million %s, which is the limit; read a part of the network", limit/1_000_000, what)
	}
	switch {
	case len(b.nodeIDs.ids) > maxNetworkNodes:
		return tooMany(b.path, maxNetworkNodes, "nodes")
	case b.tooManyLinks || len(b.net.Links) > maxNetworkLinks:
		return tooMany(b.path, maxNetworkLinks, "links")
	case len(b.net.Demands) > maxNetworkDemands:
		return tooMany(b.demands.path, maxNetworkDemands, "demands")
	}
	return nil
}

// finish makes the decisions that need the whole network. By its end the builder has checked
// all that network.Validate does, and with line numbers.
func (b *builder) finish() error {
	net := b.net
	if len(net.Nodes) == 0 {
		return place{path: b.path}.errorf("the network is empty; add nodes and links")
	}
	if err := b.checkSize(); err != nil {
		return err
	}
	if err := b.checkTableOptionsUsed(); err != nil {
		return err
	}
	b.settleDirection()
	if err := b.checkLinkIDs(); err != nil {
		return err
	}
	b.compareNodeTable()
	b.warnOfSelfDemands()
	b.settlePositions()
	if err := b.settleCosts(); err != nil {
		return err
	}
	unmarkAttributes(net) // only now, when none can be taken for the cost
	if b.options.MergeOpposite {
		*net = *net.MergeOpposite()
	}
	for _, all := range []amounts{
		{"costs", b.path, len(net.Links), func(i int) *network.Amount { return &net.Links[i].Cost }},
		{"demands", b.demands.path, len(net.Demands), func(i int) *network.Amount { return &net.Demands[i].Amount }},
	} {
		if err := b.roundNoise(all); err != nil {
			return err
		}
	}
	return nil
}
