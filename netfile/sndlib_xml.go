package netfile

import (
	"strings"

	"github.com/backhoe/backhoe/network"
)

func init() {
	register(format{
		name:     "sndlib",
		title:    "SNDlib",
		evidence: signature,
		detect:   func(src *source) bool { return xmlRootName(src) == "network" },
		parse:    parseSNDlibXML,
	})
}

type sndlibXMLScanner struct {
	*xmlScanner
	sndlibNetwork
	strays strayElements
}

// sndlibPart says how to read the children of one name. Only an item of a list may repeat.
type sndlibPart struct {
	name    string
	read    func(xmlElement) error
	repeats bool
}

func parseSNDlibXML(src *source, b *builder) error {
	s := sndlibXMLScanner{xmlScanner: scanXML(src)}
	if err := s.document(s.root); err != nil {
		return err
	}
	s.strays.warn(b)
	return s.build(src, b)
}

// parts reads the children of the current element, in any order.
func (s *sndlibXMLScanner) parts(parts ...sndlibPart) error {
	lines := make([]int, len(parts))
	return s.children(func(e xmlElement) error {
		for i, part := range parts {
			if part.name != e.name {
				continue
			}
			if lines[i] > 0 && !part.repeats {
				return e.at.errorf("<%s> is also on line %d; keep one of the two", e.name, lines[i])
			}
			lines[i] = e.at.line
			return part.read(e)
		}
		return s.strays.skip(s.xmlScanner, e)
	})
}

func (s *sndlibXMLScanner) group(name string, parts ...sndlibPart) sndlibPart {
	return sndlibPart{name: name, read: func(xmlElement) error { return s.parts(parts...) }}
}

func (s *sndlibXMLScanner) ignored(name string) sndlibPart {
	return sndlibPart{name: name, read: func(xmlElement) error { return s.skip() }}
}

func (s *sndlibXMLScanner) word(name string, into *string) sndlibPart {
	return sndlibPart{name: name, read: func(e xmlElement) (err error) {
		*into, err = s.plainText(e)
		return err
	}}
}

func (s *sndlibXMLScanner) amount(name string, use func(network.Amount)) sndlibPart {
	return sndlibPart{name: name, read: func(e xmlElement) error {
		text, err := s.plainText(e)
		if err != nil {
			return err
		}
		if text == "" {
			return e.at.errorf("<%s> is empty; fill it in", name)
		}
		amount, err := parseAmount(e.at, name, text)
		use(amount)
		return err
	}}
}

func (s *sndlibXMLScanner) root(root xmlElement) error {
	err := s.parts(
		s.ignored("meta"),
		s.group("networkStructure", sndlibPart{name: "nodes", read: s.nodeList}, s.group("links", sndlibPart{"link", s.link, true})),
		s.group("demands", sndlibPart{"demand", s.demand, true}),
	)
	if err == nil && len(s.nodes) == 0 {
		return root.at.errorf("this <network> has no <node> in <networkStructure> and <nodes>, as SNDlib's do; add them, or export it as GraphML")
	}
	return err
}

func (s *sndlibXMLScanner) nodeList(e xmlElement) error {
	switch kind := e.attribute("coordinatesType"); strings.ToLower(kind) {
	case "geographical":
		s.surface = globe
	case "pixel":
		s.surface = plane
	case "":
		s.surface = unstated
	default:
		return e.at.errorf(`coordinatesType is %.40q; write "geographical" or "pixel"`, kind)
	}
	return s.parts(sndlibPart{"node", s.node, true})
}

func (s *sndlibXMLScanner) node(e xmlElement) error {
	node := sndlibNode{id: e.attribute("id"), line: e.at.line}
	err := s.parts(s.group("coordinates", s.word("x", &node.x), s.word("y", &node.y)))
	s.nodes = append(s.nodes, node)
	return err
}

func (s *sndlibXMLScanner) link(e xmlElement) error {
	link := sndlibLink{id: e.attribute("id"), line: e.at.line}
	module := func(e xmlElement) error {
		priced := false
		err := s.parts(s.ignored("capacity"), s.amount("cost", func(cost network.Amount) { priced = true; link.offerModule(cost) }))
		if err == nil && !priced {
			return e.at.errorf("this <addModule> has no <cost>; fill it in")
		}
		return err
	}
	err := s.parts(
		s.word("source", &link.source),
		s.word("target", &link.target),
		s.amount("routingCost", func(cost network.Amount) { link.routingCost = cost }),
		s.amount("setupCost", func(cost network.Amount) { link.setupCost = cost }),
		s.group("preInstalledModule", s.amount("capacity", func(capacity network.Amount) { link.installed = capacity }), s.ignored("cost")),
		s.group("additionalModules", sndlibPart{"addModule", module, true}),
	)
	s.links = append(s.links, link)
	return err
}

func (s *sndlibXMLScanner) demand(e xmlElement) error {
	demand := sndlibDemand{line: e.at.line}
	var hopLimit string
	path := func(e xmlElement) error {
		s.notePathLimit(e.at)
		return s.skip()
	}
	err := s.parts(
		s.word("source", &demand.source),
		s.word("target", &demand.target),
		s.word("demandValue", &demand.value),
		s.amount("routingUnit", func(unit network.Amount) { s.noteRoutingUnit(unit, e.at) }),
		s.word("maxPathLength", &hopLimit),
		s.group("admissiblePaths", sndlibPart{"admissiblePath", path, true}),
	)
	if hopLimit != "" && !strings.EqualFold(hopLimit, "UNLIMITED") {
		s.notePathLimit(e.at)
	}
	s.demands = append(s.demands, demand)
	return err
}
