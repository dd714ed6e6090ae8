// Package exit gives errors the exit status that the program ends with.
package exit

import (
	"context"
	"errors"
	"fmt"

	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/plan"
)

// The statuses, beside 0 for an answer.
const (
	BadInput = 1
	Usage    = 2
	No       = 3
	NoTime   = 4
)

// ReportBug ends the message of an error that no input should cause.
const ReportBug = "this is a bug in Backhoe, please report it with the input"

// Error ends the program with a status. The message is empty if the output has said it all.
type Error struct {
	Status  int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Usagef returns an error for wrong usage.
func Usagef(format string, args ...any) error {
	return &Error{Usage, fmt.Sprintf(format, args...)}
}

// WithStatus gives a command's error its exit status.
func WithStatus(err error) error {
	if _, ok := errors.AsType[*Error](err); ok || err == nil {
		return err
	}
	if option, ok := errors.AsType[*plan.OptionError](err); ok {
		return Usagef("--%v", option)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded) && errors.Is(err, risk.ErrUnlisted):
		return &Error{NoTime, fmt.Sprintf("no answer within the time limit: %v; raise --time-limit, or give a smaller --radius", risk.ErrUnlisted)}
	case errors.Is(err, context.DeadlineExceeded):
		return &Error{NoTime, "no answer within the time limit; raise --time-limit"}
	case errors.Is(err, context.Canceled):
		return &Error{NoTime, "interrupted before there was an answer"}
	}
	return &Error{BadInput, err.Error()}
}

// OutOfTime reports whether the time limit or Ctrl-C caused an error.
func OutOfTime(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}
