package netfile

import (
	"cmp"
	"strings"
)

// maxKeyName bounds the time that each short <data> can cost.
const maxKeyName = 1000

// graphMLKey declares a field.
type graphMLKey struct {
	fieldName
	at         place
	floating   bool // NaN means "not given"
	drawing    bool // it holds yEd's graphics, not a value
	undeclared bool // a <data> used it with no <key>
}

// graphMLDatum is the value of one field. The key is shared, which keeps a large file small.
type graphMLDatum struct {
	key   *graphMLKey
	value string
	line  int32
	shape shape
}

// graphMLItem is a node, an edge or the graph.
type graphMLItem struct {
	id, source, target string
	line               int
	data               []graphMLDatum
	drawing            *yedDrawing
	directed           bool // of an edge
	holdsGraph         bool // of a node
}

// graphMLFile is a whole file. Ids and direction depend on all the edges, and an edge may come
// before its nodes, so nothing reaches the builder until the end.
type graphMLFile struct {
	graph        graphMLItem
	nodes, edges []graphMLItem
	defaults     map[string][]graphMLDatum // by the name of the element that they apply to
}

type graphMLScanner struct {
	*xmlScanner
	graphMLFile
	b              *builder
	keys           map[string]*graphMLKey // by id
	attributeKeys  map[string]*graphMLKey // by the name of an XML attribute
	undeclaredKeys []string
	strays         strayElements
	firstPort      place
}

func scanGraphML(src *source, b *builder) (*graphMLFile, error) {
	s := graphMLScanner{xmlScanner: scanXML(src), b: b, keys: map[string]*graphMLKey{}, attributeKeys: map[string]*graphMLKey{}}
	s.defaults = map[string][]graphMLDatum{}
	if err := s.document(s.root); err != nil {
		return nil, err
	}
	s.strays.warn(b)
	if ids := s.undeclaredKeys; len(ids) > 0 {
		b.warnf(s.keys[ids[0]].at, "no <key> declares %s, so such ids are taken as the names of fields; declare each with its attr.name", quoteSome(ids))
	}
	if s.firstPort.line > 0 {
		b.warnf(s.firstPort, "ports are not read; a link to a port ends at the port's node")
	}
	return &s.graphMLFile, nil
}

func (s *graphMLScanner) root(root xmlElement) error {
	if root.name != "graphml" {
		return root.at.errorf("this XML starts with <%.40s>, not <graphml> or SNDlib's <network>; export it as GraphML", root.name)
	}
	return s.children(func(e xmlElement) error {
		switch e.name {
		case "key":
			return s.key(e)
		case "graph":
			if s.graph.line > 0 {
				return e.at.errorf("a second graph starts here; put each in a file of its own")
			}
			s.graph.line = e.at.line
			return s.members(e, &s.graph, false)
		}
		return s.detail(e, &s.graph)
	})
}

func (s *graphMLScanner) key(e xmlElement) error {
	id := e.attribute("id")
	switch earlier := s.keys[id]; {
	case id == "":
		return e.at.errorf("this <key> has no id; give it the one that its <data> use")
	case len(e.attribute("attr.name")) > maxKeyName:
		return e.at.errorf("this key's attr.name is longer than %d bytes; shorten it", maxKeyName)
	case earlier != nil && earlier.undeclared:
		return e.at.errorf("the key %.40q is used on line %d, before it is declared; move this <key> above the graph", id, earlier.at.line)
	}
	valueType := strings.ToLower(e.attribute("attr.type"))
	key := &graphMLKey{
		fieldName: nameField(cmp.Or(e.attribute("attr.name"), id)),
		at:        e.at,
		floating:  valueType == "float" || valueType == "double",
		drawing:   e.attribute("yfiles.type") != "",
	}
	// Some writers declare one id for nodes and again for edges, which is harmless if the name agrees.
	if earlier := s.keys[id]; earlier != nil && earlier.key != key.key {
		return e.at.errorf("the key id %.40q is also on line %d; give each key its own id", id, earlier.at.line)
	}
	s.keys[id] = key
	owners := []string{strings.ToLower(e.attribute("for"))}
	if owners[0] == "" || owners[0] == "all" {
		owners = []string{"graph", "node", "edge"}
	}
	return s.children(func(child xmlElement) error {
		if child.name != "default" {
			return s.skipAside(child)
		}
		datum, err := s.datum(child, key, func(xmlElement) error { return s.skip() })
		if datum.value != "" && datum.shape == scalar {
			for _, owner := range owners {
				s.defaults[owner] = append(s.defaults[owner], datum)
			}
		}
		return err
	})
}

// members reads a <graph>. The nodes and edges of a nested one join those of the outermost.
func (s *graphMLScanner) members(graph xmlElement, about *graphMLItem, directed bool) error {
	switch value := graph.attribute("edgedefault"); strings.ToLower(value) {
	case "":
	case "directed":
		directed = true
	case "undirected":
		directed = false
	default:
		return graph.at.errorf(`edgedefault is %.40q; write "directed" or "undirected"`, value)
	}
	about.directed = directed
	return s.children(func(e xmlElement) error {
		switch e.name {
		case "node":
			return s.item(e, &s.nodes, directed)
		case "edge":
			return s.item(e, &s.edges, directed)
		}
		return s.detail(e, about)
	})
}

// item appends a node or an edge to list, ahead of any that are nested in it.
func (s *graphMLScanner) item(e xmlElement, list *[]graphMLItem, directed bool) error {
	item, index := graphMLItem{id: e.attribute("id"), line: e.at.line, directed: directed}, len(*list)
	*list = append(*list, item)
	if err := s.tagAttributes(e, &item); err != nil {
		return err
	}
	err := s.children(func(child xmlElement) error {
		if child.name != "graph" {
			return s.detail(child, &item)
		}
		item.holdsGraph = true
		return s.members(child, &graphMLItem{}, directed)
	})
	(*list)[index] = item
	return err
}

// tagAttributes also takes attributes that GraphML lacks, since people type <edge weight="3">.
func (s *graphMLScanner) tagAttributes(e xmlElement, item *graphMLItem) error {
	isEdge := e.name == "edge"
	for _, attribute := range e.attributes {
		switch name, value := attribute.Name.Local, strings.TrimSpace(attribute.Value); {
		case attribute.Name.Space != "", name == "id", name == "xmlns", strings.HasPrefix(name, "parse."), strings.HasPrefix(name, "yfiles."):
		case isEdge && name == "source":
			item.source = value
		case isEdge && name == "target":
			item.target = value
		case isEdge && name == "directed":
			r := record{at: e.at}
			r.add(nameField(name), value, scalar, e.at.line)
			if item.directed = r.boolean(directedNames, item.directed); r.err != nil {
				return r.err
			}
		default:
			if s.attributeKeys[name] == nil {
				s.attributeKeys[name] = &graphMLKey{fieldName: nameField(name)}
			}
			item.data = append(item.data, graphMLDatum{s.attributeKeys[name], value, int32(e.at.line), scalar})
		}
	}
	return nil
}

// detail reads a child that is no node, edge or graph in its proper place.
func (s *graphMLScanner) detail(e xmlElement, owner *graphMLItem) error {
	switch e.name {
	case "data":
		return s.data(e, owner)
	case "port":
		s.firstPort = cmp.Or(s.firstPort, e.at)
		return s.skip()
	case "hyperedge":
		return e.at.errorf("a hyperedge is not read; replace it with a node and an edge to each of its ends")
	case "locator":
		return e.at.errorf("a <locator> points to another file, which is not read; put that graph in this file")
	case "node", "edge", "graph":
		return e.at.errorf("this <%s> is out of place; put nodes and edges directly inside a <graph>", e.name)
	case "key":
		return e.at.errorf("this <key> is inside the graph; move it above the graph")
	}
	return s.skipAside(e)
}

func (s *graphMLScanner) skipAside(e xmlElement) error {
	if e.name == "desc" {
		return s.skip()
	}
	return s.strays.skip(s.xmlScanner, e)
}

func (s *graphMLScanner) data(e xmlElement, owner *graphMLItem) error {
	id := e.attribute("key")
	if id == "" {
		return e.at.errorf(`this <data> has no key; write it like <data key="d0">`)
	}
	key := s.keys[id]
	if key == nil {
		key = &graphMLKey{fieldName: nameField(id), at: e.at, undeclared: true}
		s.keys[id], s.undeclaredKeys = key, append(s.undeclaredKeys, id)
	}
	datum, err := s.datum(e, key, func(child xmlElement) error {
		if owner.drawing == nil {
			owner.drawing = &yedDrawing{}
		}
		return owner.drawing.scan(s.xmlScanner, child)
	})
	if !key.drawing {
		owner.data = append(owner.data, datum)
	}
	return err
}

// datum reads a <data> or a <default>, and passes any elements in it to child.
func (s *graphMLScanner) datum(e xmlElement, key *graphMLKey, child func(xmlElement) error) (graphMLDatum, error) {
	datum := graphMLDatum{key: key, line: int32(e.at.line)}
	text, err := s.textAround(func(e xmlElement) error {
		datum.shape = nested
		return child(e)
	})
	if missing := key.floating && strings.EqualFold(text, "nan"); !missing && datum.shape == scalar {
		datum.value = text
	}
	return datum, err
}
