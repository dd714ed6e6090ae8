package csplib_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const cspLibFile = "4 2 15 3 2\n1 2 \n2 3 \n4 9 \n"

func TestCSPLib(t *testing.T) {
	const want = "1 2 3 4 |  | 1>2=4 2>3=9"
	readtest.CheckReadings(t, readtest.Outline, []readtest.Reading{
		{"plain", readtest.Input{Net: cspLibFile}, want, nil},
		{"CRLF and blank lines", readtest.Input{Net: strings.ReplaceAll(cspLibFile, "\n", "\r\n\r\n")}, want, nil},
	})
	file, err := readtest.Input{Net: cspLibFile}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if limits := file.RingLimits; file.Format != "csplib" || limits.Capacity.String() != "15" || limits.MaxNodes != 3 || limits.MaxRings != 2 {
		t.Errorf("got %s with %+v", file.Format, limits)
	}
}

func TestBadCSPLib(t *testing.T) {
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: "4 2 15 3 2\n1 2\n2 3\n"}, "net:3: line 1 calls for 2 amounts, but the line has 0; if the file was cut short"},
		{readtest.Input{Net: "4 2 15 3 999999999999\n1 2\n2 3\n4 9"}, "net:2: line 1 calls for 999,999,999,999 origins"},
		{readtest.Input{Net: "4 2 15 3 2\n1 2\n2 5\n4 9"}, `net:3: there is no node "5"`},
		{readtest.Input{Net: "4 2 15 3 2\n1 2\n2 3\n4 -9"}, "net:4: "},
		{readtest.Input{Net: "4 0 15 3 2\n1 2\n2 3\n4 9"}, "net:1: the limit on rings is 0"},
		{readtest.Input{Net: "4000000 2 15 3 2\n1 2\n2 3\n4 9"}, "net:1: 4000000 nodes are more than the limit"},
	})
}

func FuzzCSPLib(f *testing.F) {
	f.Add(cspLibFile)
	f.Fuzz(func(t *testing.T, net string) {
		readtest.CheckOutcome(t, readtest.Input{Net: net})
	})
}
