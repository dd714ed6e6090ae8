package input

import (
	"errors"
	"io/fs"
	"testing"
)

func TestNothingIsBesideStandardInput(t *testing.T) {
	if _, err := (&Source{Path: standardInputName, piped: true}).Beside("go.mod"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
