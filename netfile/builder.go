package netfile

import (
	"fmt"
	"slices"

	"github.com/backhoe/backhoe/network"
)

// maxReserved caps the room made in advance for records that have not been checked yet.
const maxReserved = 4 << 20

// builder turns records into a network. It alone knows what fields mean, so all formats agree.
type builder struct {
	net      *network.Network
	path     string
	options  Options
	warnings []string

	impliesNodes bool
	nodeByID     map[string]int
	nodeByName   map[string]int // built on demand; holds ambiguous for a repeated name
	declared     []declaration  // of the first nodes; any after them are implied

	linkLines     []int32
	costKeys      names
	sawCostField  bool
	warnedOf      struct{ capacity, groups bool }
	attributeRoom []network.Attribute

	demands demandOrigin
}

func newBuilder(path string, options Options, impliesNodes bool) *builder {
	return &builder{
		net:          &network.Network{Directed: options.Directed},
		path:         path,
		options:      options,
		impliesNodes: impliesNodes,
		nodeByID:     map[string]int{},
		costKeys:     costKeys(options.Cost),
	}
}

func (b *builder) warnf(at place, format string, args ...any) {
	b.warnings = append(b.warnings, at.String()+": "+fmt.Sprintf(format, args...))
}

// describe takes the fields of the network as a whole.
func (b *builder) describe(r *record) error {
	b.net.Directed = r.boolean(directedNames, false) || b.net.Directed
	if name := r.text(labelNames); name != "" {
		b.net.Name = name
	}
	return r.err
}

// reserveLinks spares a large file the copying, and the peak of memory, of growing slices.
func (b *builder) reserveLinks(count int) {
	count = min(count, maxReserved)
	b.net.Links = append(make([]network.Link, 0, len(b.net.Links)+count), b.net.Links...)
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

// finish makes the decisions that need the whole network.
func (b *builder) finish() error {
	net := b.net
	if len(net.Nodes) == 0 {
		return place{path: b.path}.errorf("the network is empty; add nodes and links")
	}
	b.compareNodeTable()
	b.warnOfSelfDemands()
	b.nodeByID, b.nodeByName = nil, nil // Validate needs as much memory again
	b.settlePositions()
	if err := b.settleCosts(); err != nil {
		return err
	}
	for _, all := range []amounts{
		{"costs", b.path, len(net.Links), func(i int) *network.Amount { return &net.Links[i].Cost }},
		{"demands", b.demands.path, len(net.Demands), func(i int) *network.Amount { return &net.Demands[i].Amount }},
	} {
		if err := b.roundNoise(all); err != nil {
			return err
		}
	}
	return b.validate()
}

// validate lets Validate look for repeated link ids, and only then looks for their lines:
// hashing every id is a large part of reading a large file.
func (b *builder) validate() error {
	invalid := b.net.Validate()
	if invalid == nil {
		return nil
	}
	if err := b.findRepeatedLinkID(); err != nil {
		return err
	}
	return &Error{Path: b.path, Err: invalid}
}
