package testnet

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/plan"
)

// Outcome is what CBC made of a model.
type Outcome struct {
	Optimal, Infeasible bool
	HasPlan             bool // an integer solution, worth Objective
	Objective           float64
}

// RunCBC solves an LP file, with these words before "solve" on CBC's command line.
func RunCBC(ctx context.Context, model string, settings ...string) (Outcome, error) {
	solution := model + ".solution"
	args := append(append([]string{model}, settings...), "solve", "solution", solution)
	log, err := exec.CommandContext(ctx, "cbc", args...).CombinedOutput()
	result, _ := os.ReadFile(solution) // if there is none, the log says why
	first, _, _ := strings.Cut(string(result), "\n")
	status, value, _ := strings.Cut(first, " - objective value ")
	objective, unreadable := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || unreadable != nil {
		return Outcome{}, fmt.Errorf("cbc: %w\n%s", cmp.Or(err, unreadable), log)
	}
	optimal := status == "Optimal"
	return Outcome{optimal, strings.Contains(strings.ToLower(status), "infeasible"), optimal || status == "Stopped on time", objective}, nil
}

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
	model := filepath.Join(t.TempDir(), "model.lp")
	if err := os.WriteFile(model, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	outcome, err := RunCBC(t.Context(), model)
	if err != nil || !outcome.Optimal && !outcome.Infeasible {
		t.Fatalf("got %+v, %v\n%s", outcome, err, &text)
	}
	if outcome.Infeasible {
		return 0, false
	}
	return outcome.Objective, true
}

// RequireCBCAgrees fails unless the plan is optimal at CBC's optimum, or neither has one.
func RequireCBCAgrees(t *testing.T, seed int, got *plan.Plan, write func(io.Writer) error) {
	t.Helper()
	want, feasible := CBC(t, write)
	if feasible != (got.Status == plan.Optimal) || feasible && math.Abs(want-got.Objective.Float64()) > 1e-6 {
		t.Fatalf("seed %d: %s, %s; CBC has %v, feasible %v", seed, got.Status, got.Objective, want, feasible)
	}
}
