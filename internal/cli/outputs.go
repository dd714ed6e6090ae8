package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// checkOutputs refuses, before any work is done, outputs that cannot or must not be written.
func checkOutputs(outputs, inputs []string) error {
	for i, path := range outputs {
		if path == "-" {
			return usageErrorf("an output needs a file name, not -")
		}
		for _, other := range inputs {
			if other != "" && sameFile(path, other) {
				return usageErrorf("%s is an input, and would be overwritten; choose another name", path)
			}
		}
		for _, other := range outputs[:i] {
			if sameFile(path, other) {
				return usageErrorf("%s is given as an output twice", path)
			}
		}
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
		}
		if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not a regular file; choose another name", path)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	if b == "-" {
		second, secondErr = os.Stdin.Stat()
	}
	if firstErr == nil && secondErr == nil {
		return os.SameFile(first, second)
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
