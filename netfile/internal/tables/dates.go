package tables

import (
	"strings"
	"time"
)

// noteDatedIDs looks for dates as workbooks give them, and as a spreadsheet saves them in text.
func (t *tableBody) noteDatedIDs(cells []string, line int) {
	for _, index := range t.ids {
		id := cellAt(cells, index)
		if len(id) < len("1-Mar") || len(id) > len(time.DateTime) || id[0] > '9' || !strings.ContainsAny(id, "-:") {
			continue
		}
		layouts := []string{"2-Jan", time.DateOnly}
		if t.separator == bySheet {
			layouts = []string{time.DateOnly, time.DateTime, time.TimeOnly}
		}
		for _, layout := range layouts {
			if _, err := time.Parse(layout, id); err == nil {
				t.dated.add(line, id)
				return
			}
		}
	}
}
