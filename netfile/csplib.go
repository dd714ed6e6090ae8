package netfile

import (
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

func init() {
	register(format{name: "csplib", title: "CSPLib", evidence: syntax, detect: detectCSPLib, parse: parseCSPLib})
}

// detectCSPLib wants five whole numbers and then at most three lines, which no table of links looks like.
func detectCSPLib(src *source) bool {
	l := openingLines(src)
	if l.advance() != nil || len(l.words) != 5 || !allDigits(strings.Join(l.words, "")) {
		return false
	}
	for range 4 {
		if l.advance() != nil {
			return false
		}
	}
	return l.ended()
}

// parseCSPLib reads problem 056: the counts and limits, then a line each of origins, destinations and amounts.
func parseCSPLib(src *source, b *builder) error {
	l := wordLines{cursor: src.start()}
	if err := l.advance(); err != nil {
		return err
	}
	if err := l.expectWords(5, "7 4 15 4 8"); err != nil {
		return err
	}
	var counts [5]declaredCount
	for i, name := range []string{"the count of nodes", "the limit on rings", "the capacity", "the limit on a ring's nodes", "the count of demands"} {
		if err := counts[i].parse(l.at, name, l.words[i]); err != nil {
			return err
		}
		if counts[i].value == 0 {
			return l.at.errorf("%s is 0; write a number above 0", name)
		}
	}
	if err := b.addCountedNodes(counts[0], "CSPLib"); err != nil {
		return err
	}
	capacity, err := parseAmount(l.at, "the capacity", strconv.Itoa(counts[2].value))
	if err != nil {
		return err
	}
	b.ringLimits = RingLimits{Capacity: capacity, MaxNodes: counts[3].value, MaxRings: counts[1].value}
	return readCSPLibDemands(&l, b, counts[4])
}

func readCSPLibDemands(l *wordLines, b *builder, pairs declaredCount) error {
	var demands []network.Demand
	for row, noun := range []string{"origin", "destination", "amount"} {
		err := l.advance()
		if err == nil {
			err = pairs.checkIn("line", l.at, len(l.words), noun)
		}
		if err == nil && row == 0 {
			demands = make([]network.Demand, len(l.words))
		}
		for i := 0; i < len(demands) && err == nil; i++ {
			switch row {
			case 0:
				demands[i].Source, err = l.nodeIndex(l.words[i], len(b.net.Nodes))
			case 1:
				demands[i].Target, err = l.nodeIndex(l.words[i], len(b.net.Nodes))
			default:
				demands[i].Amount, err = parseAmount(l.at, noun, l.words[i])
			}
		}
		if err != nil {
			return err
		}
	}
	for _, demand := range demands {
		b.appendDemand(demand, l.at)
	}
	if err := l.advance(); err != nil || l.ended() {
		return err
	}
	return l.at.errorf("%.40q comes after the amounts; remove it", l.whole)
}
