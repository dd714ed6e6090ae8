package sidefile_test

import (
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
)

func FuzzBareMatrix(f *testing.F) {
	f.Add("0 1 0 0 0 0 0 0 0 0 0 0 2 0 0 0")
	f.Add("# traffic\n0,1,0,0\n0,0,0,0\n0,0,0,0\n2,0,0,0\n")
	f.Fuzz(func(t *testing.T, matrix string) {
		file, err := readtest.Input{Net: "1 2\n2 3\n3 4\n", Demands: matrix}.Read(t.Context())
		if err != nil {
			readtest.CheckErrorForm(t, err)
		} else if err := file.Network.Validate(); err != nil {
			t.Error(err)
		}
	})
}
