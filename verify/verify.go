// Package verify checks a plan against the definition of its problem. It imports no solver and
// shares no graph code with one, so a bug would have to be made twice to pass.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Effort says how hard Check tries to refute a plan's bound. The plan itself is always checked in full.
type Effort int

// The efforts.
const (
	// Affordable tries every case if that takes about a second, else the cases next to the plan's.
	Affordable Effort = iota
	// PlanOnly leaves the bound alone.
	PlanOnly
	// Exhaustive tries every case, until the context ends.
	Exhaustive
)

// Verdict is the outcome of a check.
type Verdict struct {
	Holds  bool   `json:"holds"`
	Reason string `json:"reason,omitempty"` // why it does not hold
	// Objective is the plan's worth as recomputed, if it is valid enough to have one.
	Objective *network.Amount `json:"objective,omitempty"`
	// Counterexample is the set of failures that refutes the plan, if one does.
	Counterexample *plan.Elements `json:"counterexample,omitempty"`
	// Better is a cheaper plan that refutes the bound, if one does.
	Better *plan.Elements `json:"better,omitempty"`
	// BoundConfirmed says that every case was tried and none passes the plan's bound, or that
	// what the plan calls infeasible is so.
	BoundConfirmed bool `json:"bound_confirmed"`
	// Tried counts the cases that were compared with the bound.
	Tried int64 `json:"tried"`
}

// Check says whether the plan holds for the network, as it was read from the plan's input files.
// A plan written by hand may leave out its status, objective and bound.
// An error means that nothing could be checked; a false plan is a Verdict.
func Check(ctx context.Context, net *network.Network, p *plan.Plan, effort Effort) (Verdict, error) {
	if err := net.Validate(); err != nil {
		return Verdict{}, err
	}
	if p == nil {
		return Verdict{}, errors.New("there is no plan")
	}
	if p.Status == plan.Unknown {
		return Verdict{}, errors.New(`the plan's status is "unknown", so it claims nothing; solve again with a longer time limit`)
	}
	if p.Status == plan.Error {
		return Verdict{}, fmt.Errorf("this is no plan, but a job that failed: %s", p.Reason)
	}
	var verdict Verdict
	var err error
	switch p.Problem {
	case plan.Assess:
		err = checkAssessment(ctx, net, p, effort, &verdict)
	case plan.Design, plan.Protect:
		err = checkDesign(ctx, net, p, effort, &verdict)
	case plan.Routes:
		err = checkRoutes(ctx, net, p, effort, &verdict)
	case plan.Rings:
		err = checkRings(ctx, net, p, effort, &verdict)
	default:
		err = fmt.Errorf("the plan's problem is %q, which this release does not know", p.Problem)
	}
	if refuted, ok := errors.AsType[*refutationError](err); ok {
		verdict.Reason, verdict.Counterexample, verdict.Better = refuted.reason, refuted.by, refuted.better
		return verdict, nil
	}
	verdict.Holds = err == nil
	return verdict, err
}

// refutationError says that the plan is false, as opposed to unreadable.
type refutationError struct {
	reason     string
	by, better *plan.Elements
}

func (r *refutationError) Error() string { return r.reason }

func refute(format string, args ...any) *refutationError {
	return &refutationError{reason: fmt.Sprintf(format, args...)}
}

// claimedBound compares a plan's own figures with its real worth. It returns the bound that the
// plan claims, if any. better is 1 for a maximisation and -1 for a minimisation.
func claimedBound(p *plan.Plan, worth network.Amount, better int) (*network.Amount, error) {
	switch {
	case p.Status != "" && p.Status != plan.Optimal && p.Status != plan.Feasible:
		return nil, refute("the status is %q, but the plan is valid and worth %s", p.Status, worth)
	case p.Objective != nil && *p.Objective != worth:
		return nil, refute("the objective is given as %s, but it is %s", p.Objective, worth)
	case p.Bound != nil && worth.Cmp(*p.Bound) == better:
		return nil, refute("the bound %s excludes the plan itself, at %s", p.Bound, worth)
	case p.Status == plan.Optimal && p.Bound != nil && *p.Bound != worth:
		return nil, refute("the plan is called optimal, but its bound %s is not its objective %s", p.Bound, worth)
	case p.Status == plan.Optimal:
		return &worth, nil
	}
	return p.Bound, nil
}

// failureRule returns what fails, and makes sure that the plan says how many.
func failureRule(p *plan.Plan) (plan.FailureKind, error) {
	if p.Parameters.Failures == nil || *p.Parameters.Failures < 0 {
		return "", errors.New(`the plan's "parameters" need "failures", a number from 0 up`)
	}
	return cmp.Or(p.Parameters.Fail, plan.FailLinks), nil
}
