package rings

import (
	"testing"

	"github.com/backhoe/backhoe/network"
)

// checkCapacity wants an error where want is 0.
func checkCapacity(t *testing.T, line, unit string, want int64) {
	t.Helper()
	got, err := LineCapacity(line, unit)
	if got != network.NewAmount(want, 0) || (err != nil) != (want == 0) {
		t.Errorf("%s in %s: got %v, %v; want %d", unit, line, got, err, want)
	}
}

func TestEveryPairOfRates(t *testing.T) {
	rates := []string{"DS1", "VC-11", "E1", "VC-12", "E3", "DS3", "VC-3", "STS-1", "E4", "VC-4", "STM-1", "VC-4-4c", "STM-4"}
	holds := [][]int64{
		{1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
		{1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
		{1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0},
		{1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0},
		{16, 16, 16, 16, 1, 0, 1, 0, 0, 0, 0, 0, 0},
		{28, 28, 21, 21, 0, 1, 1, 0, 0, 0, 0, 0, 0},
		{28, 28, 21, 21, 1, 1, 1, 1, 0, 0, 0, 0, 0},
		{28, 28, 21, 21, 1, 1, 1, 1, 0, 0, 0, 0, 0},
		{84, 84, 64, 64, 4, 3, 3, 0, 1, 1, 0, 0, 0},
		{84, 84, 63, 63, 3, 3, 3, 3, 1, 1, 1, 0, 0},
		{84, 84, 63, 63, 3, 3, 3, 3, 1, 1, 1, 0, 0},
		{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1},
		{336, 336, 252, 252, 12, 12, 12, 12, 4, 4, 4, 1, 1},
	}
	for i, line := range rates {
		for j, unit := range rates {
			checkCapacity(t, line, unit, holds[i][j])
		}
	}
}

func TestSpellingsOfRates(t *testing.T) {
	checkCapacity(t, "OC-48", "STS-1", 48)
	checkCapacity(t, "stm16", "VC-4", 16)
	checkCapacity(t, "OC-3", "VT1.5", 84)
	checkCapacity(t, "STM-0", "vt2", 21)
	checkCapacity(t, "T3", "t1", 28)
	checkCapacity(t, "OC-192", "STS-3c", 64)
	checkCapacity(t, "STS-3c", "VC-12", 63)
	checkCapacity(t, "STM-64", "VC-4-4c", 16)
	checkCapacity(t, "OC-48c", "STS-1", 0)
	checkCapacity(t, "OC-3", "OC-12", 0)
	checkCapacity(t, "OC-0", "DS1", 0)
	checkCapacity(t, "OC-3", "Gbps", 0)
}
