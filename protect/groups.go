package protect

import (
	"github.com/backhoe/backhoe/internal/connectdesign"
	"github.com/backhoe/backhoe/plan"
)

// againstGroups is a design with two terminals, in which every link is paid for.
func (q *question) againstGroups() error {
	q.result.Method = string(BranchAndCut)
	asked := connectdesign.Question{Net: q.net, Kind: plan.FailGroups, Failures: q.Failures, Terminals: []int{q.problem.Source, q.problem.Sink}}
	problem := connectdesign.New(q.ctx, asked)
	obstacle, err := problem.Obstacle()
	if err != nil {
		return err
	}
	if obstacle == nil {
		found := problem.Solve(q.Limits, q.report)
		q.conclude(found.Links, q.amount(found.Bound))
		return nil
	}
	cut := obstacle.Groups
	for len(cut) > 0 {
		asked.Failures = len(cut) - 1
		if obstacle, err = connectdesign.New(q.ctx, asked).Obstacle(); obstacle == nil {
			break
		}
		cut = obstacle.Groups
	}
	q.impossible(cut)
	return err
}
