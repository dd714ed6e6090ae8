package rocketfuel

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

const routerExample = "1 @Paris,+France + bb (2) &1 -> <2> <3> {-9} =r1.example.net r0"

// isRouterMap knows a .cch file by its first router.
func isRouterMap(src *input.Source) bool {
	l := linescan.Opening(src)
	for l.AdvancePastComments() == nil && !l.Ended() {
		if !isExternal(l.Words) {
			return isRouter(l.Words)
		}
	}
	return false
}

func isRouter(line []string) bool {
	return len(line) > 2 && digits.Only(line[0]) && line[1][0] == '@' && slices.Contains(line, "->")
}

// isExternal knows a line like "-9 =192.0.2.1 r1", for a router of another network.
func isExternal(line []string) bool {
	return len(line) > 1 && line[0][0] == '-' && (line[1][0] == '=' || line[1][0] == '@')
}

// adjacency is a link, with its ends as they are first listed.
type adjacency struct {
	at       input.Place
	from, to string
}

// routerMap gathers the links, so that every router is declared before one implies it.
type routerMap struct {
	b        *build.Builder
	r        record.Record
	links    []adjacency
	listed   map[[2]string]bool
	external int
}

// parseRouterMap reads an undirected network: the two directions have no values of their own.
func parseRouterMap(src *input.Source, b *build.Builder) error {
	m := routerMap{b: b, listed: map[[2]string]bool{}}
	l := linescan.New(src)
	for {
		if err := l.AdvancePastComments(); err != nil {
			return err
		}
		if l.Ended() {
			break
		}
		if isExternal(l.Words) {
			continue
		}
		if !isRouter(l.Words) {
			return l.At.Errorf("%.40q is not a router; write it like %q", l.Whole, routerExample)
		}
		if err := m.addRouter(l.At, l.Words); err != nil {
			return err
		}
	}
	if m.external > 0 {
		b.Notef("Left out %s to routers of other networks.", words.Counted(m.external, "link"))
	}
	for _, link := range m.links {
		m.r.Reset(link.at)
		m.r.AddKnown(vocab.Source[0], link.from)
		m.r.AddKnown(vocab.Target[0], link.to)
		if err := cmp.Or(b.AddLink(&m.r), l.Step()); err != nil {
			return err
		}
	}
	return nil
}

func (m *routerMap) addRouter(at input.Place, line []string) error {
	id := line[0]
	m.r.Reset(at)
	m.r.AddKnown(vocab.ID[0], id)
	m.r.AddKnown("location", strings.ReplaceAll(line[1][1:], "+", " "))
	m.r.AddKnown("backbone", strconv.FormatBool(slices.Contains(line, "bb")))
	for _, word := range line[slices.Index(line, "->")+1:] {
		switch word[0] {
		case '<':
			for neighbour := range strings.FieldsFuncSeq(word, func(r rune) bool { return r == '<' || r == '>' }) {
				if err := m.addLink(adjacency{at, id, neighbour}); err != nil {
					return err
				}
			}
		case '{':
			m.external += strings.Count(word, "{")
		case '=':
			m.r.AddExtra("host", strings.TrimSuffix(word[1:], "!"))
		case 'r':
			m.r.AddExtra("radius", word[1:])
		default:
			return at.Errorf("%.40q is not a neighbour; write the line like %q", word, routerExample)
		}
	}
	if _, declared := m.b.NodeWithID(id); declared && m.b.Options.Nodes != "" {
		return nil // the table of nodes has the last word
	}
	return m.b.AddNode(&m.r)
}

func (m *routerMap) addLink(link adjacency) error {
	ends := [2]string{min(link.from, link.to), max(link.from, link.to)}
	if !m.listed[ends] {
		m.listed[ends] = true
		m.links = append(m.links, link)
	}
	return link.at.CheckGathered(len(m.links), "links")
}
