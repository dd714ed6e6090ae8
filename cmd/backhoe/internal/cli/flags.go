package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// addChoice adds a flag with a few possible values, of which the first is the default.
func addChoice(command *cobra.Command, value *string, name, usage string, choices ...string) {
	command.Flags().StringVar(value, name, choices[0], fmt.Sprintf("%s, by `NAME`: %s", usage, strings.Join(choices, ", ")))
	cobra.CheckErr(command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// timeLimit is a positive duration; a bare number is seconds.
type timeLimit time.Duration

func (t *timeLimit) addFlag(command *cobra.Command, usage string) {
	*t = timeLimit(time.Minute)
	command.Flags().Var(t, "time-limit", usage)
}

func (t *timeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		return errors.New("give a time above zero, such as 20s or 5m")
	}
	*t = timeLimit(duration)
	return nil
}

func (t *timeLimit) String() string { return fmt.Sprintf("%gs", time.Duration(*t).Seconds()) }

func (*timeLimit) Type() string { return "TIME" }

// fraction is written as 0.05 or 5%.
type fraction float64

func (f *fraction) Set(text string) error {
	digits, isPercent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return errors.New("give a fraction such as 0.05, or 5%")
	}
	if *f = fraction(value); isPercent {
		*f /= 100
	}
	return nil
}

func (f *fraction) String() string { return fmt.Sprint(float64(*f)) }

func (*fraction) Type() string { return "FRACTION" }

// addVulnerability adds the flags that say which links may fail.
func addVulnerability(command *cobra.Command, safe *[]string, condition *string) {
	command.Flags().StringSliceVar(safe, "safe", nil, "take these `LINKS` as not vulnerable, by id: a,b")
	command.Flags().StringVar(condition, "vulnerable-if", "", "take just the links that meet this `CONDITION` as vulnerable: 'type=seacable'")
}
