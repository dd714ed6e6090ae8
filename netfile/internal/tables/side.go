package tables

import (
	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// Holds reports whether the source has the header of a table of this kind.
func Holds(src *input.Source, kind *vocab.TableKind, options build.Options) bool {
	_, err := openSideTable(build.New(src.Path, options, false), src, kind)
	return err == nil
}

// EachNode passes on the rows of a table of nodes. The record is reused.
func EachNode(src *input.Source, b *build.Builder, use func(*record.Record) error) error {
	return eachNodeRow(src, b, use)
}
