package write

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/backhoe/backhoe/network"
)

// The data that the reader of KML knows a document of ours by, and a placemark that shows a link or node once more.
const (
	ownMark    = "backhoe_format"
	repeatMark = "backhoe_repeat"
)

// siteIcon is one of Google Earth's own. It is white, and so takes any colour.
const siteIcon = "https://maps.google.com/mapfiles/kml/shapes/placemark_circle.png"

// Folder is netfile.Folder.
type Folder struct {
	Name         string
	Colour       string
	Width        float64
	Links, Nodes []int
	Places       []Place
}

type kmlWriter struct {
	xmlWriter
	net                    *network.Network
	nodesShown, linksShown []bool
	row                    cells // reused
}

// KMZ has a fixed date, so that the same network gives the same bytes.
func KMZ(out *bufio.Writer, net *network.Network, description string, folders []Folder) error {
	archive := zip.NewWriter(out)
	member, err := archive.CreateHeader(&zip.FileHeader{Name: "doc.kml", Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
	if err != nil {
		return err
	}
	document := bufio.NewWriter(member)
	return cmp.Or(KML(document, net, description, folders), document.Flush(), archive.Close())
}

// KML has every field in ExtendedData. Names and balloons are only for show.
func KML(out *bufio.Writer, net *network.Network, description string, folders []Folder) error {
	if !net.Geographic {
		return errors.New("KML needs longitudes and latitudes, and this network has none; give them, or write GeoJSON")
	}
	folders, err := withTheRest(net, folders)
	if err != nil {
		return err
	}
	k := kmlWriter{xmlWriter: xmlWriter{out: out}, net: net, nodesShown: make([]bool, len(net.Nodes)), linksShown: make([]bool, len(net.Links))}
	fmt.Fprint(out, xml.Header, `<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">`, "\n<Document>\n")
	k.name(cmp.Or(net.Name, "Network"))
	fmt.Fprint(out, "<open>1</open>")
	k.enclose("<description>", strings.ReplaceAll(inBalloon(strings.TrimSpace(description)), "\n", "<br/>"), "</description>")
	fmt.Fprintln(out, "<styleUrl>#style0</styleUrl>")
	for i, folder := range folders {
		if err := k.style(i, folder); err != nil {
			return err
		}
	}
	k.aboutNetwork()
	for i, folder := range folders {
		k.folder(i, folder)
	}
	fmt.Fprintln(out, "</Document>\n</kml>")
	return k.err
}

// withTheRest puts first a folder each of the nodes and links that are in no other.
func withTheRest(net *network.Network, folders []Folder) ([]Folder, error) {
	var nodes, links []int
	for _, folder := range folders {
		nodes = append(nodes, folder.Nodes...)
		links = append(links, folder.Links...)
	}
	otherNodes, nodesErr := missingFrom(nodes, len(net.Nodes))
	otherLinks, linksErr := missingFrom(links, len(net.Links))
	rest := []Folder{{Name: "sites", Colour: "#ffffff", Nodes: otherNodes}, {Name: "links", Colour: "#56b4e9", Width: 3, Links: otherLinks}}
	if len(links) > 0 {
		rest[1] = Folder{Name: "other links", Colour: "#a3adb8", Width: 1.5, Links: otherLinks}
	}
	return slices.Concat(rest, folders), cmp.Or(nodesErr, linksErr)
}

func missingFrom(indexes []int, count int) (missing []int, err error) {
	present := make([]bool, count)
	for _, i := range indexes {
		if i < 0 || i >= count {
			return nil, fmt.Errorf("a folder has the index %d, of %d", i, count)
		}
		present[i] = true
	}
	for i := range count {
		if !present[i] {
			missing = append(missing, i)
		}
	}
	return missing, nil
}

// inBalloon escapes text for a balloon, which is HTML in which $[name] is replaced.
func inBalloon(text string) string { return strings.ReplaceAll(html.EscapeString(text), "$", "&#36;") }

// name has no brackets, since some viewers take a name for HTML and others would show the escapes.
func (k *kmlWriter) name(text string) {
	k.enclose("<name>", strings.ReplaceAll(strings.ReplaceAll(text, "<", "‹"), ">", "›"), "</name>")
}

// style shows only the description, because the usual balloon would show ExtendedData as HTML.
func (k *kmlWriter) style(number int, folder Folder) error {
	rgb, err := strconv.ParseUint(strings.TrimPrefix(folder.Colour, "#"), 16, 24)
	if err != nil {
		return fmt.Errorf("the colour %q is not like #1f83c4", folder.Colour)
	}
	colour := fmt.Sprintf("<color>ff%02x%02x%02x</color>", rgb&0xff, rgb>>8&0xff, rgb>>16)
	fmt.Fprintf(k.out, `<Style id="style%d"><IconStyle>%s<Icon><href>%s</href></Icon></IconStyle>`, number, colour, siteIcon)
	fmt.Fprintf(k.out, "<LabelStyle><scale>0.8</scale></LabelStyle><LineStyle>%s<width>%g</width></LineStyle>", colour, max(folder.Width, 1))
	fmt.Fprintln(k.out, "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>")
	return nil
}

func (k *kmlWriter) data(row cells) {
	for _, c := range row {
		k.enclose(`<Data name="`, c.name, `">`)
		k.enclose("<value>", c.text, "</value></Data>")
	}
}

func (k *kmlWriter) aboutNetwork() {
	var about cells
	about.add(ownMark, "1", countCell)
	about.add("name", k.net.Name, textCell)
	about.add("directed", strconv.FormatBool(k.net.Directed), booleanCell)
	fmt.Fprint(k.out, "<ExtendedData>")
	k.data(about)
	if len(k.net.Demands) > 0 {
		fmt.Fprint(k.out, `<Data name="demands"><value>`)
		writeJSONRows(k.out, demandRows(k.net)) // json.Marshal has escaped <, > and &
		fmt.Fprint(k.out, "</value></Data>")
	}
	fmt.Fprintln(k.out, "</ExtendedData>")
}

func (k *kmlWriter) folder(number int, folder Folder) {
	if len(folder.Nodes)+len(folder.Links)+len(folder.Places) == 0 {
		return
	}
	fmt.Fprint(k.out, "<Folder>")
	k.name(folder.Name)
	fmt.Fprintln(k.out)
	for _, v := range folder.Nodes {
		row, points := nodeShape(nodeCells(k.row[:0], k.net, v), k.net, v)
		k.placemark(cmp.Or(k.net.Nodes[v].Name, k.net.Nodes[v].ID), number, row, points, k.nodesShown[v])
		k.nodesShown[v] = true
	}
	for _, i := range folder.Links {
		row, points := linkShape(linkCells(k.row[:0], k.net, i), k.net, i)
		k.placemark(k.net.Links[i].ID, number, row, points, k.linksShown[i])
		k.linksShown[i] = true
	}
	for i := range folder.Places {
		k.place(number, folder.Name, &folder.Places[i])
	}
	fmt.Fprintln(k.out, "</Folder>")
}

func (k *kmlWriter) placemark(name string, folder int, row cells, points []network.Point, isRepeat bool) {
	k.row = row
	fmt.Fprint(k.out, "<Placemark>")
	k.name(name)
	k.enclose("<Snippet/><description>", balloon(row), "</description>")
	fmt.Fprintf(k.out, "<styleUrl>#style%d</styleUrl><ExtendedData>", folder)
	if isRepeat {
		row = cells{{repeatMark, "true", booleanCell}}
	}
	k.data(row)
	fmt.Fprint(k.out, "</ExtendedData>")
	coordinates := "<coordinates>" + pointsText(points, ",", " ") + "</coordinates>"
	if len(points) == 1 {
		fmt.Fprintf(k.out, "<Point>%s</Point>", coordinates)
	} else if len(points) > 1 {
		fmt.Fprintf(k.out, "<LineString><tessellate>1</tessellate><gx:drawOrder>%d</gx:drawOrder>%s</LineString>", folder, coordinates)
	}
	fmt.Fprintln(k.out, "</Placemark>")
}

func balloon(row cells) string {
	var page strings.Builder
	for _, c := range row {
		if c.name != "route" && c.name != "schematic" {
			fmt.Fprintf(&page, "<b>%s</b>: %s<br/>", inBalloon(c.name), inBalloon(c.text))
		}
	}
	return page.String()
}
