// Package csplib reads the ring-design instances of CSPLib.
package csplib

import (
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/network"
)

// Detect wants five whole numbers and then at most three lines, which no table of links looks like.
func Detect(src *input.Source) bool {
	l := linescan.Opening(src)
	if l.Advance() != nil || len(l.Words) != 5 || !digits.Only(strings.Join(l.Words, "")) {
		return false
	}
	for range 4 {
		if l.Advance() != nil {
			return false
		}
	}
	return l.Ended()
}

// Parse reads problem 056: the counts and limits, then a line each of origins, destinations and amounts.
func Parse(src *input.Source, b *build.Builder) error {
	l := linescan.New(src)
	if err := l.Advance(); err != nil {
		return err
	}
	if err := l.ExpectWords(5, "7 4 15 4 8"); err != nil {
		return err
	}
	var counts [5]linescan.Count
	for i, name := range []string{"the count of nodes", "the limit on rings", "the capacity", "the limit on a ring's nodes", "the count of demands"} {
		if err := counts[i].Parse(l.At, name, l.Words[i]); err != nil {
			return err
		}
		if counts[i].Value == 0 {
			return l.At.Errorf("%s is 0; write a number above 0", name)
		}
	}
	if err := counts[0].AddNodes(b, "CSPLib"); err != nil {
		return err
	}
	capacity, err := record.ParseAmount(l.At, "the capacity", strconv.Itoa(counts[2].Value))
	if err != nil {
		return err
	}
	b.RingLimits = build.RingLimits{Capacity: capacity, MaxNodes: counts[3].Value, MaxRings: counts[1].Value}
	return readCSPLibDemands(&l, b, counts[4])
}

func readCSPLibDemands(l *linescan.Scanner, b *build.Builder, pairs linescan.Count) error {
	var demands []network.Demand
	for row, noun := range []string{"origin", "destination", "amount"} {
		err := l.Advance()
		if err == nil {
			err = pairs.CheckIn("line", l.At, len(l.Words), noun)
		}
		if err == nil && row == 0 {
			demands = make([]network.Demand, len(l.Words))
		}
		for i := 0; i < len(demands) && err == nil; i++ {
			switch row {
			case 0:
				demands[i].Source, err = l.NodeIndex(l.Words[i], len(b.Net.Nodes))
			case 1:
				demands[i].Target, err = l.NodeIndex(l.Words[i], len(b.Net.Nodes))
			default:
				demands[i].Amount, err = record.ParseAmount(l.At, noun, l.Words[i])
			}
		}
		if err != nil {
			return err
		}
	}
	for _, demand := range demands {
		b.AppendDemand(demand, l.At)
	}
	if err := l.Advance(); err != nil || l.Ended() {
		return err
	}
	return l.At.Errorf("%.40q comes after the amounts; remove it", l.Whole)
}
