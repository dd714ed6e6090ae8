package input_test

import (
	"archive/zip"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const oneLink = "source,target\na,b\n"

func zipOf(name, content string) string { return readtest.Zip(map[string]string{name: content}) }

// claiming makes an archive whose one member's header need not be true.
func claiming(header zip.FileHeader) readtest.Input {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	header.Name = "a.csv"
	header.CompressedSize64 = uint64(len(oneLink))
	member, _ := archive.CreateRaw(&header) // a strings.Builder does not fail
	_, _ = member.Write([]byte(oneLink))
	_ = archive.Close()
	return readtest.Input{Net: packed.String()}
}

func TestAZipOfOneFileIsThatFile(t *testing.T) {
	packed := readtest.Zip(map[string]string{"../net/links.csv": oneLink, "README.txt": "hello", "__MACOSX/._links.csv": "\x00", "net/": ""})
	file, err := readtest.Input{Net: packed}.Read(t.Context())
	if err != nil || len(file.Network.Links) != 1 || strings.Join(file.Paths, " ") != "net" {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestArchivesThatAreRefused(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{Input: readtest.Input{Net: zipOf("a.png", "x")}, Want: "net: this zip archive holds no file of data"},
		{Input: readtest.Input{Net: zipOf("a", zipOf("b", zipOf("c", zipOf("d", oneLink))))}, Want: "net/a/b/c: archives are nested more than 3 deep"},
		{Input: claiming(zip.FileHeader{UncompressedSize64: 1 << 40}), Want: "net/a.csv: the file unpacks to something larger than the limit"},
		{Input: claiming(zip.FileHeader{UncompressedSize64: 3}), Want: "net/a.csv: the zip archive is damaged"},
		{Input: claiming(zip.FileHeader{Flags: 1}), Want: "net/a.csv: the archive has a password"},
	})
}

func TestXMLNeitherExpandsNorPilesUp(t *testing.T) {
	entities := `<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml><graph><node id="&b;"/></graph></graphml>`
	readtest.CheckRefusals(t, []readtest.Refusal{
		{Input: readtest.Input{Net: entities}, Want: "net:1: the XML has an invalid character entity"},
		{Input: readtest.Input{Net: "<graphml><graph><node id='a'/>" + strings.Repeat("<a>", 200)}, Want: "net:1: values are nested"},
		{Input: readtest.Input{Net: "<graphml><graph><node id='a'/><a" + strings.Repeat(` xmlns:b="c"`, 30_000) + "/>"}, Want: "net:1: <a> has more than the limit"},
		{Input: readtest.Input{Net: `<graphml><graph><node b="` + strings.Repeat("c", 17<<20)}, Want: "net:1: the XML passes the limit"},
	})
}
