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

// LineCapacity returns how many demands of one unit a SONET or SDH line holds:
// LineCapacity("OC-48", "STS-1") is 48, and LineCapacity("STM-16", "VC-4") is 16.
func LineCapacity(line, unit string) (network.Amount, error) {
	lineSize, lineErr := rateSize(line)
	unitSize, unitErr := rateSize(unit)
	if err := cmp.Or(lineErr, unitErr); err != nil {
		return network.Amount{}, err
	}
	if lineSize < unitSize {
		return network.Amount{}, fmt.Errorf("%s does not fit in %s", unit, line)
	}
	return network.NewAmount(lineSize/unitSize, 0), nil
}

var multipleRate = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(OC|STS|STM|VC4)([1-9][0-9]{0,3})C?$`)
})

// rateSize counts in 84ths of an STS-1, which holds 28 of VT1.5 or 21 of VT2.
func rateSize(name string) (int64, error) {
	const sts1 = 84
	key := strings.ToUpper(strings.NewReplacer("-", "", " ", "").Replace(name))
	switch key {
	case "VT1.5", "VC11", "DS1", "T1":
		return 3, nil
	case "VT2", "VC12", "E1":
		return 4, nil
	case "VC3", "DS3", "T3", "E3", "STM0":
		return sts1, nil
	case "VC4", "E4":
		return 3 * sts1, nil
	}
	parts := multipleRate().FindStringSubmatch(key)
	if parts == nil {
		return 0, fmt.Errorf("%q is not a known rate; use OC-n, STS-n, STM-n, VC-4, VC-4-nc, VC-3, VC-12, VC-11, VT1.5, VT2, DS1, DS3, E1, E3 or E4", name)
	}
	count, _ := strconv.ParseInt(parts[2], 10, 64)
	if parts[1] == "STM" || parts[1] == "VC4" {
		count *= 3
	}
	return count * sts1, nil
}
