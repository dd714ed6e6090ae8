package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/plan"
)

// input is the flags that say how to read the network.
type input struct{ netfile.Options }

func (in *input) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&in.Demands, "demands", "", "read demands from this `FILE`: a table of source, target, demand")
	flags.StringVar(&in.Nodes, "nodes", "", "read names and positions from this `FILE`: a table of id, name, lon, lat")
	flags.BoolVar(&in.Directed, "directed", false, "read each link as a one-way arc")
	flags.StringVar(&in.Cost, "cost", "", "take link costs from this `ATTRIBUTE`, or from length or hops")
	flags.StringVar(&in.Format, "format", "", "read NETWORK as this `FORMAT`, whatever it looks like: "+strings.Join(netfile.Formats(), ", "))
	flags.Var((*columns)(&in.Columns), "column", "say which header holds a field, as in cost=Price; may be repeated")
	flags.StringVar(&in.Decimal, "decimal", "", "the decimal `MARK` of tables, . or , where their numbers leave it open")
	flags.Var((*metres)(&in.Snap), "snap", "join the end of a GeoJSON line to a node within so many `METRES` (default 10)")
	flags.BoolVar(&in.MergeOpposite, "merge-opposite", false, "make one link of two that are listed once in each direction")
}

// metres is a flag above 0.
type metres float64

func (m *metres) Type() string { return "METRES" }

func (m *metres) String() string { return strconv.FormatFloat(float64(*m), 'f', -1, 64) }

func (m *metres) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if *m = metres(value); err != nil || !(value > 0) || math.IsInf(value, 0) {
		return errors.New("write a distance above 0, such as 25 or 0.01")
	}
	return nil
}

// columns is the flag --column.
type columns []netfile.Column

func (c *columns) Type() string { return "FIELD=HEADER" }

func (c *columns) String() string { return strings.Join(c.pairs(), " ") }

func (c *columns) pairs() (pairs []string) {
	for _, column := range *c {
		pairs = append(pairs, column.Field+"="+column.Header)
	}
	return pairs
}

func (c *columns) Set(text string) error {
	field, header, _ := strings.Cut(text, "=")
	if strings.TrimSpace(field) == "" || strings.TrimSpace(header) == "" {
		return errors.New("write it like cost=Price")
	}
	*c = append(*c, netfile.Column{Field: field, Header: header})
	return nil
}

// paths returns the files that were named. Reading may open others beside them.
func (in *input) paths(network string) []string { return []string{network, in.Demands, in.Nodes} }

func (in *input) validate() error {
	switch {
	case in.Format != "" && !slices.Contains(netfile.Formats(), in.Format):
		return usageErrorf("--format must be one of %s, not %q", strings.Join(netfile.Formats(), ", "), in.Format)
	case in.Decimal != "" && in.Decimal != "." && in.Decimal != ",":
		return usageErrorf("--decimal must be . or , and not %q", in.Decimal)
	case in.Directed && in.MergeOpposite:
		return usageErrorf("--merge-opposite ignores direction, so it cannot go with --directed")
	}
	return nil
}

// record puts in a plan what it takes to read the same network again.
func (in *input) record(p *plan.Parameters) {
	p.Cost, p.Reading = in.Cost, plan.Reading{Format: in.Format, Decimal: in.Decimal, Snap: in.Snap, MergeOpposite: in.MergeOpposite}
	p.Reading.Columns = (*columns)(&in.Columns).pairs()
}

// recall is the reverse of record, for the options that are not given now.
func (in *input) recall(planPath string, p plan.Parameters) error {
	if in.Cost != "" && p.Cost != "" && in.Cost != p.Cost {
		return fmt.Errorf("%s was made with --cost %s; leave out --cost", planPath, p.Cost)
	}
	then := p.Reading
	in.Cost, in.Format, in.Decimal, in.Snap = cmp.Or(in.Cost, p.Cost), cmp.Or(in.Format, then.Format), cmp.Or(in.Decimal, then.Decimal), cmp.Or(in.Snap, then.Snap)
	if in.MergeOpposite = in.MergeOpposite || then.MergeOpposite; len(in.Columns) > 0 {
		return nil
	}
	for _, column := range then.Columns {
		if err := (*columns)(&in.Columns).Set(column); err != nil {
			return fmt.Errorf("%s: the column %q: %w", planPath, column, err)
		}
	}
	return nil
}

// read returns when ctx ends, even if the file is a pipe that nobody writes to.
func (in *input) read(ctx context.Context, path string) (*netfile.File, error) {
	if err := in.validate(); err != nil {
		return nil, err
	}
	var file *netfile.File
	done := make(chan error, 1)
	go func() {
		var err error
		file, err = netfile.Read(ctx, path, in.Options)
		done <- err
	}()
	select {
	case err := <-done:
		if err == nil && file.Network.Name == "" {
			if file.Network.Name = filepath.Base(path); path == "-" {
				file.Network.Name = "standard input"
			}
		}
		return file, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// readWhole is for files other than networks. Its error does not repeat the path.
func readWhole(path string) ([]byte, error) {
	const largest = 1 << 30
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(file, largest+1))
		err = errors.Join(err, file.Close())
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, failure.Err
	}
	if len(data) > largest {
		return nil, errors.New("the file is larger than 1 GiB")
	}
	return data, err
}

func warn(command *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		command.PrintErrln("warning:", plain(warning))
	}
}
