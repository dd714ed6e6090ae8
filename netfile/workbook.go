package netfile

import (
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheet is one table of a workbook. Row i is the spreadsheet's row i + 1; rows may be empty or short.
type sheet struct {
	name string
	path string // for messages: the file's, and the sheet's name
	rows [][]string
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

func (s *source) sheetNames() []string {
	all := make([]string, len(s.sheets))
	for i := range s.sheets {
		all[i] = s.sheets[i].name
	}
	return all
}

// openWorkbook takes the cells' stored values, not what their number formats show.
func (s *source) openWorkbook(raw string) error {
	damaged := func(err error) error {
		return s.at(0).errorf("this is not a readable xlsx workbook (%w); save it again as xlsx or CSV", err)
	}
	book, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxFileBytes, UnzipXMLSizeLimit: maxFileBytes})
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = book.Close() }() // nothing was written
	for _, name := range book.GetSheetList() {
		rows, err := book.GetRows(name)
		if err != nil {
			return damaged(err)
		}
		s.sheets = append(s.sheets, sheet{name, s.path + "[" + name + "]", rows})
	}
	if len(s.sheets) == 0 {
		return s.at(0).errorf("this zip archive has no sheets; unpack it, and name a file in it")
	}
	return nil
}
