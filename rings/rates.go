package rings

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/network"
)

// LineCapacity returns how many demands of one unit a SONET, SDH or PDH line holds:
// LineCapacity("OC-48", "STS-1") is 48, LineCapacity("STM-16", "VC-4") is 16, and
// LineCapacity("E3", "E1") is 16. It refuses a pair that no standard multiplexes.
func LineCapacity(line, unit string) (network.Amount, error) {
	lineRate, lineErr := parseRate(line)
	unitRate, unitErr := parseRate(unit)
	if err := cmp.Or(lineErr, unitErr); err != nil {
		return network.Amount{}, err
	}
	count := lineRate.holds(unitRate)
	switch {
	case count == 0:
		return network.Amount{}, fmt.Errorf("%s does not fit in %s; give the capacity as a number of demands", unit, line)
	case count > 1 && lineRate.concatenated:
		return network.Amount{}, fmt.Errorf("%s is one payload and has no channels for %s; name the line without the c", line, unit)
	}
	return network.NewAmount(count, 0), nil
}

// signal is a level of the PDH hierarchies of ITU-T G.702.
type signal int

const (
	ds1 signal = iota
	e1
	e3
	ds3
	e4
	signals
)

// tributaries[line][unit] counts by the PDH multiplexers, whose sizes are not those of the
// containers that SDH maps each signal into. A DS1 rides in an E1 singly, an E1 in a DS3 in
// threes by way of 6,312 kbit/s, and three DS3 in an E4.
var tributaries = [signals][signals]int64{
	ds1: {ds1: 1},
	e1:  {ds1: 1, e1: 1},
	e3:  {ds1: 16, e1: 16, e3: 1},
	ds3: {ds1: 28, e1: 21, ds3: 1},
	e4:  {ds1: 84, e1: 64, e3: 4, ds3: 3, e4: 1},
}

// sts1 is the size of an STS-1 or VC-3, which holds 28 of VT1.5 or 21 of VT2 (ITU-T G.707).
const sts1 = 84

type rate struct {
	size         int64    // what it takes of a SONET or SDH line
	payloads     []signal // the PDH signals that it is, or is the container of
	isPDH        bool
	concatenated bool // one payload above the VC-4, which cannot be divided
}

// holds takes a container on a PDH line to mean the signal in it; the larger one, if two fit.
func (line rate) holds(unit rate) int64 {
	if !line.isPDH {
		return line.size / unit.size
	}
	for _, payload := range unit.payloads {
		if count := tributaries[line.payloads[0]][payload]; count > 0 {
			return count
		}
	}
	return 0
}

var multipleRate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(OC|STS|STM|VC4)([1-9][0-9]{0,3})(C?)$`)
})

func parseRate(name string) (rate, error) {
	key := strings.ToUpper(strings.NewReplacer("-", "", " ", "").Replace(name))
	switch key {
	case "DS1", "T1":
		return rate{size: 3, payloads: []signal{ds1}, isPDH: true}, nil
	case "E1":
		return rate{size: 4, payloads: []signal{e1}, isPDH: true}, nil
	case "E3":
		return rate{size: sts1, payloads: []signal{e3}, isPDH: true}, nil
	case "DS3", "T3":
		return rate{size: sts1, payloads: []signal{ds3}, isPDH: true}, nil
	case "E4":
		return rate{size: 3 * sts1, payloads: []signal{e4}, isPDH: true}, nil
	case "VT1.5", "VC11":
		return rate{size: 3, payloads: []signal{ds1}}, nil
	case "VT2", "VC12":
		return rate{size: 4, payloads: []signal{e1}}, nil
	case "VC3":
		return rate{size: sts1, payloads: []signal{ds3, e3}}, nil
	case "VC4":
		return rate{size: 3 * sts1, payloads: []signal{e4}}, nil
	case "STM0":
		return rate{size: sts1}, nil
	}
	parts := multipleRate().FindStringSubmatch(key)
	if parts == nil {
		return rate{}, fmt.Errorf("%q is not a known rate; use OC-n, STS-n, STM-n, VC-4, VC-4-nc, VC-3, VC-12, VC-11, VT1.5, VT2, DS1, DS3, E1, E3 or E4", name)
	}
	count, _ := strconv.ParseInt(parts[2], 10, 64)
	if parts[1] == "STM" || parts[1] == "VC4" {
		count *= 3
	}
	return rate{size: count * sts1, concatenated: parts[3] == "C" && count > 3}, nil
}
