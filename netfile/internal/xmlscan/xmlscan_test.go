package xmlscan

import (
	"testing"
	"testing/fstest"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

func TestDeclaredEncodings(t *testing.T) {
	for _, test := range []struct {
		declared, body, want string
		warnings             int
	}{
		{"ISO-8859-1", "K\xf6ln", "Köln", 0},
		{"iso-8859-2", "\xa3\xf3d\xbc", "Łódź", 0},
		{"Shift_JIS", "\x93\x8c\x8b\x9e", "東京", 0},
		{"utf-16", "Köln", "Köln", 0},
		{"ISO-8859-1", "Köln", "Köln", 1},
		{"UTF-8", "K\xf6ln", "Köln", 1},
	} {
		text := `<?xml version="1.0" encoding='` + test.declared + `'?><a>` + test.body + "</a>"
		files := input.Loader{Context: t.Context(), Open: fstest.MapFS{"net": {Data: []byte(text)}}.Open}
		src, err := files.Load("net")
		if err != nil {
			t.Fatalf("%+v: %v", test, err)
		}
		var got string
		s := New(src)
		err = s.Document(func(root Element) (err error) {
			got, err = s.PlainText(root)
			return err
		})
		if err != nil || got != test.want || len(src.Warnings) != test.warnings {
			t.Errorf("%+v: got %q, %q, %v", test, got, src.Warnings, err)
		}
	}
}
