package ofds

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/input"
)

// partnerKind is "spans" for "nodes", and the reverse.
func partnerKind(have string) string {
	if have == "spans" {
		return "nodes"
	}
	return "spans"
}

func requirePartner(src *input.Source, have string) (*input.Source, error) {
	other, err := loadPartner(src, have)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, missingPartner(src, have)
	}
	return other, err
}

func missingPartner(src *input.Source, have string) error {
	return src.At(0).Errorf("this file holds only the %s of an OFDS network; %s", have, partnerRemedy(have))
}

// loadPartner loads the file whose name has the other word for the last have, in the same case.
func loadPartner(src *input.Source, have string) (*input.Source, error) {
	need := partnerKind(have)
	name := filepath.Base(src.Path)
	for at := len(name) - len(have); at >= 0; at-- {
		word := name[at : at+len(have)]
		if !strings.EqualFold(word, have) {
			continue
		}
		if word == strings.ToUpper(have) {
			need = strings.ToUpper(need)
		} else if word != have {
			need = strings.ToUpper(need[:1]) + need[1:]
		}
		return src.Beside(name[:at] + need + name[at+len(have):])
	}
	return nil, fs.ErrNotExist
}

func partnerRemedy(have string) string {
	need := partnerKind(have)
	return "put the file of " + need + ` in the same folder, under the same name but with "` + need + `" for "` + have + `"`
}
