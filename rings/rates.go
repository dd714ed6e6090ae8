package rings

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// Sizes are in 84ths of an STS-1, which holds 28 of VT1.5 or 21 of VT2.
const sts1 = 84

var (
	fixedRates = map[string]int64{
		"VT1.5": 3, "VC11": 3, "DS1": 3, "T1": 3, "VT2": 4, "VC12": 4, "E1": 4,
		"VC3": sts1, "DS3": sts1, "T3": sts1, "E3": sts1, "STM0": sts1, "VC4": 3 * sts1, "E4": 3 * sts1,
	}
	multipleRate = regexp.MustCompile(`^(OC|STS|STM|VC4)([1-9][0-9]{0,3})C?$`)
)

// LineCapacity returns how many demands of one unit a SONET or SDH line holds:
// LineCapacity("OC-48", "STS-1") is 48, and LineCapacity("STM-16", "VC-4") is 16.
func LineCapacity(line, unit string) (network.Amount, error) {
	sizes := make([]int64, 2)
	for i, name := range []string{line, unit} {
		key := strings.ToUpper(strings.NewReplacer("-", "", " ", "").Replace(name))
		sizes[i] = fixedRates[key]
		if parts := multipleRate.FindStringSubmatch(key); parts != nil {
			count, _ := strconv.ParseInt(parts[2], 10, 64)
			if sizes[i] = count * sts1; parts[1] == "STM" || parts[1] == "VC4" {
				sizes[i] *= 3
			}
		}
		if sizes[i] == 0 {
			return network.Amount{}, fmt.Errorf("%q is not a known rate; use OC-n, STS-n, STM-n, VC-4, VC-4-nc, VC-3, VC-12, VC-11, VT1.5, VT2, DS1, DS3, E1, E3 or E4", name)
		}
	}
	if sizes[0] < sizes[1] {
		return network.Amount{}, fmt.Errorf("%s does not fit in %s", unit, line)
	}
	return network.NewAmount(sizes[0]/sizes[1], 0), nil
}
