package kml_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func document(body string) readtest.Input {
	return readtest.Input{Net: "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n" + body + "</Document></kml>"}
}

func line(coordinates string) string {
	return "<LineString><coordinates>" + coordinates + "</coordinates></LineString>"
}

func placemark(parts ...string) string {
	return "<Placemark>" + strings.Join(parts, "") + "</Placemark>"
}

func site(name, at string) string {
	return placemark("<name>", name, "</name><Point><coordinates>", at, "</coordinates></Point>")
}

func link(target string) string {
	return "<NetworkLink><Link><href>" + target + "</href></Link></NetworkLink>"
}

func summary(net *network.Network) string {
	return readtest.Joined(net.Nodes, func(node network.Node) string { return node.ID }) + " | " + readtest.RouteList(net)
}

const (
	cable    = "1=111.195/111.195[{0 0} {1 0}]"
	oneCable = "n1 n2 | " + cable
)

func TestCoordinatesAsPeopleWriteThem(t *testing.T) {
	var tests []readtest.Reading
	for _, text := range []string{
		"0,0 1,0", "\n\t0,0,7\n\t1,0,7\n", "0, 0, 0 1, 0, 0", "0, 0 1, 0", "0 ,0 1 , 0", "0,0,0,1,0,0", "0,0, 1,0", "0,0,0, 1,0,0,", "<![CDATA[0,0 1e0,0]]>",
	} {
		tests = append(tests, readtest.Reading{Name: text, Input: document(placemark(line(text))), Want: oneCable})
	}
	readtest.CheckReadings(t, summary, tests)
}

func TestAPointWithEmptyCoordinatesIsSkipped(t *testing.T) {
	readtest.CheckReadings(t, summary, []readtest.Reading{
		{Name: "empty cells", Input: document(placemark(line("0,0 1,0")) + site("a", ",,0")), Want: oneCable, Warnings: []string{"net:"}},
	})
}

func TestPlacemarks(t *testing.T) {
	straight := line("0,0 1,0")
	arcGIS := "<description><![CDATA[<html><table><tr><td>Title</td></tr><tr><td><table><tr><td>Owner</td><td>A &amp; B</td></tr>" +
		"<tr bgcolor='#eee'><td>Cost</td><td>7</td></tr><tr><td>Note</td><td>&lt;Null&gt;</td></tr></table></td></tr></table></html>]]></description>"
	geoServer := `<description>&lt;ul>&lt;li>&lt;span class="atr-name">kind&lt;/span>: &lt;span class="atr-value">duct&lt;/span>&lt;/li>&lt;/ul></description>`
	tests := []struct{ name, body, want, warning string }{
		{"folders", "<Folder><name>A</name><Folder><name>B</name>" + placemark(straight) + "</Folder></Folder>", oneCable + "{folder=A/B}", ""},
		{"repeated names", site("Hut", "0,0") + site("Hut", "1,0") + placemark(straight), oneCable, ""},
		{"data", placemark(`<ExtendedData><Data name="cost"><displayName>C</displayName><value>3</value></Data><SchemaData><SimpleData name='id'>x</SimpleData></SchemaData></ExtendedData>`, straight), "n1 n2 | x=3/111.195[{0 0} {1 0}]", ""},
		{"ArcGIS", placemark(arcGIS, straight), "n1 n2 | 1=7/111.195[{0 0} {1 0}]{Owner=A & B}", ""},
		{"GeoServer", placemark(geoServer, "<MultiGeometry><Point><coordinates>0.5,0</coordinates></Point>", straight, "</MultiGeometry>"), oneCable + "{kind=duct}", ""},
		{"prose", placemark("<description><table><tr><td>Length</td><td>far</td></tr></table></description>", straight), oneCable + "{Length=far}", "net:2: kept 1 value"},
		{"sloppy XML", placemark("<name>AT&T <3</name><description>one<br>two</description>", straight), oneCable + "{name=AT&T <3 description=one two}", ""},
		{"prefixes", "<k:Placemark><k:LineString><k:coordinates>0,0 1,0</k:coordinates></k:LineString></k:Placemark>", oneCable, ""},
		{"track", placemark("<gx:MultiTrack><gx:Track><when>2020</when><gx:coord>0 0 5</gx:coord><gx:coord>1 0 5</gx:coord></gx:Track></gx:MultiTrack>"), oneCable, ""},
		{"KML 2.1", `<Schema parent="Placemark" name="S_x"/><S_x><styleUrl>#a</styleUrl><cores>48</cores>` + straight + "</S_x>", oneCable + "{cores=48}", ""},
		{"hidden", placemark("<visibility>0</visibility>", straight), oneCable, ""},
		{"skipped", placemark(straight) + placemark("<Polygon/>") + "<GroundOverlay/>" + placemark("<name>Key</name>") + placemark(line("5,5")), oneCable, "net:2: skipped 4 features"},
		{"link", placemark(straight) + link("more.kml"), oneCable, `net:2: did not follow 1 NetworkLink ("more.kml")`},
	}
	var readings []readtest.Reading
	for _, test := range tests {
		reading := readtest.Reading{Name: test.name, Input: document(test.body), Want: test.want}
		if test.warning != "" {
			reading.Warnings = []string{test.warning}
		}
		readings = append(readings, reading)
	}
	readtest.CheckReadings(t, summary, readings)
}

func TestArchives(t *testing.T) {
	cables := document(placemark(line("0,0 1,0"))).Net
	sites := document(site("A", "0,0") + site("B", "1,0") + link("files/cables.kml")).Net
	zipped := func(parts map[string]string) readtest.Input { return readtest.Input{Net: readtest.Zip(parts)} }
	readtest.CheckReadings(t, summary, []readtest.Reading{
		{Name: "one", Input: zipped(map[string]string{"doc.kml": cables, "a.png": "\x00", "__MACOSX/._doc.kml": "\x00"}), Want: oneCable},
		{Name: "several", Input: zipped(map[string]string{"doc.kml": sites, "files/cables.KML": cables, "x.csv": "a"}), Want: "A B | " + cable, Warnings: []string{
			`net: the archive also holds "x.csv"`, "net/doc.kml:2: did not follow",
		}},
		{Name: "linked", Input: zipped(map[string]string{"doc.kml": sites, "files/cables.kml": cables}), Want: "A B | " + cable},
		{Name: "nested", Input: zipped(map[string]string{"a.kmz": readtest.Zip(map[string]string{"doc.kml": cables})}), Want: oneCable},
	})
}

func TestRefusals(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{Input: document(link("far.kml")), Want: `net:2: this map holds only a NetworkLink to "far.kml"`},
		{Input: document(placemark(line("0 0 1 0"))), Want: "net:2: the position"},
		{Input: document("<Placemark><Point></Placemark>"), Want: "net:2: </Placemark> comes before <Point>"},
		{Input: document(strings.Repeat("<Folder>", 200)), Want: "net:2: values are nested"},
		{Input: document("<Placemark>" + strings.Repeat("<MultiGeometry>", 200)), Want: "net:2: values are nested"},
		{Input: readtest.Input{Net: "<kml><Document>" + placemark(line("0,0 1,0"))}, Want: "net:1: this <Document> is never closed"},
	})
}

func FuzzKML(f *testing.F) {
	f.Add(document("<Folder><name>f</name>" + site("A", "0,0") + placemark(line("0,0,1 1, 0"), `<ExtendedData><Data name="id"><value>1</value></Data></ExtendedData>`) + "</Folder>").Net)
	f.Add(document(placemark("<description><![CDATA[<tr><td>a<td>b]]></description><Track><coord>1 2</coord></Track>") + link("x")).Net)
	f.Fuzz(func(t *testing.T, text string) { readtest.CheckOutcome(t, readtest.Input{Net: text}) })
}
