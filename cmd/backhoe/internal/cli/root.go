// Package cli is the backhoe command: flags, files and wording around the library. One file a command.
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
	"github.com/spf13/pflag"
)

// Main runs the command line and returns the exit status.
func Main() int {
	delayFirstCollection()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	command, err := NewRoot().ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	exit, ran := errors.AsType[*exitError](err)
	if !ran { // only cobra's own checks return other errors
		exit = &exitError{exitUsage, strings.Replace(strings.Join(strings.Fields(err.Error()), " "), " Did you mean this?", "; did you mean", 1)}
	}
	if exit.status == exitUsage {
		exit.message += fmt.Sprintf(" (see %s --help)", command.CommandPath())
	}
	if exit.message != "" {
		fmt.Fprintln(os.Stderr, "backhoe:", plain(exit.message))
	}
	return exit.status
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
	root.AddCommand(newAssess(), newBatch(), newConvert(), newDemo(), newDesign(), newInfo(), newProtect(), newReport(), newRings(), newRoutes(), newVerify(), newVersion())
	standardise(root.Commands())
	return root
}

func standardise(commands []*cobra.Command) {
	for _, command := range commands {
		run := command.RunE
		command.Flags().SortFlags = false
		command.PreRunE = refuseEmptyFlags
		command.RunE = func(command *cobra.Command, args []string) error { return withStatus(run(command, args)) }
		standardise(command.Commands())
	}
}

// refuseEmptyFlags catches a script's unset variable, which would silently change the question.
func refuseEmptyFlags(command *cobra.Command, _ []string) (err error) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if text := flag.Value.String(); text == "" || text == "[]" {
			err = usageErrorf("--%s is empty; give it a value or leave it out", flag.Name)
		}
	})
	return err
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
