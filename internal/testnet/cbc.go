package testnet

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// CBC solves the LP file that write produces, and returns the optimum, or false if the model is
// infeasible. It skips the test where CBC is not installed.
func CBC(t *testing.T, write func(io.Writer) error) (optimum float64, feasible bool) {
	t.Helper()
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed")
	}
	var text bytes.Buffer
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	model, solution := filepath.Join(folder, "model.lp"), filepath.Join(folder, "solution.txt")
	if err := os.WriteFile(model, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "cbc", model, "solve", "solution", solution).CombinedOutput()
	result, _ := os.ReadFile(solution)
	status, _, _ := strings.Cut(string(result), "\n")
	if strings.Contains(strings.ToLower(status), "infeasible") {
		return 0, false
	}
	value, optimal := strings.CutPrefix(status, "Optimal - objective value ")
	optimum, unreadable := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || !optimal || unreadable != nil {
		t.Fatalf("cbc: %v\n%s\n%s", err, log, &text)
	}
	return optimum, true
}
