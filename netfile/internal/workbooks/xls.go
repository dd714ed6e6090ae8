package workbooks

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/richardlehane/mscfb"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

const passwordAdvice = "this workbook has a password; save it with none"

// binaryBook is an .xls file while it is being read: BIFF8 of Excel 97 and later, or BIFF5 of Excel 5 and 95.
type binaryBook struct {
	*workbook
	biffStream
	stream  []byte
	isBIFF8 bool
	page    encoding.Encoding // of BIFF5's texts
	entries []binarySheet
}

type binarySheet struct {
	name   string
	offset uint64 // in the stream
	hidden bool
}

// OpenXLS reads a compound file as OpenXLSX reads an archive.
func OpenXLS(s *input.Source, raw string) error {
	book := binaryBook{workbook: &workbook{archive: &archive{Source: s, form: "xls"}}, page: charmap.Windows1252}
	if err := book.findStream(raw); err != nil {
		return err
	}
	if err := book.readGlobals(); err != nil {
		return err
	}
	var hidden []string
	for _, entry := range book.entries {
		if entry.hidden {
			hidden = append(hidden, entry.name)
			continue
		}
		if err := book.readSheet(entry); err != nil {
			return err
		}
	}
	return book.finish(hidden)
}

// rationedReader keeps a directory with a great many entries from being read, since mscfb takes memory quadratic in its depth.
type rationedReader struct {
	*strings.Reader
	left int
}

func (r *rationedReader) ReadAt(into []byte, offset int64) (int, error) {
	r.left -= len(into)
	if r.left < 0 {
		return 0, errors.New("its directory is too large")
	}
	return r.Reader.ReadAt(into, offset)
}

func (b *binaryBook) findStream(raw string) (err error) {
	defer func() {
		if fault := recover(); fault != nil { // mscfb does not check every index that a file gives
			err = b.damaged(errors.New("its sectors do not fit together"))
		}
	}()
	reader := &rationedReader{strings.NewReader(raw), 1<<19 + len(raw)>>11}
	file, err := mscfb.New(reader)
	if err != nil {
		return b.damaged(err)
	}
	reader.left = math.MaxInt
	var found *mscfb.File
	for _, entry := range file.File {
		switch name := strings.ToLower(entry.Name); {
		case len(entry.Path) > 0:
		case name == "encryptedpackage":
			return b.At(0).Errorf(passwordAdvice)
		case name == "workbook", name == "book" && found == nil:
			found = entry
		}
	}
	if found == nil {
		return b.At(0).Errorf("this is an Office file, but not a workbook; save its table as xlsx or CSV")
	}
	if found.Size > int64(len(raw)) {
		return b.damaged(io.ErrUnexpectedEOF)
	}
	if err := b.At(0).CheckMemory(found.Size); err != nil {
		return err
	}
	b.stream = make([]byte, found.Size)
	if _, err := io.ReadFull(found, b.stream); err != nil {
		return b.damaged(err)
	}
	return nil
}

// records visits the substream at an offset, without those nested in it, such as a sheet's charts.
func (b *binaryBook) records(offset uint64, visit func(kind int) error) error {
	b.biffStream = biffStream{rest: b.stream[min(offset, uint64(len(b.stream))):]}
	cursor := b.Start()
	for depth := 0; ; {
		kind, found := b.next()
		if !found || depth == 0 && kind != recordBOF {
			return b.damaged(errors.New("a sheet is cut short or missing"))
		}
		if err := cmp.Or(cursor.Step(), b.expand(uint64(4+len(b.data)))); err != nil {
			return err
		}
		switch kind {
		case recordBOF:
			depth++
		case recordEOF:
			depth--
		}
		if depth == 0 {
			return nil
		}
		if depth > 1 {
			continue
		}
		if err := visit(kind); err != nil {
			return err
		}
		if b.short {
			return b.damaged(fmt.Errorf("a record of type %#x is cut short", kind))
		}
	}
}

// text reads a string whose length takes so many bytes.
func (b *binaryBook) text(lengthBytes int) string {
	length := int(b.number(lengthBytes))
	if b.isBIFF8 {
		return b.unicodeText(length)
	}
	return b.legacyText(length, b.page)
}

func (b *binaryBook) readGlobals() error {
	formats := builtInFormats()
	return b.records(0, func(kind int) error {
		switch kind {
		case recordBOF:
			b.isBIFF8 = b.word() == 0x0600
		case recordFilePass:
			return b.At(0).Errorf(passwordAdvice)
		case recordCodePage:
			return b.setCodePage(strconv.Itoa(b.word()))
		case recordDate1904:
			b.from1904 = b.word() == 1
		case recordFormat:
			id := strconv.Itoa(b.word())
			lengthBytes := 1
			if b.isBIFF8 {
				lengthBytes = 2
			}
			formats[id] = styleOf(b.text(lengthBytes))
		case recordXF:
			b.skip(2)
			b.styles = append(b.styles, formats[strconv.Itoa(b.word())])
			return b.hold(1)
		case recordBoundSheet:
			return b.listSheet()
		case recordSST:
			return b.readSharedTexts()
		}
		return nil
	})
}

func (b *binaryBook) setCodePage(number string) error {
	if b.isBIFF8 {
		return nil
	}
	b.page = codePage(number)
	if b.page == nil {
		return b.At(0).Errorf("this workbook's texts are in code page %s, which is not read; save it as xlsx or CSV", number)
	}
	return nil
}

func (b *binaryBook) listSheet() error {
	entry := binarySheet{offset: b.number(4)}
	entry.hidden = b.number(1)&3 != 0
	isWorksheet := b.number(1) == 0
	entry.name = b.text(1)
	if isWorksheet {
		b.entries = append(b.entries, entry)
	}
	return b.checkSheetCount(len(b.entries))
}

// readSharedTexts goes by the data, since some writers give too high a count.
func (b *binaryBook) readSharedTexts() error {
	b.skip(4)
	for count := b.number(4); count > 0 && b.goOn(); count-- {
		b.texts = append(b.texts, b.text(2))
		if err := b.hold(1); err != nil {
			return err
		}
	}
	return nil
}
