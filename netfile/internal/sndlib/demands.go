package sndlib

import (
	"cmp"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// DetectDemands knows either form, with or without nodes and links.
func DetectDemands(src *input.Source) bool { return DetectNative(src) || DetectXML(src) }

// ParseDemands takes only the demands of a file in either form. They replace the network's own.
func ParseDemands(src *input.Source, b *build.Builder) error {
	read := readNative
	if DetectXML(src) {
		read = readXML
	}
	n, err := read(src, b)
	if err != nil {
		return err
	}
	if len(n.demands) == 0 {
		return src.At(0).Errorf("this SNDlib file has no demands; use one of its demand matrices")
	}
	b.DropDemands(src.Path)
	f := feeder{Cursor: src.Start(), b: b}
	return f.addDemands(n)
}

func (f *feeder) addDemands(n *sndlibNetwork) error {
	for _, demand := range n.demands {
		f.r.Reset(f.At(demand.line))
		f.r.AddKnown(vocab.Source[0], demand.source)
		f.r.AddKnown(vocab.Target[0], demand.target)
		f.r.AddKnown(vocab.Demand[0], demand.value)
		if err := cmp.Or(f.b.AddDemand(&f.r), f.Step()); err != nil {
			return err
		}
	}
	if n.routingUnit.Line > 0 {
		f.b.Warnf(n.routingUnit, "routing units other than 1 are not applied; a demand is its value as written")
	}
	if n.pathLimit.Line > 0 {
		f.b.Warnf(n.pathLimit, "hop limits and admissible paths are not read; a demand may take any path")
	}
	return nil
}
