package build

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// meaning is what a field's name says of it.
type meaning struct {
	name     string
	column   *vocab.Column // that it may stand for, or nil
	claim    vocab.Claim
	unit     vocab.Unit // of a length, where the name has one
	hint     costHint
	isStatus bool
	warned   bool
}

// glossary remembers the meanings of names. Records mostly repeat the fields of the one before,
// so a name is looked for at its position first.
type glossary struct {
	columns []*vocab.Column
	byName  map[string]*meaning
	recent  []*meaning
}

// Ids have synonyms only in tables and maps. Elsewhere the format says what names a link.
var linkColumns = slices.Concat([]*vocab.Column{vocab.SourceColumn, vocab.TargetColumn, vocab.LengthUnitColumn}, vocab.LinkOnlyColumns)

func (g *glossary) at(position int, name string) *meaning {
	if position < len(g.recent) && g.recent[position] != nil && g.recent[position].name == name {
		return g.recent[position]
	}
	const mostRemembered = 1 << 16
	if g.byName == nil || len(g.byName) > mostRemembered {
		g.byName = map[string]*meaning{}
	}
	m := g.byName[name]
	if m == nil {
		m = g.define(name)
		g.byName[name] = m
	}
	for len(g.recent) <= position {
		g.recent = append(g.recent, nil)
	}
	g.recent[position] = m
	return m
}

func (g *glossary) define(name string) *meaning {
	m := &meaning{name: name}
	if strings.HasPrefix(name, vocab.AttributePrefix) {
		return m
	}
	header := vocab.SplitHeader(name)
	for _, column := range g.columns {
		if claim := column.ClaimBy(header); claim > m.claim {
			m.column, m.claim = column, claim
		}
	}
	m.unit, _ = header.LengthUnit()
	m.hint = hintIn(name)
	m.isStatus = header.IsStatus()
	return m
}

// AdoptLinkFields gives the key of a link's field to the surest of its synonyms, so that "distance" is found
// as vocab.Length. AddLink does so itself; this is for a reader that must see or share out amounts first.
func (b *Builder) AdoptLinkFields(r *record.Record) { b.adopt(r, &b.linkWords) }

func (b *Builder) adopt(r *record.Record, words *glossary) {
	if r.Settled {
		return
	}
	var wanted []*vocab.Column
	for i := range r.Fields {
		f := &r.Fields[i]
		m := words.at(i, f.Name)
		if m.column != nil && !slices.Contains(m.column.Names, f.Key) && !slices.Contains(wanted, m.column) {
			wanted = append(wanted, m.column)
		}
	}
	for _, column := range wanted {
		b.adoptFor(r, words, column)
	}
}

func (b *Builder) adoptFor(r *record.Record, words *glossary, column *vocab.Column) {
	var own *record.Field
	var best *meaning
	for i := range r.Fields {
		f := &r.Fields[i]
		m := words.at(i, f.Name)
		switch {
		case slices.Contains(column.Names, f.Key):
			if f.Value != "" && !f.Measured || f.Shape == record.Nested {
				own = f
			}
		case m.column == column && suits(column, f) && (best == nil || m.claim > best.claim):
			best = m
		}
	}
	if own != nil && best != nil && column == vocab.SourceColumn && isCredit(r, best) {
		own.Key = ""
		own = nil
	}
	switch {
	case best == nil:
	case own != nil:
		if best.claim > vocab.LooseClaim && !best.warned && column.Numeric && column != vocab.CostColumn {
			best.warned = true
			b.Warnf(r.At, "%q is read as the %s, and %q is not; to choose, remove or rename one", own.Name, column.Names[0], best.name)
		}
	case column == vocab.NodeIDColumn && r.Has(vocab.Label): // links name such a node by its name
	default:
		r.Withdraw(column.Names)
		for i := range r.Fields {
			if f := &r.Fields[i]; f.Name == best.name {
				f.Key = column.Names[0]
				f.Adopted = !column.IsEnd() && column != vocab.NodeIDColumn
			}
		}
	}
}

// isCredit reports whether a "source" says where the data came from: there is a "from", and no "target".
func isCredit(r *record.Record, rival *meaning) bool {
	isTarget := func(f record.Field) bool { return strings.EqualFold(f.Name, vocab.Target[0]) }
	return strings.HasPrefix(strings.ToLower(rival.name), "from") && !slices.ContainsFunc(r.Fields, isTarget)
}

// suits reports whether a value could be the column's. On a map, "built" is as likely to be a year.
func suits(column *vocab.Column, f *record.Field) bool {
	switch name := column.Names[0]; {
	case name == vocab.Groups[0]:
		return f.Shape == record.ListItem || f.Value != ""
	case f.Value == "" || f.Shape != record.Scalar:
		return false
	case name == vocab.Vulnerable[0], name == vocab.Existing[0], name == vocab.Terminal[0]:
		_, valid := record.ParseBoolean(f.Value)
		return valid
	case column == vocab.LengthUnitColumn:
		_, known := vocab.UnitNamed(f.Value)
		return known
	case column.Numeric:
		number := f.Value
		if column == vocab.LengthColumn {
			number, _ = vocab.CutUnit(number)
		}
		amount, err := network.ParseAmount(number)
		return err == nil && (amount.Sign() >= 0 || !slices.Contains(vocab.LinkOnlyColumns, column))
	}
	return true
}
