// Package pyntm reads the model files of pyNTM, the Network Traffic Modeler.
package pyntm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/arcs"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

const (
	interfacesTitle = "INTERFACES_TABLE"
	nodesTitle      = "NODES_TABLE"
	demandsTitle    = "DEMANDS_TABLE"
)

// The columns that a row of interfaces must have. As in pyNTM, they go by position.
const (
	nodeColumn = iota
	remoteColumn
	nameColumn
	costColumn
	capacityColumn
	firstOptionalColumn
)

// Detect goes by the title of the first table. A few lines, or another table, may come before the interfaces.
func Detect(src *input.Source) bool {
	const linesToSee = 10
	l := linescan.Opening(src)
	title := ""
	for i := 0; i < linesToSee && title == "" && l.AdvancePastComments() == nil && !l.Ended(); i++ {
		title = titleOf(l.Whole)
	}
	return title == interfacesTitle || title != "" && strings.Contains(src.Text, "\n"+interfacesTitle)
}

type model struct {
	input.Cursor
	b                          *build.Builder
	r                          record.Record
	interfaces, nodes, demands table
}

// Parse reads a PerformanceModel or a FlexModel. Each interface is an arc.
func Parse(src *input.Source, b *build.Builder) error {
	tables, err := scanTables(src)
	if err != nil {
		return err
	}
	m := model{Cursor: src.Start(), b: b}
	for _, t := range tables {
		if err := m.take(t); err != nil {
			return err
		}
	}
	if err := m.addNodes(); err != nil {
		return err
	}
	if err := m.addInterfaces(); err != nil {
		return err
	}
	m.noteFailed(&m.nodes, "node", "--down-nodes")
	m.noteFailed(&m.interfaces, "interface", "--down-links")
	return m.addDemands()
}

func (m *model) take(t table) error {
	var slot *table
	switch t.title {
	case interfacesTitle:
		slot = &m.interfaces
	case nodesTitle:
		slot = &m.nodes
	case demandsTitle:
		slot = &m.demands
	default:
		if len(t.rows) > 0 {
			m.b.Warnf(t.at, "%.40q is not read, so plans take no account of its %s", t.title, words.Counted(len(t.rows), "row"))
		}
		return nil
	}
	if slot.title != "" {
		return t.at.Errorf("%s is also on line %d; merge the two", t.title, slot.at.Line)
	}
	// Otherwise a first row would be lost as the headers.
	if slices.ContainsFunc(t.headers, func(header string) bool { return header != "" && digits.Only(header) }) {
		return t.at.Errorf("%s has no headers; put them on the line after this one", t.title)
	}
	*slot = t
	return nil
}

// addNodes adds those of the table of nodes, and then those that only an interface names.
func (m *model) addNodes() error {
	for _, node := range m.nodes.rows {
		m.r.Reset(node.at)
		m.r.AddKnown(vocab.ID[0], node.cell(0))
		m.r.AddKnown(vocab.X[0], node.cell(1))
		m.r.AddKnown(vocab.Y[0], node.cell(2))
		m.nodes.addOptional(&m.r, node, 3)
		if err := cmp.Or(m.b.AddNode(&m.r), m.Step()); err != nil {
			return err
		}
	}
	// The headers say lon and lat, but most models hold a sketch on a grid.
	m.b.DeclareSurface(record.Unstated)
	for _, arc := range m.interfaces.rows {
		if len(arc.cells) < firstOptionalColumn {
			return arc.at.Errorf("this interface has %s; give its node, remote node, name, cost and capacity", words.Counted(len(arc.cells), "cell"))
		}
		for _, id := range arc.cells[:nameColumn] {
			if _, known := m.b.NodeWithID(strings.TrimSpace(id)); known {
				continue
			}
			m.r.Reset(arc.at)
			m.r.AddKnown(vocab.ID[0], id)
			if err := cmp.Or(m.b.AddNode(&m.r), m.Step()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *model) addInterfaces() error {
	rows := m.interfaces.rows
	circuit := m.interfaces.column("circuit_id")
	all := make([]arcs.Arc, len(rows))
	for i, arc := range rows {
		all[i] = arcs.Arc{
			From:    strings.TrimSpace(arc.cell(nodeColumn)),
			To:      strings.TrimSpace(arc.cell(remoteColumn)),
			Circuit: strings.TrimSpace(arc.cell(circuit)),
		}
	}
	var unmatched build.Occurrences
	for i, other := range arcs.Opposites(all) {
		if other < 0 {
			unmatched.Note(rows[i].at, rows[i].cell(nameColumn))
		}
	}
	unmatched.WarnOfEach(m.b, "interface", "no interface of the same circuit faces %s: %s; add it, or correct the circuit_id")
	m.b.Net.Directed = true
	m.b.ReserveLinks(len(rows))
	for _, i := range arcs.Order(all) {
		arc := rows[i]
		m.r.Reset(arc.at)
		m.r.AddKnown(vocab.ID[0], strconv.Itoa(i+1))
		m.r.AddKnown(vocab.Source[0], all[i].From)
		m.r.AddKnown(vocab.Target[0], all[i].To)
		m.r.AddKnown("interface", arc.cell(nameColumn))
		m.r.AddKnown(vocab.Cost[0], arc.cell(costColumn))
		m.r.AddKnown("metric", arc.cell(costColumn))
		m.r.AddKnown(vocab.Capacity[0], arc.cell(capacityColumn))
		m.interfaces.addOptional(&m.r, arc, firstOptionalColumn)
		if err := cmp.Or(m.b.AddLink(&m.r), m.Step()); err != nil {
			return err
		}
	}
	return nil
}

func (m *model) noteFailed(t *table, noun, flag string) {
	column := t.column("failed")
	count := 0
	for _, row := range t.rows {
		if failed, _ := record.ParseBoolean(strings.TrimSpace(row.cell(column))); failed {
			count++
		}
	}
	if count > 0 {
		m.b.Notef("Read %s marked as failed as working; %s takes them down.", words.Counted(count, noun), flag)
	}
}

func (m *model) addDemands() error {
	for _, demand := range m.demands.rows {
		m.r.Reset(demand.at)
		m.r.AddKnown(vocab.Source[0], demand.cell(0))
		m.r.AddKnown(vocab.Target[0], demand.cell(1))
		m.r.AddKnown(vocab.Demand[0], demand.cell(2))
		if err := cmp.Or(m.b.AddDemand(&m.r), m.Step()); err != nil {
			return err
		}
	}
	return nil
}
