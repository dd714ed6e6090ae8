// Package workbooks turns a spreadsheet file into sheets of text. What they mean is for tables, gnpy and ofds to say.
package workbooks

import (
	"encoding/xml"
	"path"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

// workbook is an xlsx file (ECMA-376, part 1), or what an .xls file shares with one, while it is being read.
type workbook struct {
	*archive
	texts       []string // that cells share
	styles      []numberStyle
	padded      []paddedCell
	paddedTexts map[string]bool // digits that start with 0
	from1904    bool            // its dates count from 1904
	recalculate bool            // its writer left the formulas to whoever opens it

	filled, emptyCells, emptyRows, mergedRows int // so far, in all sheets
}

type sheetEntry struct {
	name, relation string
	hidden         bool
}

// relation leads from one part of the archive to another.
type relation struct{ kind, part string }

// OpenXLSX takes the cells' stored values, not what their number formats show.
func OpenXLSX(s *input.Source, raw string) error {
	parts, err := openArchive(s, raw)
	if err != nil {
		return err
	}
	w := &workbook{archive: parts}
	main, err := w.mainPart()
	if err != nil {
		return err
	}
	entries, err := w.listSheets(main)
	if err != nil {
		return err
	}
	byID, byKind, err := w.relations(main)
	if err != nil {
		return err
	}
	if err := w.readTexts(byKind["sharedStrings"]); err != nil {
		return err
	}
	if err := w.readStyles(byKind["styles"]); err != nil {
		return err
	}
	var hidden []string
	for _, entry := range entries {
		switch target := byID[entry.relation]; {
		case entry.hidden:
			hidden = append(hidden, entry.name)
		case target.kind == "worksheet" || target.kind == "": // the others are charts and macros
			if err := w.readSheet(entry.name, target.part); err != nil {
				return err
			}
		}
	}
	return w.finish(hidden)
}

func (w *workbook) checkSheetCount(count int) error {
	if count > maxSheets {
		return w.At(0).Errorf("the workbook has more than %d sheets; copy those of the network to a new one", maxSheets)
	}
	return nil
}

func (w *workbook) finish(hidden []string) error {
	w.settlePadding()
	if len(w.Sheets) == 0 {
		return w.At(0).Errorf("this workbook has no visible sheet of cells; add or unhide one")
	}
	if len(hidden) > 0 {
		w.WarnOfDecoding(w.At(0), "hidden sheets are not read: %s; unhide any that belongs to the network", input.QuoteSome(hidden))
	}
	return nil
}

func (w *workbook) mainPart() (string, error) {
	if w.has("mimetype") && w.has("content.xml") {
		return "", w.At(0).Errorf("this is an OpenDocument file, such as .ods; save it as xlsx or CSV")
	}
	if w.has("visio/document.xml") {
		return "", w.At(0).Errorf("this is a Visio drawing, which is not read as a network; export a report of its connectors, and list its links as CSV")
	}
	if w.has("_rels/.rels") {
		_, byKind, err := w.relations("")
		if err != nil {
			return "", err
		}
		if main := byKind["officeDocument"]; path.Ext(main) == ".bin" {
			return "", w.At(0).Errorf("this is a binary .xlsb workbook; save it as xlsx or CSV")
		} else if main != "" {
			return main, nil
		}
	}
	if usual := "xl/workbook.xml"; w.has(usual) {
		return usual, nil
	}
	return "", w.At(0).Errorf("this zip archive is not an xlsx workbook; unpack it, and name a file in it")
}

func (w *workbook) relations(owner string) (byID map[string]relation, partByKind map[string]string, err error) {
	byID, partByKind = map[string]relation{}, map[string]string{}
	folder, name := path.Split(owner)
	err = w.walk(folder+"_rels/"+name+".rels", func(_ *partScanner, e xml.StartElement) error {
		if e.Name.Local != "Relationship" {
			return nil
		}
		part, absolute := strings.CutPrefix(partAttribute(e, "Target"), "/")
		if !absolute {
			part = path.Join(folder, part)
		}
		kind := path.Base(partAttribute(e, "Type"))
		byID[partAttribute(e, "Id")], partByKind[kind] = relation{kind, part}, part
		return w.hold(1)
	})
	return byID, partByKind, err
}

func (w *workbook) listSheets(main string) (entries []sheetEntry, err error) {
	err = w.walk(main, func(_ *partScanner, e xml.StartElement) error {
		switch e.Name.Local {
		case "sheet":
			state := partAttribute(e, "state")
			entries = append(entries, sheetEntry{partAttribute(e, "name"), partAttribute(e, "id"), state == "hidden" || state == "veryHidden"})
			return w.checkSheetCount(len(entries))
		case "workbookPr":
			w.from1904 = w.from1904 || partFlag(e, "date1904")
		case "calcPr":
			w.recalculate = partFlag(e, "fullCalcOnLoad")
		}
		return nil
	})
	return entries, err
}

func (w *workbook) readTexts(part string) error {
	if part == "" {
		return nil
	}
	return w.walk(part, func(p *partScanner, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		text, err := p.richText()
		if err != nil {
			return err
		}
		w.texts = append(w.texts, text)
		return w.hold(1)
	})
}
