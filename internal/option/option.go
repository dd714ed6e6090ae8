// Package option has the checks on options, and the reporting, that several solvers share.
package option

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/internal/risk"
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

// Failure checks the option of this name that says what fails, for a solver that takes these shapes,
// and the size that goes with it. A mix is of the shape risk.Sets.
func Failure(name string, fail plan.FailureKind, reach plan.Reach, shapes ...risk.Shape) error {
	if len(fail.Parts()) > 1 && !risk.IsMix(fail) {
		return Wrong(name, "can mix only links, nodes and groups, not %q", fail)
	}
	if !risk.IsMix(fail) {
		if err := OneOf(name, risk.Canonical(fail), risk.Kinds(shapes...)...); err != nil {
			return err
		}
	}
	return cmp.Or(reachOf("radius", reach.Radius, name, fail), reachOf("clear", reach.Clear, name, fail), radiusFor(fail, reach.Radius))
}

func reachOf(name string, d *plan.Distance, kindOption string, fail plan.FailureKind) error {
	switch {
	case d == nil:
		return nil
	case !risk.HasPlaces(fail):
		return Wrong(name, "is for --%s digs or disasters, not %s", kindOption, fail)
	case !(d.Value >= 0) || math.IsInf(d.Value, 0):
		return Wrong(name, "must be a distance, not %v", d.Value)
	}
	return nil
}

func radiusFor(fail plan.FailureKind, radius *plan.Distance) error {
	switch {
	case radius == nil && fail == plan.FailDisasters:
		return Wrong("radius", "is needed for disasters, such as 100km")
	case radius != nil && radius.Value == 0:
		return Wrong("radius", "must be above 0")
	}
	return nil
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
	if (len(safe) > 0 || condition != "") && !risk.HeedsSafe(kind) {
		return Wrong(name, "has no effect when %s fail: a safe link goes down with them too", kind)
	}
	return nil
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
