package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/plan"
)

// jobFlags add a command's flags, less those for its output.
var jobFlags = map[plan.Problem]func(*cobra.Command, *asking) poser{
	plan.Assess: addAssessFlags, plan.Design: addDesignFlags, plan.Protect: withEnds(addProtectFlags),
	plan.Routes: withEnds(addRoutesFlags), plan.Rings: addRingsFlags,
}

func isJobOption(name string) bool {
	for _, addFlags := range jobFlags {
		command := new(cobra.Command)
		if addFlags(command, new(asking)); command.Flag(name) != nil {
			return true
		}
	}
	return false
}

// parse gives a job the options of its row, as the flags of an empty command.
func (j *job) parse(command *cobra.Command, row *batch.Row, limit timeLimit) error {
	addFlags := jobFlags[j.problem]
	if addFlags == nil {
		return fmt.Errorf("the command %.40q is not known; use assess, design, protect, routes or rings", row.Command)
	}
	j.pose = addFlags(command, j.asking)
	j.timeLimit = limit
	flags := command.Flags()
	args, err := row.Arguments()
	if err != nil {
		return err
	}
	for _, setting := range row.Settings {
		if args, err = appendSetting(args, setting, flags.Lookup(setting.Option)); err != nil {
			return err
		}
	}
	err = flags.ParseAll(args, setOnce(flags))
	if _, unknown := errors.AsType[*pflag.NotExistError](err); unknown || errors.Is(err, pflag.ErrHelp) {
		return fmt.Errorf("%w; a job takes the options of %s, less those for its output", err, j.problem)
	} else if err != nil {
		return err
	} else if flags.NArg() > 0 {
		return fmt.Errorf("%.40q is no option; put quotes round a value with spaces", flags.Arg(0))
	}
	if err := refuseEmptyFlags(command, nil); err != nil {
		return err
	}
	j.Options, j.identity = givenOptions(flags)
	_, err = j.pose()
	return err
}

// appendSetting takes values as spreadsheets write them. flag is nil if the command lacks the option.
func appendSetting(args []string, setting batch.Setting, flag *pflag.Flag) ([]string, error) {
	name, word := "--"+setting.Option, strings.ToLower(setting.Value)
	switch isSwitch := flag != nil && flag.NoOptDefVal != ""; {
	case (flag == nil || isSwitch) && (word == "no" || word == "false"), isSwitch && word == "0":
		return args, nil
	case isSwitch && (word == "yes" || word == "true" || word == "1"):
		return append(args, name), nil
	case isSwitch:
		return nil, fmt.Errorf("%s is %.40q; write yes or no", setting.Option, setting.Value)
	case flag != nil && strings.Contains(flag.Value.Type(), "int"):
		return append(args, name+"="+strings.TrimSuffix(word, ".0")), nil
	}
	return append(args, name+"="+setting.Value), nil
}

func isList(flag *pflag.Flag) bool {
	return flag != nil && flag.Value.Type() == "stringSlice"
}

// setOnce keeps a column from silently overruling the options, or the reverse.
func setOnce(flags *pflag.FlagSet) func(*pflag.Flag, string) error {
	return func(flag *pflag.Flag, value string) error {
		if flag.Changed && !isList(flag) && flag.Name != "column" {
			return fmt.Errorf("--%s is given twice; keep one", flag.Name)
		}
		return flags.Set(flag.Name, value)
	}
}
