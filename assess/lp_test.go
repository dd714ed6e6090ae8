package assess

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/testnet"
)

func TestCBCReachesTheSameOptimum(t *testing.T) {
	for _, kind := range allKinds {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			for seed := range 25 {
				random := testnet.New(seed)
				net := random.Messy(9, 14)
				net.Links[0].ID = "a\nEnd\n" + strings.Repeat("é", 300)
				options := randomQuestion(random, net, kind, 4)
				want := mustSolve(t, net, options).Objective
				got, feasible := testnet.CBC(t, func(w io.Writer) error { return WriteLP(t.Context(), w, net, options) })
				if !feasible || math.Abs(got-want.Float64()) > 1e-6 {
					t.Fatalf("seed %d: CBC finds %v, feasible %v; want %s", seed, got, feasible, want)
				}
			}
		})
	}
}

func TestWriteLPRefusesAHugeModel(t *testing.T) {
	err := WriteLP(t.Context(), io.Discard, testnet.New(1).Mesh(50, 50), Options{Failures: 2})
	if !strings.Contains(fmt.Sprint(err), "the limit is 5 million") {
		t.Fatalf("got %v", err)
	}
}
