package flagset

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/internal/words"
)

// watched is the value of a flag that holds one, and remembers all that it was given.
type watched struct {
	pflag.Value
	given []string // without repeats; the last is in force
}

func (w *watched) Set(text string) error {
	w.given = slices.DeleteFunc(w.given, func(earlier string) bool { return earlier == text })
	w.given = append(w.given, text)
	return w.Value.Set(text)
}

// Repeatable is a flag's value to which each use of the flag adds.
type Repeatable interface{ GetSlice() []string }

// WatchRepeats prepares flags for Repeats. It comes before they are parsed.
func WatchRepeats(flags *pflag.FlagSet) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if _, adds := flag.Value.(Repeatable); !adds {
			flag.Value = &watched{Value: flag.Value}
		}
	})
}

// Repeats warns of each flag that holds one value and was given different ones.
func Repeats(flags *pflag.FlagSet) (warnings []string) {
	flags.Visit(func(flag *pflag.Flag) {
		value, ok := flag.Value.(*watched)
		if !ok || len(value.given) < 2 {
			return
		}
		quoted := make([]string, len(value.given))
		for i, text := range value.given {
			quoted[i] = strconv.Quote(text)
		}
		last := len(quoted) - 1
		warnings = append(warnings, fmt.Sprintf("--%s takes one value and was given %d; %s is kept, and not %s",
			flag.Name, len(quoted), quoted[last], words.Listed(quoted[:last], 5)))
	})
	return warnings
}
