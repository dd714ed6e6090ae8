// Package option has the checks on options, and the reporting, that several solvers share.
package option

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Wrong returns a *plan.OptionError.
func Wrong(name, format string, args ...any) error {
	return &plan.OptionError{Option: name, Reason: fmt.Sprintf(format, args...)}
}

// AtLeast checks a number.
func AtLeast(name string, value, least int) error {
	if value < least {
		return Wrong(name, "must be %d or more, not %d", least, value)
	}
	return nil
}

// OneOf checks a choice.
func OneOf[T ~string](name string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return Wrong(name, "must be %s or %s, not %q", strings.Join(words[:len(words)-1], ", "), words[len(words)-1], value)
}

// Limits checks a search's limits.
func Limits(l plan.Limits) error {
	const mostThreads = 1024
	switch {
	case !(l.Gap >= 0 && l.Gap < 1):
		return Wrong("gap", "must be a fraction from 0 to below 1, such as 0.05, not %v", l.Gap)
	case l.Threads < 0 || l.Threads > mostThreads:
		return Wrong("threads", "must be from 0 (every core) to %d, not %d", mostThreads, l.Threads)
	}
	return nil
}

// Workers returns the number of threads to use.
func Workers(l plan.Limits) int {
	if l.Threads > 0 {
		return l.Threads
	}
	return runtime.GOMAXPROCS(0)
}

// Vulnerability checks the options that say which links may fail.
func Vulnerability(kind plan.FailureKind, safe []string, condition string) error {
	name := "safe"
	if condition != "" {
		name = "vulnerable-if"
		if _, err := network.ParseCondition(condition); err != nil {
			return Wrong(name, "is wrong: %v", err)
		}
	}
	if (len(safe) > 0 || condition != "") && (kind == plan.FailNodes || kind == plan.FailGroups) {
		return Wrong(name, "has no effect when %s fail: a safe link goes down with them too", kind)
	}
	return nil
}

// HasGroups refuses a network in which failing groups would fail nothing.
func HasGroups(net *network.Network) error {
	if !slices.ContainsFunc(net.Links, func(link network.Link) bool { return len(link.Groups) > 0 }) {
		return errors.New(`no link is in a shared-risk group; add a "groups" field to the links, or choose links or nodes`)
	}
	return nil
}

// Ends finds the two ends of a connection.
func Ends(net *network.Network, from, to string) (source, sink int, err error) {
	index := network.NewIndex(net)
	if source, err = index.Node(from); err != nil {
		return 0, 0, err
	}
	if sink, err = index.Node(to); err == nil && source == sink {
		err = fmt.Errorf("both ends are the node %q; choose two different ones", net.Nodes[source].ID)
	}
	return source, sink, err
}

// EndsGiven checks that a connection has both its ends.
func EndsGiven(from, to string) error {
	switch {
	case from == "":
		return Wrong("from", "is needed: name the node at one end")
	case to == "":
		return Wrong("to", "is needed: name the node at the other end")
	}
	return nil
}

// CostsFit refuses costs whose total, so many times over, could overflow.
func CostsFit(net *network.Network, times int) error {
	var total network.Amount
	for i := range net.Links {
		total = total.Add(net.Links[i].Cost)
	}
	if total.Units(net.CostPlaces()) > 1e18/int64(times) {
		return fmt.Errorf("%d times the total cost has more than 18 digits; round the costs or use a larger unit", times)
	}
	return nil
}

// Report is told how a search that minimises stands, in whole units.
type Report func(stage string, cost, bound int64)

// Reporter returns a Report that passes progress on a few times a second.
func Reporter(limits plan.Limits, places int) Report {
	last := time.Now()
	return func(stage string, cost, bound int64) {
		if limits.Progress != nil && time.Since(last) > 100*time.Millisecond {
			last = time.Now()
			limits.Progress(plan.Progress{Stage: stage, Best: new(network.NewAmount(cost, places)), Bound: network.NewAmount(bound, places)})
		}
	}
}

// Conclude fills in a plan's objective, bound and status.
func Conclude(p *plan.Plan, objective, bound network.Amount) {
	if p.Status, p.Objective, p.Bound = plan.Feasible, &objective, &bound; objective == bound {
		p.Status = plan.Optimal
	}
}

// SecondsSince is for Plan.Seconds.
func SecondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }
