package batch

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/backhoe/backhoe/internal/spreadsheet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

var summaryHeader = []string{
	"job", "name", "network", "problem", "options", "from", "to", "demand",
	"status", "objective", "bound", "gap", "shared_cost", "method", "seconds", "reason",
}

// WriteSummary writes CSV with a row for each plan, in the order of the jobs.
func (r *Results) WriteSummary(w io.Writer) error {
	out := csv.NewWriter(w)
	err := out.Write(summaryHeader)
	for _, number := range r.numbers() {
		var text []byte
		var p *plan.Plan
		if err == nil {
			text, err = r.text(number)
		}
		if err == nil {
			p, err = plan.Parse(text)
		}
		if err != nil {
			return err
		}
		err = out.Write(summaryRow(p))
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
	row := []string{
		strconv.Itoa(p.Job.Number), p.Job.Name, p.Job.Network, string(p.Problem), p.Job.Options, p.Parameters.From, p.Parameters.To, demand,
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
