package input

import (
	"errors"
	"strings"
)

// The size of the largest sheet that a spreadsheet has.
const (
	LastSheetRow    = 1 << 20
	LastSheetColumn = 1 << 14
)

const maxRowFaults = 100_000 // that are remembered for the sake of an error

// Sheet is one table of a workbook. Row i is the spreadsheet's row i + 1; rows may be empty or short.
type Sheet struct {
	Name string
	Path string // for messages: the file's, and the sheet's name
	Rows [][]string
	// Typed has the cells like 1.234 that are text. Their point may set off thousands; a stored number's never does.
	Typed map[string]bool
}

// At returns the place of a row, counted from 0.
func (s *Sheet) At(row int) Place { return Place{s.Path, row + 1} }

// SheetNamed ignores case, and returns nil if there is none.
func (s *Source) SheetNamed(name string) *Sheet {
	for i := range s.Sheets {
		if strings.EqualFold(strings.TrimSpace(s.Sheets[i].Name), name) {
			return &s.Sheets[i]
		}
	}
	return nil
}

// WithRowFault adds to an error the likely cause that its reader could not know of.
func (l *Loader) WithRowFault(err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		at := Place{located.Path, located.Line}
		if fault, found := l.rowFaults[at]; found {
			return at.Errorf("%w (%s)", located.Err, fault)
		}
	}
	return err
}

// NoteRowFault remembers the first reason why a row may fail to parse.
func (l *Loader) NoteRowFault(row Place, fault string) {
	if l.rowFaults == nil {
		l.rowFaults = map[Place]string{}
	}
	if len(l.rowFaults) < maxRowFaults && l.rowFaults[row] == "" {
		l.rowFaults[row] = fault
	}
}
