// Package jsonout writes JSON as every command prints it.
package jsonout

import (
	"encoding/json"
	"io"
)

// Write writes a value, indented, with a line end after it.
func Write[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
