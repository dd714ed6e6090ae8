package linescan_test

import (
	"strings"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func TestLimitsStopFilesEarly(t *testing.T) {
	const graph = "SECTION Graph\nNodes 2\nEdges 1\n"
	readtest.CheckRefusals(t, []readtest.Refusal{
		{readtest.Input{Net: graph + strings.Repeat("E 1 2 3\n", 110_000)}, "net:100006: line 3 calls for 1 link, but there are far more"},
		{readtest.Input{Net: "p sp 2 1\n" + strings.Repeat("a 1 2 3\n", 110_000)}, "net:100004: line 1 calls for 1 link, but there are far more"},
		{readtest.Input{Net: graph + "E 1 2 3\nEND\n" + strings.Repeat("SECTION x\nEND\n", 1001)}, "net:2006: there are more than 1000 unknown sections"},
	})
}
