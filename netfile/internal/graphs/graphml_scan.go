package graphs

import (
	"cmp"
	"strings"
	"unsafe"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/netfile/internal/xmlscan"
)

// maxKeyName bounds the time that each short <data> can cost.
const maxKeyName = 1000

// graphMLKey declares a field.
type graphMLKey struct {
	vocab.FieldName
	at         input.Place
	floating   bool // NaN means "not given"
	drawing    bool // it holds yEd's graphics, not a value
	undeclared bool // a <data> used it with no <key>
}

// graphMLDatum is the value of one field. The key is shared, which keeps a large file small.
type graphMLDatum struct {
	key   *graphMLKey
	value string
	line  int32
	shape record.Shape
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
	*xmlscan.Scanner
	graphMLFile
	b              *build.Builder
	keys           map[string]*graphMLKey // by id
	attributeKeys  map[string]*graphMLKey // by the name of an XML attribute
	undeclaredKeys []string
	strays         xmlscan.Strays
	firstPort      input.Place
}

func scanGraphML(src *input.Source, b *build.Builder) (*graphMLFile, error) {
	s := graphMLScanner{Scanner: xmlscan.New(src), b: b, keys: map[string]*graphMLKey{}, attributeKeys: map[string]*graphMLKey{}}
	s.defaults = map[string][]graphMLDatum{}
	if err := s.Document(s.root); err != nil {
		return nil, err
	}
	s.strays.Warn(b)
	if ids := s.undeclaredKeys; len(ids) > 0 {
		b.Warnf(s.keys[ids[0]].at, "no <key> declares %s, so such ids are taken as the names of fields; declare each with its attr.name", input.QuoteSome(ids))
	}
	if s.firstPort.Line > 0 {
		b.Warnf(s.firstPort, "ports are not read; a link to a port ends at the port's node")
	}
	return &s.graphMLFile, nil
}

func (s *graphMLScanner) root(root xmlscan.Element) error {
	if root.Name != "graphml" {
		return root.At.Errorf("this XML starts with <%.40s>, not <graphml> or SNDlib's <network>; export it as GraphML", root.Name)
	}
	return s.Children(func(e xmlscan.Element) error {
		switch e.Name {
		case "key":
			return s.key(e)
		case "graph":
			if s.graph.line > 0 {
				return e.At.Errorf("a second graph starts here; put each in a file of its own")
			}
			s.graph.line = e.At.Line
			return s.members(e, &s.graph, false)
		}
		return s.detail(e, &s.graph)
	})
}

func (s *graphMLScanner) key(e xmlscan.Element) error {
	id := e.Attribute("id")
	switch earlier := s.keys[id]; {
	case id == "":
		return e.At.Errorf("this <key> has no id; give it the one that its <data> use")
	case len(e.Attribute("attr.name")) > maxKeyName:
		return e.At.Errorf("this key's attr.name is longer than %d bytes; shorten it", maxKeyName)
	case earlier != nil && earlier.undeclared:
		return e.At.Errorf("the key %.40q is used on line %d, before it is declared; move this <key> above the graph", id, earlier.at.Line)
	}
	valueType := strings.ToLower(e.Attribute("attr.type"))
	key := &graphMLKey{
		FieldName: vocab.NameField(cmp.Or(e.Attribute("attr.name"), id)),
		at:        e.At,
		floating:  valueType == "float" || valueType == "double",
		drawing:   e.Attribute("yfiles.type") != "",
	}
	// Some writers declare one id for nodes and again for edges, which is harmless if the name agrees.
	if earlier := s.keys[id]; earlier != nil && earlier.Key != key.Key {
		return e.At.Errorf("the key id %.40q is also on line %d; give each key its own id", id, earlier.at.Line)
	}
	s.keys[id] = key
	owners := []string{strings.ToLower(e.Attribute("for"))}
	if owners[0] == "" || owners[0] == "all" {
		owners = []string{"graph", "node", "edge"}
	}
	return s.Children(func(child xmlscan.Element) error {
		if child.Name != "default" {
			return s.skipAside(child)
		}
		datum, err := s.datum(child, key, func(xmlscan.Element) error { return s.Skip() })
		if datum.value != "" && datum.shape == record.Scalar {
			for _, owner := range owners {
				s.defaults[owner] = append(s.defaults[owner], datum)
			}
		}
		return err
	})
}

// members reads a <graph>. The nodes and edges of a nested one join those of the outermost.
func (s *graphMLScanner) members(graph xmlscan.Element, about *graphMLItem, directed bool) error {
	switch value := graph.Attribute("edgedefault"); strings.ToLower(value) {
	case "":
	case "directed":
		directed = true
	case "undirected":
		directed = false
	default:
		return graph.At.Errorf(`edgedefault is %.40q; write "directed" or "undirected"`, value)
	}
	about.directed = directed
	return s.Children(func(e xmlscan.Element) error {
		switch e.Name {
		case "node":
			return s.item(e, &s.nodes, directed)
		case "edge":
			return s.item(e, &s.edges, directed)
		}
		return s.detail(e, about)
	})
}

// item appends a node or an edge to list, ahead of any that are nested in it.
func (s *graphMLScanner) item(e xmlscan.Element, list *[]graphMLItem, directed bool) error {
	item, index := graphMLItem{id: e.Attribute("id"), line: e.At.Line, directed: directed}, len(*list)
	if err := makeRoom(list, e.At); err != nil {
		return err
	}
	*list = append(*list, item)
	if err := s.tagAttributes(e, &item); err != nil {
		return err
	}
	err := s.Children(func(child xmlscan.Element) error {
		if child.Name != "graph" {
			return s.detail(child, &item)
		}
		item.holdsGraph = true
		return s.members(child, &graphMLItem{}, directed)
	})
	(*list)[index] = item
	return err
}

// makeRoom doubles a full list. Smaller steps would leave many gaps that no later step fits in.
func makeRoom[T any](list *[]T, at input.Place) error {
	const large = 1 << 14
	if len(*list) < cap(*list) || len(*list) < large {
		return nil
	}
	var item T
	if err := (input.Place{Path: at.Path}).CheckMemory(4 * int64(len(*list)) * int64(unsafe.Sizeof(item))); err != nil {
		return err
	}
	*list = append(make([]T, 0, 2*len(*list)), *list...)
	return nil
}

// tagAttributes also takes attributes that GraphML lacks, since people type <edge weight="3">.
func (s *graphMLScanner) tagAttributes(e xmlscan.Element, item *graphMLItem) error {
	isEdge := e.Name == "edge"
	for _, attribute := range e.Attributes {
		switch name, value := attribute.Name.Local, strings.TrimSpace(attribute.Value); {
		case attribute.Name.Space != "", name == "id", name == "xmlns", strings.HasPrefix(name, "parse."), strings.HasPrefix(name, "yfiles."):
		case isEdge && name == "source":
			item.source = value
		case isEdge && name == "target":
			item.target = value
		case isEdge && name == "directed":
			r := record.Record{At: e.At}
			r.Add(vocab.NameField(name), value, record.Scalar, e.At.Line)
			if item.directed = r.Boolean(vocab.Directed, item.directed); r.Err != nil {
				return r.Err
			}
		default:
			if s.attributeKeys[name] == nil {
				s.attributeKeys[name] = &graphMLKey{FieldName: vocab.NameField(name)}
			}
			item.data = append(item.data, graphMLDatum{s.attributeKeys[name], value, int32(e.At.Line), record.Scalar})
		}
	}
	return nil
}

// detail reads a child that is no node, edge or graph in its proper place.
func (s *graphMLScanner) detail(e xmlscan.Element, owner *graphMLItem) error {
	switch e.Name {
	case "data":
		return s.data(e, owner)
	case "port":
		s.firstPort = cmp.Or(s.firstPort, e.At)
		return s.Skip()
	case "hyperedge":
		return e.At.Errorf("a hyperedge is not read; replace it with a node and an edge to each of its ends")
	case "locator":
		return e.At.Errorf("a <locator> points to another file, which is not read; put that graph in this file")
	case "node", "edge", "graph":
		return e.At.Errorf("this <%s> is out of place; put nodes and edges directly inside a <graph>", e.Name)
	case "key":
		return e.At.Errorf("this <key> is inside the graph; move it above the graph")
	}
	return s.skipAside(e)
}

func (s *graphMLScanner) skipAside(e xmlscan.Element) error {
	if e.Name == "desc" {
		return s.Skip()
	}
	return s.strays.Skip(s.Scanner, e)
}

func (s *graphMLScanner) data(e xmlscan.Element, owner *graphMLItem) error {
	id := e.Attribute("key")
	if id == "" {
		return e.At.Errorf(`this <data> has no key; write it like <data key="d0">`)
	}
	key := s.keys[id]
	if key == nil {
		key = &graphMLKey{FieldName: vocab.NameField(id), at: e.At, undeclared: true}
		s.keys[id], s.undeclaredKeys = key, append(s.undeclaredKeys, id)
	}
	datum, err := s.datum(e, key, func(child xmlscan.Element) error {
		if owner.drawing == nil {
			owner.drawing = &yedDrawing{}
		}
		return owner.drawing.scan(s.Scanner, child)
	})
	if !key.drawing {
		err = cmp.Or(err, makeRoom(&owner.data, e.At))
		if err == nil {
			owner.data = append(owner.data, datum)
		}
	}
	return err
}

// datum reads a <data> or a <default>, and passes any elements in it to child.
func (s *graphMLScanner) datum(e xmlscan.Element, key *graphMLKey, child func(xmlscan.Element) error) (graphMLDatum, error) {
	datum := graphMLDatum{key: key, line: int32(e.At.Line)}
	text, err := s.TextAround(func(e xmlscan.Element) error {
		datum.shape = record.Nested
		return child(e)
	})
	if missing := key.floating && strings.EqualFold(text, "nan"); !missing && datum.shape == record.Scalar {
		datum.value = text
	}
	return datum, err
}
