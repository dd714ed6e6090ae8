package protect

import (
	"github.com/backhoe/backhoe/internal/connectdesign"
	"github.com/backhoe/backhoe/internal/risk"
)

// againstSets is a design with two terminals, in which every link is paid for.
func (q *question) againstSets() error {
	q.result.Method = string(BranchAndCut)
	asked := connectdesign.Question{Net: q.net, Risks: q.risks, Failures: q.Failures, Terminals: []int{q.problem.Source, q.problem.Sink}}
	problem := connectdesign.New(q.ctx, asked)
	obstacle, err := problem.Obstacle()
	if err != nil {
		return err
	}
	if obstacle == nil && q.risks.AllFail(q.Failures) {
		q.concludeWithSafePath(q.problem.Arcs())
		return nil
	}
	if obstacle == nil {
		found := problem.Solve(q.Limits, q.report)
		q.conclude(found.Links, q.amount(found.Bound))
		return nil
	}
	cut := obstacle.Elements
	for risk.Count(cut) > 0 {
		asked.Failures = risk.Count(cut) - 1
		obstacle, err = connectdesign.New(q.ctx, asked).Obstacle()
		if obstacle == nil {
			break
		}
		cut = obstacle.Elements
	}
	q.impossible(cut)
	return err
}
