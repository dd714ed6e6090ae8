package batch

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

var summaryHeader = []string{
	"job", "name", "network", "problem", "options", "from", "to", "demand",
	"status", "objective", "bound", "gap", "shared_cost", "method", "seconds", "reason",
}

// CheckReplaceable refuses a file that is there and is no summary. A study may read files that it
// does not name, and other shards' too, so its inputs cannot all be known.
func CheckReplaceable(path string) error {
	start := strings.Join(summaryHeader[:4], ",")
	found := make([]byte, len(start))
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if size, _ := io.ReadFull(file, found); size > 0 && string(found) != start {
		err = fmt.Errorf("%s is there already, and is not a summary; remove it, or choose another name", path)
	}
	return errors.Join(err, file.Close())
}

// WriteSummary writes CSV with a row for each plan, in the order of the jobs.
func (r *Results) WriteSummary(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(summaryHeader); err != nil {
		return err
	}
	for _, number := range r.numbers() {
		text, err := r.text(number)
		if err != nil {
			return err
		}
		p, err := plan.Parse(text)
		if err != nil {
			return err
		}
		if err := out.Write(summaryRow(p)); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func summaryRow(p *plan.Plan) []string {
	var demand, gap string
	if p.Job.Demand != nil {
		demand = p.Job.Demand.Amount.String()
	}
	if p.Objective != nil && p.Bound != nil {
		if fraction := plan.Gap(*p.Objective, *p.Bound); !math.IsInf(fraction, 0) {
			gap = strconv.FormatFloat(fraction, 'g', 4, 64)
		}
	}
	to := cmp.Or(p.Parameters.To, strings.Join(p.Parameters.ToEach, ","))
	row := []string{
		strconv.Itoa(p.Job.Number), p.Job.Name, p.Job.Network, string(p.Problem), p.Job.Options, p.Parameters.From, to, demand,
		string(p.Status), amount(p.Objective), amount(p.Bound), gap, amount(p.SharedCost), p.Method, strconv.FormatFloat(p.Seconds, 'f', -1, 64), p.Reason,
	}
	for i, cell := range row {
		row[i] = spreadsheet.Text(cell)
	}
	return row
}

func amount(a *network.Amount) string {
	if a == nil {
		return ""
	}
	return a.String()
}
