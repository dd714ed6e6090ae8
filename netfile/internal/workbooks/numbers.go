package workbooks

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// formatLiterals are the parts of a number format whose letters are not codes.
var formatLiterals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`) })

// readStyles finds out which styles show a number as a date or a time.
func (w *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	isDate := map[string]bool{}
	for _, builtIn := range [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}} {
		for id := builtIn[0]; id <= builtIn[1]; id++ {
			isDate[strconv.Itoa(id)] = true
		}
	}
	noteFormat := func(_ *partScanner, e xml.StartElement) error {
		const longestFormat = 255 // as in a spreadsheet; it bounds the search for closing brackets
		format := partAttribute(e, "formatCode")
		codes := formatLiterals().ReplaceAllString(format[:min(len(format), longestFormat)], "")
		isDate[partAttribute(e, "numFmtId")] = strings.ContainsAny(codes, "dmyhDMYH") && !strings.ContainsAny(codes, "#0?")
		return w.hold(1)
	}
	noteStyle := func(_ *partScanner, e xml.StartElement) error {
		if e.Name.Local == "xf" {
			w.dateStyles = append(w.dateStyles, isDate[partAttribute(e, "numFmtId")])
		}
		return w.hold(1)
	}
	return w.walk(part, func(p *partScanner, e xml.StartElement) error {
		switch e.Name.Local {
		case "numFmts":
			return p.within(noteFormat, nil)
		case "cellXfs":
			return p.within(noteStyle, nil)
		}
		return nil
	})
}

// numberText gives what was typed: 336.951, where 336.95100000000002 is stored. A date is written
// as one, so that a "1.5" that a spreadsheet took for 1 May does not pass for the number 45413.
func (w *workbook) numberText(stored, style string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	const lastDay = 2958465         // 31 December 9999
	index, _ := strconv.Atoi(style) // none is style 0
	if index >= 0 && index < len(w.dateStyles) && w.dateStyles[index] && value >= 0 && value <= lastDay {
		return w.dateText(value)
	}
	if size := math.Abs(value); !strings.ContainsAny(stored, ".eE") || size >= 1e21 || size < 1e-9 && size != 0 {
		return stored
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func (w *workbook) dateText(days float64) string {
	const secondsInDay = 24 * 60 * 60
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*secondsInDay)), 0).UTC()
	switch {
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}
