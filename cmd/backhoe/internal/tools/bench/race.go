package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/plan"
)

// race is both solvers' runs on one instance. Times are of whole processes, on one thread.
type race struct {
	plan             *plan.Plan
	mip              testnet.Outcome
	ourTime, mipTime time.Duration // the second is 0 where the model is too large to write in time
}

func (b *bench) race(ctx context.Context, f family, size int) (*race, error) {
	net := f.draw(testnet.New(b.seed), size)
	input, model := filepath.Join(b.folder, "network.json"), filepath.Join(b.folder, "model.lp")
	if err := atomicfile.Write(input, func(w io.Writer) error { return netfile.Write(w, net, netfile.NodeLink) }); err != nil {
		return nil, err
	}
	args := strings.Fields(strings.ReplaceAll(f.command, "FAR", net.Nodes[len(net.Nodes)-1].ID))
	args = append(args, input, "--json", "--threads", "1", "--time-limit", b.limit.String())
	r := new(race)
	var err error
	if r.ourTime, err = median(func() (err error) { r.plan, err = b.backhoe(ctx, args); return err }); err != nil {
		return nil, err
	}
	// The export is a run of its own, so that neither side pays for it. The gap only ends that run early.
	if _, err := b.backhoe(ctx, append(args, "--export-lp", model, "--gap", "0.99")); err != nil {
		if why := err.Error(); strings.Contains(why, "million rows") || strings.Contains(why, "time limit") {
			return r, nil
		}
		return nil, err
	}
	if r.mipTime, err = median(func() (err error) { r.mip, err = b.cbc(ctx, model); return err }); err != nil {
		return nil, err
	}
	if !r.mip.Optimal {
		r.mipTime = min(r.mipTime, b.limit)
	}
	return r, r.checkAgreement()
}

// median repeats a run up to five times, while that takes under two seconds.
func median(run func() error) (time.Duration, error) {
	var times []time.Duration
	for begun := time.Now(); len(times) < 5 && time.Since(begun) < 2*time.Second; {
		start := time.Now()
		if err := run(); err != nil {
			return 0, err
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	return times[len(times)/2], nil
}

func (b *bench) backhoe(ctx context.Context, args []string) (*plan.Plan, error) {
	output, err := exec.CommandContext(ctx, filepath.Join(b.folder, "backhoe"), args...).Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("%w: %s", err, failed.Stderr)
	} else if err != nil {
		return nil, err
	}
	return plan.Parse(output)
}

// cbc is killed a little after its limit, which it does not heed in its first linear program.
func (b *bench) cbc(ctx context.Context, model string) (testnet.Outcome, error) {
	_ = os.Remove(model + ".solution") // of an earlier run, if any
	limited, cancel := context.WithTimeout(ctx, b.limit+time.Second)
	defer cancel()
	outcome, err := testnet.RunCBC(limited, model, "seconds", fmt.Sprint(b.limit.Seconds()))
	if err != nil && limited.Err() != nil {
		return outcome, ctx.Err()
	}
	return outcome, err
}

// checkAgreement holds each side's plan against the other's proof.
func (r *race) checkAgreement() error {
	const tolerance = 1e-4
	objective, bound, theirs := r.plan.Objective.Float64(), r.plan.Bound.Float64(), math.Abs(r.mip.Objective)
	if catalog.Find(r.plan.Problem).About().Maximises {
		objective, bound, theirs = -objective, -bound, -theirs
	}
	if r.mip.Optimal && objective < theirs-tolerance || r.mip.HasPlan && theirs < bound-tolerance {
		return fmt.Errorf("the solvers disagree: Backhoe has %v with the bound %v, and CBC %+v", r.plan.Objective, r.plan.Bound, r.mip)
	}
	return nil
}

func (r *race) proved() bool { return r.plan.Status == plan.Optimal }

// seconds keeps two digits.
func seconds(d time.Duration) string {
	return strconv.FormatFloat(d.Seconds(), 'f', max(0, 1-int(math.Floor(math.Log10(d.Seconds())))), 64) + " s"
}

func (r *race) ours() string {
	if !r.proved() {
		return fmt.Sprintf("gap %.2g%%", 100*plan.Gap(*r.plan.Objective, *r.plan.Bound))
	}
	return seconds(r.ourTime)
}

func (r *race) theirs() string {
	switch {
	case r.mipTime == 0:
		return "too large"
	case r.mip.Optimal:
		return seconds(r.mipTime)
	}
	return "not proved"
}

func (r *race) growth(smaller *race) string {
	if smaller == nil || !smaller.proved() || !r.proved() {
		return ""
	}
	return fmt.Sprintf("× %.0f", r.ourTime.Seconds()/smaller.ourTime.Seconds())
}

func (r *race) ratio() string {
	switch ratio := r.mipTime.Seconds() / r.ourTime.Seconds(); {
	case r.mipTime == 0, !r.proved() && !r.mip.Optimal:
		return ""
	case !r.proved():
		return "lost"
	case !r.mip.Optimal:
		return fmt.Sprintf("> %.0f", math.Floor(ratio))
	case ratio < 9.95:
		return fmt.Sprintf("%.1f", ratio)
	default:
		return fmt.Sprintf("%.0f", ratio)
	}
}
