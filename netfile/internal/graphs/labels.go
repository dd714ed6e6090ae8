package graphs

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// EdgeLabels watches for a drawing whose only costs are the numbers written on its edges.
type EdgeLabels struct {
	first    input.Place
	numbered bool
	ruledOut bool
}

// AddLink passes the link on to the builder.
func (l *EdgeLabels) AddLink(b *build.Builder, r *record.Record) error {
	if !l.ruledOut {
		l.ruledOut = !slices.ContainsFunc(r.Fields, isNumberedLabel) || r.Has(vocab.Cost) || r.Has(vocab.Length)
		if !l.numbered {
			l.first = r.At
		}
		l.numbered = true
	}
	return b.AddLink(r)
}

func isNumberedLabel(f record.Field) bool {
	if !strings.EqualFold(f.Name, "label") {
		return false
	}
	amount, err := network.ParseAmount(f.Value)
	return err == nil && amount.Sign() >= 0
}

// Warn is for after the last link.
func (l *EdgeLabels) Warn(b *build.Builder) {
	if l.numbered && !l.ruledOut && b.Options.Cost == "" {
		b.Warnf(l.first, `every edge's "label" is a number, and is not read as the cost; if it is one, use --cost label`)
	}
}
