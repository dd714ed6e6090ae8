// Package cli is the backhoe command: flags, files and wording around the library. Each question gets its
// command from package catalog, and each other command has a file.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/catalog"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/flagset"
)

// Main runs the command line and returns the exit status.
func Main() int {
	delayFirstCollection()
	collectWithinLimit()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	command, err := NewRoot().ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	failure, ran := errors.AsType[*exit.Error](err)
	if !ran { // only cobra's own checks return other errors
		failure = &exit.Error{Status: exit.Usage, Message: strings.Replace(strings.Join(strings.Fields(err.Error()), " "), " Did you mean this?", "; did you mean", 1)}
	}
	if failure.Status == exit.Usage {
		failure.Message += fmt.Sprintf(" (see %s --help)", command.CommandPath())
	}
	if failure.Message != "" {
		fmt.Fprintln(os.Stderr, "backhoe:", display.Plain(failure.Message))
	}
	return failure.Status
}

// NewRoot returns the tree of commands.
func NewRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "backhoe",
		Short: "Plan networks that survive failures, with proved answers",
		Long: `Backhoe plans networks that survive failures. Every answer comes with a true bound,
and "backhoe verify" checks it independently. Start with "backhoe demo".

Exit status: 0 an answer, 1 bad input, 2 wrong usage, 3 the answer is no, 4 no answer in time.`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newBatch(), newConvert(), newDemo(), newInfo(), newReport(), newVerify(), newVersion())
	for _, q := range catalog.Questions {
		root.AddCommand(newQuestionCommand(q))
	}
	standardise(root.Commands())
	return root
}

func standardise(commands []*cobra.Command) {
	for _, command := range commands {
		run := command.RunE
		command.Flags().SortFlags = false
		flagset.WatchRepeats(command.Flags())
		command.PreRunE = checkFlags
		command.RunE = func(command *cobra.Command, args []string) error { return exit.WithStatus(run(command, args)) }
		standardise(command.Commands())
	}
}

func checkFlags(command *cobra.Command, _ []string) error {
	if err := flagset.RefuseEmpty(command.Flags()); err != nil {
		return err
	}
	warn(command, flagset.Repeats(command.Flags()))
	return nil
}

// files accepts exactly the named arguments.
func files(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// warn prints nothing if the command has --quiet.
func warn(command *cobra.Command, warnings []string) {
	if quiet := command.Flags().Lookup("quiet"); quiet != nil && quiet.Value.String() == "true" {
		return
	}
	for _, warning := range warnings {
		command.PrintErrln("warning:", display.Plain(warning))
	}
}
