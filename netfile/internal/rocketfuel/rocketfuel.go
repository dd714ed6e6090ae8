// Package rocketfuel reads the ISP maps of Rocketfuel: weights.intra, latencies.intra and .cch.
package rocketfuel

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/linescan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// Detect knows an .intra file by names like "Paris,+France12". Without those it is a plain edge list.
func Detect(src *input.Source) bool {
	if isRouterMap(src) {
		return true
	}
	const linesToSee = 20
	l := linescan.Opening(src)
	named := false
	for range linesToSee {
		if l.AdvancePastComments() != nil || l.Ended() {
			break
		}
		if len(l.Words) != 3 {
			return named
		}
		if _, err := strconv.ParseFloat(l.Words[2], 64); err != nil {
			return named
		}
		named = named || strings.Contains(l.Whole, ",+")
	}
	return named
}

// Parse reads either form.
func Parse(src *input.Source, b *build.Builder) error {
	if isRouterMap(src) {
		return parseRouterMap(src, b)
	}
	// The two kinds of .intra file differ only in their names.
	field := "metric"
	if strings.Contains(strings.ToLower(filepath.Base(src.Path)), "latenc") {
		field = "latency"
	}
	b.Net.Directed = true
	l := linescan.New(src)
	var r record.Record
	for {
		if err := l.AdvancePastComments(); err != nil || l.Ended() {
			return err
		}
		if err := l.ExpectWords(3, "Paris,+France1 Lyon,+France2 2.5"); err != nil {
			return err
		}
		r.Reset(l.At)
		r.AddKnown(vocab.Source[0], l.Words[0])
		r.AddKnown(vocab.Target[0], l.Words[1])
		r.AddKnown("weight", l.Words[2])
		r.AddKnown(field, l.Words[2])
		if err := b.AddLink(&r); err != nil {
			return err
		}
	}
}
