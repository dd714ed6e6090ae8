package build

import (
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// NodeRecords turns the nodes back into records, for another network to take. It stands in for Finish.
func (b *Builder) NodeRecords() []record.Record {
	b.settlePositions()
	east, north := vocab.X[0], vocab.Y[0]
	if b.Net.Geographic {
		east, north = vocab.Longitude[0], vocab.Latitude[0]
	}
	records := make([]record.Record, len(b.Net.Nodes))
	for i, node := range b.Net.Nodes {
		r := &records[i]
		r.At.Path = b.path
		if i < len(b.declared) {
			r.At = b.declared[i].at
		}
		r.AddKnown(vocab.ID[0], node.ID)
		if node.Name != "" {
			r.AddKnown(vocab.Label[0], node.Name)
		}
		if node.Terminal {
			r.AddKnown(vocab.Terminal[0], "true")
		}
		if len(node.Groups) > 0 {
			r.AddKnown(vocab.Groups[0], record.JoinList(node.Groups))
		}
		if node.Position.Set {
			r.AddKnown(east, strconv.FormatFloat(node.Position.Value.X, 'f', -1, 64))
			r.AddKnown(north, strconv.FormatFloat(node.Position.Value.Y, 'f', -1, 64))
		}
		for _, attribute := range node.Attributes {
			// The prefix keeps a value that lost to another, such as a second name, from being taken now.
			r.Add(vocab.NameField(vocab.AttributePrefix+unmarked(attribute.Name)), attribute.Value, record.Scalar, r.At.Line)
		}
	}
	return records
}

func unmarked(name string) string { return strings.TrimPrefix(name, vocab.AttributePrefix) }

// Reopen takes a finished network, whose demands came from demandsFrom, to give it others. FinishDemands ends that.
func Reopen(net *network.Network, path, demandsFrom string, options Options) *Builder {
	b := New(path, options, false)
	b.Net = net
	b.demands.path = demandsFrom
	b.declared = make([]declaration, len(net.Nodes))
	for _, node := range net.Nodes {
		b.nodeIDs.Add(node.ID)
	}
	return b
}

// FinishDemands is the part of Finish that a reopened network needs.
func (b *Builder) FinishDemands() error {
	b.warnOfSelfDemands()
	demands := b.Net.Demands
	return b.roundNoise(amounts{"demands", b.demands.path, len(demands), func(i int) *network.Amount { return &demands[i].Amount }})
}

// AppliedTableOptions reports whether a table was read, with the header of some --column if there are any.
func (b *Builder) AppliedTableOptions() bool {
	return b.tables.read && (len(b.Options.Columns) == 0 || len(b.tables.applied) > 0)
}

// Repeat adds the warnings of a builder that read another file.
func (b *Builder) Repeat(other *Builder) { b.warnings = append(b.warnings, other.warnings...) }
