package workbooks

import "strings"

// formulaNotes is what a sheet's formulas have stored.
type formulaNotes struct {
	arrayEnds      map[int]int // the last row of the latest array formula in each column
	blank, results int         // how many have 0 or nothing, and how many anything else
	firstBlank     cellRef
}

// noteArray remembers the cells that one formula fills, since only the first of them says so.
func (r *sheetReader) noteArray(area string) error {
	from, to, _ := strings.Cut(area, ":")
	first, last := parseCellRef(from), parseCellRef(to)
	if !first.onSheet() || !last.onSheet() {
		return nil
	}
	if r.formulas.arrayEnds == nil {
		r.formulas.arrayEnds = map[int]int{}
	}
	for column := first.column; column <= last.column; column++ {
		r.formulas.arrayEnds[column] = last.row
	}
	return r.hold(max(last.column-first.column, 0))
}

func (f *formulaNotes) inArray(at cellRef) bool {
	last, found := f.arrayEnds[at.column]
	return found && at.row <= last
}

func (f *formulaNotes) noteResult(cell storedCell, at cellRef) {
	if cell.value != "" && cell.value != "0" || cell.kind == "s" || cell.kind == "b" {
		f.results++
		return
	}
	if f.blank == 0 {
		f.firstBlank = at
	}
	f.blank++
}
