package study

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/flagset"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
)

func isJobOption(name string) bool {
	for _, q := range catalog.Questions {
		if question.NewForm(q, new(cobra.Command)).Flags.Lookup(name) != nil {
			return true
		}
	}
	return false
}

// parse gives a job the options of its row.
func (j *job) parse(row *batch.Row, limit flagset.TimeLimit) error {
	q := catalog.Find(j.problem)
	if q == nil {
		return fmt.Errorf("the command %.40q is not known; use %s", row.Command, display.Series(catalog.Names(), "or"))
	}
	j.form = question.NewForm(q, new(cobra.Command))
	j.form.TimeLimit = limit
	flags := j.form.Flags
	args, err := row.Arguments()
	if err != nil {
		return err
	}
	for _, setting := range row.Settings {
		if args, err = appendSetting(args, setting, flags.Lookup(setting.Option)); err != nil {
			return err
		}
	}
	flagset.WatchRepeats(flags)
	err = flags.Parse(args)
	if _, unknown := errors.AsType[*pflag.NotExistError](err); unknown || errors.Is(err, pflag.ErrHelp) {
		return fmt.Errorf("%w; a job takes the options of %s, less those for its output", err, j.problem)
	} else if err != nil {
		return err
	} else if flags.NArg() > 0 {
		return fmt.Errorf("%.40q is no option; put quotes round a value with spaces", flags.Arg(0))
	}
	if err := flagset.RefuseEmpty(flags); err != nil {
		return err
	}
	j.Options, j.identity = givenOptions(flags)
	j.ends = j.form.Ends
	_, err = j.form.Pose(j.ends)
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
