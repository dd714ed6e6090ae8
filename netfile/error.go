package netfile

import (
	"errors"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

// Error says where a file is wrong and how to mend it.
type Error struct {
	Path string
	Line int // from 1; 0 when no one line is at fault
	Err  error
}

// Error returns one line: "path:line: what is wrong; remedy".
func (e *Error) Error() string { return (*input.Error)(e).Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// exported turns a reader's error into the type that callers know.
func exported(err error) error {
	if located, ok := errors.AsType[*input.Error](err); ok {
		return (*Error)(located)
	}
	return err
}
