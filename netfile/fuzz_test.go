package netfile_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func sample(f *testing.F, name string) string {
	f.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		f.Fatal(err)
	}
	return string(data)
}

// checkOutcome holds any input to a valid network or a well-formed error.
func checkOutcome(t *testing.T, in input) {
	t.Helper()
	file, err := in.read(t.Context())
	if err != nil {
		checkErrorForm(t, err)
		return
	}
	if err := file.Network.Validate(); err != nil {
		t.Errorf("the network is not valid: %v", err)
	}
	if warnings := strings.Join(file.Warnings, " "); strings.ContainsAny(warnings, "\r\n") {
		t.Errorf("a warning is not one line: %q", warnings)
	}
}

func FuzzCSV(f *testing.F) {
	f.Add(sample(f, "triangle.csv"), sample(f, "triangle-nodes.csv"), sample(f, "triangle-demands.csv"), "")
	f.Add(sample(f, "triangle-demands.csv"), "", "", "length")
	f.Add(chainWith("price", "0.30000000000000004", "9e15"), "name,x,y\na,1,2", "", "price")
	f.Fuzz(func(t *testing.T, net, nodes, demands, cost string) {
		checkOutcome(t, input{net, nodes, demands, cost})
	})
}

func FuzzNodeLink(f *testing.F) {
	f.Add(sample(f, "triangle.json"))
	f.Add(pairs("8.5, 50", "-8.5e0, 51", "140").net)
	f.Fuzz(func(t *testing.T, net string) {
		checkOutcome(t, input{net: net})
		_, err := input{net: net}.read(t.Context())
		if err == nil || !json.Valid([]byte(net)) {
			return
		}
		for _, syntaxError := range []string{"where a value", "where a comma", "where a colon", "the JSON ends", "a string opens"} {
			if strings.Contains(err.Error(), syntaxError) && !strings.Contains(net, syntaxError) {
				t.Errorf("valid JSON has a syntax error: %v", err)
			}
		}
	})
}

func FuzzGML(f *testing.F) {
	f.Add(sample(f, "triangle.gml"), sample(f, "triangle-nodes.csv"))
	f.Add("graph [ node [ id 1 pos 3.5 pos 4 ] node [ id 2 graphics [ x 1 y 2 ] ] ]", "")
	f.Fuzz(func(t *testing.T, net, nodes string) {
		checkOutcome(t, input{net: net, nodes: nodes})
	})
}

func FuzzSTP(f *testing.F) {
	f.Add(steinLibFile, "")
	f.Add(stpGraph("Nodes 2\nArcs 1\nA 2 1 0.5")+"EOF", "hops")
	f.Fuzz(func(t *testing.T, net, cost string) {
		checkOutcome(t, input{net: net, cost: cost})
	})
}

func FuzzDIMACS(f *testing.F) {
	f.Add(dimacsFile, "")
	f.Add("p sp 2 1\na 2 1 0.5", "hops")
	f.Fuzz(func(t *testing.T, net, cost string) {
		checkOutcome(t, input{net: net, cost: cost})
	})
}

func FuzzCSPLib(f *testing.F) {
	f.Add(cspLibFile)
	f.Fuzz(func(t *testing.T, net string) {
		checkOutcome(t, input{net: net})
	})
}

func FuzzTSPLIB(f *testing.F) {
	f.Add(tsplibPair("GEO", "38.24 20.42", "-39.57 26.15").net, "length")
	f.Add(tsplibPair("MAX_3D", "1 2 3", "4e2 5 6").net, "")
	f.Add(tsplibMatrix("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0\nFIXED_EDGES_SECTION\n1 2\n-1").net, "")
	f.Fuzz(func(t *testing.T, net, cost string) {
		checkOutcome(t, input{net: net, cost: cost})
	})
}
