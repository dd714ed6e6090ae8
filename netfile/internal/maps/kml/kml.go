// Package kml reads KML (OGC 12-007r2) and KMZ. It opens nothing that a file refers to.
package kml

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/maps"
	"github.com/backhoe/backhoe/netfile/internal/maps/layers"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// The data by which package write marks its documents, and a placemark that shows a link or node once more.
const (
	ownMark    = "backhoe_format"
	repeatMark = "backhoe_repeat"
)

// maxFolderBytes bounds a folder's path, which every placemark in it carries.
const maxFolderBytes = 1000

// maxRemembered bounds the lists of network links and of schemas.
const maxRemembered = 1_000_000

// Detect takes a fragment too, as Google Earth copies one to the clipboard.
func Detect(src *input.Source) bool {
	if !strings.HasPrefix(strings.TrimSpace(src.Text), "<") {
		return false
	}
	s := tagScanner{src.Opening(1 << 16).Start()}
	for {
		switch t := s.next(); t.kind {
		case startTag:
			return t.isOneOf("kml", "Placemark") || t.isOneOf("Document", "Folder") && strings.Contains(src.Text, "Placemark>")
		case endOfText:
			return false
		}
	}
}

// DetectKMZ leaves an archive that has shapefiles too to their reader: it is mostly one map in both forms.
func DetectKMZ(src *input.Source) bool {
	return len(src.MembersEnding(".kml", ".kmz")) > 0 && len(src.MembersEnding(".shp")) == 0
}

// Parse reads one document.
func Parse(src *input.Source, b *build.Builder) error {
	r := reader{b: b, byFolder: map[string]*layers.Layer{}, documentNames: map[string]bool{}, numeric: map[string]bool{}, subtypes: map[string]bool{}}
	if err := r.readFile(src); err != nil {
		return err
	}
	return r.finish(src)
}

// ParseKMZ reads every document of an archive as one map.
func ParseKMZ(src *input.Source, b *build.Builder) error { return Parse(src, b) }

// reader holds what the documents of one map share.
type reader struct {
	tagScanner // of the current document
	b          *build.Builder
	found      layers.Map
	byFolder   map[string]*layers.Layer
	fields     fieldList       // reused
	subtypes   map[string]bool // the elements that a Schema of KML 2.1 declares to be placemarks
	numeric    map[string]bool // whether each name in a description is that of a number in the model

	documents     []string
	documentNames map[string]bool // without their folders
	about         record.Record
	demands       *jsonscan.Scanner
	own           bool // the current document has ownMark

	links          []networkLink
	hidden, labels int
	prose          build.Occurrences
}

type networkLink struct {
	at     input.Place
	target string
}

// folder is where in a document's tree a feature is.
type folder struct {
	path   string
	depth  int
	hidden bool
	named  bool // the outermost document has been entered, whose name is the map's
}

func (r *reader) readFile(src *input.Source) error {
	if src.Members() == nil {
		return r.readDocument(src)
	}
	layers.WarnOfUnread(src, r.b, ".kml", ".kmz")
	for _, name := range src.MembersEnding(".kml", ".kmz") {
		member, err := src.Member(name)
		if err != nil {
			return err
		}
		if err := r.readFile(member); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readDocument(src *input.Source) error {
	r.tagScanner = tagScanner{src.Start()}
	r.own = false
	r.documents = append(r.documents, src.Name())
	r.documentNames[src.Name()] = true
	for {
		err := r.Step()
		switch t := r.next(); {
		case err != nil || t.kind == endOfText:
			return err
		case t.kind == startTag:
			if err := r.readFeature(t, folder{}); err != nil {
				return err
			}
		}
	}
}

// readFeature looks inside elements that it does not know, lest a placemark be missed.
func (r *reader) readFeature(element token, in folder) error {
	switch {
	case element.is("Placemark"), r.subtypes[element.name]:
		return r.readPlacemark(element, in)
	case element.is("NetworkLink"):
		return r.readNetworkLink(element)
	case element.isOneOf("GroundOverlay", "ScreenOverlay", "PhotoOverlay", "Point", "LineString", "MultiGeometry"): // the last three are in no placemark
		skipped := &maps.Feature{Record: record.Record{At: r.At(element.line)}, Geometry: maps.Geometry{Unused: element.name}}
		return cmp.Or(r.found.Add(r.layer(in.path), skipped), r.skip(element))
	case element.is("Schema"):
		if element.attribute("parent") == "Placemark" && len(r.subtypes) < maxRemembered {
			r.subtypes[element.attribute("name")] = true
		}
		return r.skip(element)
	case element.isOneOf("Style", "StyleMap", "description", "Snippet", "Tour", "NetworkLinkControl"):
		return r.skip(element)
	}
	return r.readContainer(element, in)
}

func (r *reader) readContainer(element token, parent folder) error {
	here := parent
	here.depth++
	if err := r.CheckNesting(here.depth); err != nil {
		return err
	}
	isFolder := element.isOneOf("Folder", "Document")
	isOutermost := element.is("Document") && !parent.named
	here.named = parent.named || isFolder
	return r.children(element, func(child token) error {
		switch {
		case child.is("name") && isFolder:
			name, err := r.text(child)
			if isOutermost {
				r.nameMap(name, child)
			} else {
				here.path = subfolder(parent.path, name)
			}
			return err
		case child.is("visibility"):
			shown, err := r.text(child)
			here.hidden = here.hidden || shown == "0"
			return err
		case child.is("ExtendedData") && isOutermost:
			return r.readOwnData(child)
		}
		return r.readFeature(child, here)
	})
}

func subfolder(parent, name string) string {
	if parent == "" || name == "" {
		return strings.ToValidUTF8(parent+name[:min(len(name), maxFolderBytes)], "")
	}
	return subfolder("", parent+"/"+name)
}

func (r *reader) nameMap(name string, element token) {
	if len(r.documents) == 1 && !r.about.Has(vocab.Label) {
		r.about.At = r.At(element.line)
		r.about.AddKnown(vocab.Label[0], name)
	}
}

// readOwnData takes what KML has no place for: the direction, the demands, and a name that may be empty.
func (r *reader) readOwnData(element token) error {
	r.fields.reset()
	if err := r.readExtendedData(element); err != nil {
		return err
	}
	data := record.Record{At: r.At(element.line), Fields: r.fields.list}
	r.own = data.Given(vocab.Names{ownMark}) != ""
	if !r.own {
		return nil
	}
	r.about.At = data.At
	r.about.Supply(vocab.Directed, data.Given(vocab.Directed))
	r.about.Supply(vocab.Label, data.Given(vocab.Label))
	if demands := data.Find("demands"); demands != nil {
		if r.demands != nil {
			return data.At.Errorf("two documents have demands; keep one, or unpack the archive and name one")
		}
		s := jsonscan.New(r.WithText(demands.Value))
		s.Line = demands.Line
		r.demands = &s
	}
	return nil
}

func (r *reader) readNetworkLink(element token) error {
	link := networkLink{at: r.At(element.line)}
	err := r.children(element, func(child token) error {
		if !child.isOneOf("Link", "Url") {
			return r.skip(child)
		}
		return r.children(child, func(part token) (err error) {
			if !part.is("href") {
				return r.skip(part)
			}
			link.target, err = r.text(part)
			return err
		})
	})
	if len(r.links) < maxRemembered {
		r.links = append(r.links, link)
	}
	return err
}

func (r *reader) layer(folder string) *layers.Layer {
	layer := r.byFolder[folder]
	if layer == nil {
		layer = &layers.Layer{Name: folder}
		r.byFolder[folder] = layer
		r.found.Layers = append(r.found.Layers, layer)
	}
	return layer
}

func (r *reader) finish(src *input.Source) error {
	if err := r.reportNetworkLinks(src); err != nil {
		return err
	}
	if len(r.documents) > 1 {
		r.b.Notef("Read %s as one map: %s.", words.Counted(len(r.documents), "KML document"), input.QuoteSome(r.documents))
	}
	if r.hidden > 0 {
		r.b.Notef("Read %s too, which Google Earth does not show at first.", words.Counted(r.hidden, "hidden placemark"))
	}
	if r.labels > 0 {
		r.b.Notef("A point that shares a placemark with a line or an area is taken for its label, not a site (%s).", words.Counted(r.labels, "placemark"))
	}
	r.prose.Warn(r.b, "value", "kept %s in descriptions (%s) as text; write plain numbers there if they are to be used")
	if err := r.b.Describe(&r.about); err != nil {
		return err
	}
	if err := r.found.Join(src, r.b); err != nil || r.demands == nil {
		return err
	}
	return r.demands.Demands(r.b.AddDemand)
}

// reportNetworkLinks passes over those that lead to another document of the archive, which was read anyway.
func (r *reader) reportNetworkLinks(src *input.Source) error {
	var unread build.Occurrences
	var targets []string
	for _, link := range r.links {
		inArchive := src.Members() != nil && !strings.Contains(link.target, ":") && r.documentNames[path.Base(link.target)]
		if !inArchive {
			unread.Note(link.at, link.target)
			targets = append(targets, link.target)
		}
	}
	hasShapes := slices.ContainsFunc(r.found.Layers, func(layer *layers.Layer) bool {
		return slices.ContainsFunc(layer.Features, func(f *maps.Feature) bool { return f.Unused == "" || len(f.Lines) > 0 })
	})
	if len(targets) > 0 && !hasShapes {
		return unread.First.Errorf("this map holds only a NetworkLink to %.200q, and links are never followed; download that file, and name it", targets[0])
	}
	unread.Warn(r.b, "NetworkLink", "did not follow %s (%s); download any that belongs to the network, and add it with --with")
	return nil
}
