package rocketfuel_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

const (
	weights = "Ash,+X1 Elm,+X2 2.5\nElm,+X2 Ash,+X1 3\n"
	routers = "1 @Ash,+X + bb\t(2) &1 -> <2> <3> {-9}  =a.example! r0\n2 @?  (1) -> <1>  =b.example r1\n-9 =192.0.2.1 r1\n"
)

func TestReadings(t *testing.T) {
	readtest.CheckReadings(t, readtest.ArcList, []readtest.Reading{
		{"weights", readtest.Input{Net: weights}, "1:Ash,+X1>Elm,+X2=2.5{metric=2.5} 2:Elm,+X2>Ash,+X1=3{metric=3}", nil},
		{"a plain edge list", readtest.Input{Net: "a b 1\n"}, "1:a-b=1", nil},
	})
	file, err := readtest.Input{Net: routers}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	const want = "1{location=Ash, X backbone=true host=a.example radius=0} 2{location=? backbone=false host=b.example radius=1} 3 | 1:1-2 2:1-3"
	if got := readtest.Outline(file.Network); got != want || !strings.Contains(readtest.Notes(file.Network), "1 link to routers of other") {
		t.Errorf("got %s with the notes %q", got, file.Network.Notes)
	}
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: weights + "Ash,+X1 3\n"}, `net:3: "Ash,+X1 3" has 2 words`},
		{readtest.Input{Net: routers + "4 @Elm\n"}, `net:4: "4 @Elm" is not a router`},
	})
}

func FuzzParse(f *testing.F) {
	f.Add(weights)
	f.Add(routers)
	f.Fuzz(func(t *testing.T, net string) { readtest.CheckOutcome(t, readtest.Input{Net: net}) })
}
