package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/backhoe/backhoe/plan"
)

const (
	exitBadInput = 1
	exitUsage    = 2
	exitNo       = 3
	exitNoTime   = 4
)

// exitError ends the program with a status. The message is empty if the output has said it all.
type exitError struct {
	status  int
	message string
}

func (e *exitError) Error() string { return e.message }

func usageErrorf(format string, args ...any) error {
	return &exitError{exitUsage, fmt.Sprintf(format, args...)}
}

// withStatus gives a command's error its exit status.
func withStatus(err error) error {
	if _, ok := errors.AsType[*exitError](err); ok || err == nil {
		return err
	}
	if option, ok := errors.AsType[*plan.OptionError](err); ok {
		return usageErrorf("--%v", option)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return &exitError{exitNoTime, "no answer within the time limit; raise --time-limit"}
	case errors.Is(err, context.Canceled):
		return &exitError{exitNoTime, "interrupted before there was an answer"}
	}
	return &exitError{exitBadInput, err.Error()}
}

func outOfTime(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}
