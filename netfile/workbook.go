package netfile

import (
	"encoding/xml"
	"path"
	"strings"
)

// sheet is one table of a workbook. Row i is the spreadsheet's row i + 1; rows may be empty or short.
type sheet struct {
	name string
	path string // for messages: the file's, and the sheet's name
	rows [][]string
	// typed has the cells like 1.234 that are text. Their point may set off thousands; a stored number's never does.
	typed map[string]bool
}

func (s *sheet) at(row int) place { return place{s.path, row + 1} }

// sheetNamed ignores case, and returns nil if there is none.
func (s *source) sheetNamed(name string) *sheet {
	for i := range s.sheets {
		if strings.EqualFold(strings.TrimSpace(s.sheets[i].name), name) {
			return &s.sheets[i]
		}
	}
	return nil
}

// workbook is an xlsx file (ECMA-376, part 1) while it is being read.
type workbook struct {
	*archive
	texts       []string // that cells share
	dateStyles  []bool
	from1904    bool // its dates count from 1904
	recalculate bool // its writer left the formulas to whoever opens it

	filled, emptyCells, emptyRows, mergedRows int // so far, in all sheets
}

type sheetEntry struct {
	name, relation string
	hidden         bool
}

// relation leads from one part of the archive to another.
type relation struct{ kind, part string }

// openWorkbook takes the cells' stored values, not what their number formats show.
func (s *source) openWorkbook(raw string) error {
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
			table, err := w.readSheet(entry.name, target.part)
			if err != nil {
				return err
			}
			s.sheets = append(s.sheets, table)
		}
	}
	if len(s.sheets) == 0 {
		return s.at(0).errorf("this workbook has no visible sheet of cells; add or unhide one")
	}
	if len(hidden) > 0 {
		s.warnOfDecoding(s.at(0), "hidden sheets are not read: %s; unhide any that belongs to the network", quoteSome(hidden))
	}
	return nil
}

func (w *workbook) mainPart() (string, error) {
	if w.has("mimetype") && w.has("content.xml") {
		return "", w.at(0).errorf("this is an OpenDocument file, such as .ods; save it as xlsx or CSV")
	}
	if w.has("_rels/.rels") {
		_, byKind, err := w.relations("")
		if err != nil {
			return "", err
		}
		if main := byKind["officeDocument"]; path.Ext(main) == ".bin" {
			return "", w.at(0).errorf("this is a binary .xlsb workbook; save it as xlsx or CSV")
		} else if main != "" {
			return main, nil
		}
	}
	if usual := "xl/workbook.xml"; w.has(usual) {
		return usual, nil
	}
	return "", w.at(0).errorf("this zip archive is not an xlsx workbook; unpack it, and name a file in it")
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
			if len(entries) > maxSheets {
				return w.at(0).errorf("the workbook has more than %d sheets; copy those of the network to a new one", maxSheets)
			}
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
