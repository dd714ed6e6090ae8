package sndlib_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestMatricesAreDemands(t *testing.T) {
	const (
		links  = "source,target\nA,B\n"
		native = "DEMANDS (\n D ( B A ) 1 2.5 UNLIMITED ()\n E ( A B ) 1 3 UNLIMITED\n)\n"
		markup = "<network><demands><demand><source>B</source><target>A</target><demandValue> 7 </demandValue></demand></demands></network>"
	)
	readtest.CheckReadings(t, readtest.Demands, []readtest.Reading{
		{"native", readtest.Input{Net: links, Demands: native}, "B>A=2.5 A>B=3", nil},
		{"with paths", readtest.Input{Net: links, Demands: strings.Replace(native, "()", "( P ( L1 ) )", 1)}, "B>A=2.5 A>B=3", []string{"demands:2: hop limits"}},
		{"XML", readtest.Input{Net: links, Demands: markup}, "B>A=7", nil},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{{readtest.Input{Net: native}, "net: this SNDlib file has demands and no nodes"}})
}
