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

// numberStyle is what matters of the way that a number is shown.
type numberStyle struct {
	isDate bool // or a time
	digits int  // that a format such as 000 pads to
}

// builtInFormats returns those that a workbook does not list, by id.
func builtInFormats() map[string]numberStyle {
	formats := map[string]numberStyle{}
	for _, dates := range [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}} {
		for id := dates[0]; id <= dates[1]; id++ {
			formats[strconv.Itoa(id)] = numberStyle{isDate: true}
		}
	}
	return formats
}

func styleOf(format string) numberStyle {
	const longestFormat = 255 // as in a spreadsheet; it bounds the search for closing brackets
	const longestID = 20
	if len(format) <= longestID && strings.Trim(format, "0") == "" {
		return numberStyle{digits: len(format)}
	}
	codes := formatLiterals().ReplaceAllString(format[:min(len(format), longestFormat)], "")
	return numberStyle{isDate: strings.ContainsAny(codes, "dmyhDMYH") && !strings.ContainsAny(codes, "#0?")}
}

func (w *workbook) style(number string) numberStyle {
	index := 0 // for a cell that has none
	if number != "" {
		index, _ = strconv.Atoi(number)
	}
	if index < 0 || index >= len(w.styles) {
		return numberStyle{}
	}
	return w.styles[index]
}

func (w *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	formats := builtInFormats()
	noteFormat := func(_ *partScanner, e xml.StartElement) error {
		formats[partAttribute(e, "numFmtId")] = styleOf(partAttribute(e, "formatCode"))
		return w.hold(1)
	}
	noteStyle := func(_ *partScanner, e xml.StartElement) error {
		if e.Name.Local == "xf" {
			w.styles = append(w.styles, formats[partAttribute(e, "numFmtId")])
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
	const lastDay = 2958465 // 31 December 9999
	if w.style(style).isDate && value >= 0 && value <= lastDay {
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
