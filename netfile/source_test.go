package netfile

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/network"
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
		src := source{loader: &loader{ctx: t.Context()}}
		if err := src.decode(`<?xml version="1.0" encoding='` + test.declared + `'?><a>` + test.body + "</a>"); err != nil {
			t.Fatalf("%+v: %v", test, err)
		}
		var got string
		s := scanXML(&src)
		err := s.document(func(root xmlElement) (err error) {
			got, err = s.plainText(root)
			return err
		})
		if err != nil || got != test.want || len(src.warnings) != test.warnings {
			t.Errorf("%+v: got %q, %q, %v", test, got, src.warnings, err)
		}
	}
}

func TestNothingIsBesideStandardInput(t *testing.T) {
	if _, err := (&source{path: standardInputName, piped: true}).beside("go.mod"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestTooManyDemandsInterruptAReader(t *testing.T) {
	b := newBuilder("net", Options{}, true)
	src := source{loader: &loader{ctx: t.Context(), checkSize: b.checkSize}}
	b.demands.path, b.net.Demands = "demands", make([]network.Demand, maxNetworkDemands+1) // never touched, so never resident
	if err := src.interrupted(); err == nil || !strings.HasPrefix(err.Error(), "demands: there are more than 20 million demands") {
		t.Errorf("got %v", err)
	}
}
