package protect

import (
	"github.com/backhoe/backhoe/internal/connectdesign"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/plan"
)

// takeSetsAsLinks makes it a question about links if no set holds two, as with digs where no trench is shared.
func (q *question) takeSetsAsLinks() {
	q.riskOf, _ = connectdesign.SingleLinks(q.risks, q.risks.ByLink())
	for l, set := range q.riskOf {
		if set == graph.None {
			q.problem.Links[l].Full = q.problem.Units
		}
	}
}

// failuresOf names the failures that take these links, where each fails alone.
func (q *question) failuresOf(links []int) plan.Elements {
	if q.riskOf == nil {
		return q.risks.Elements(links)
	}
	sets := make([]int, len(links))
	for i, l := range links {
		sets[i] = q.riskOf[l]
	}
	return q.risks.Elements(sets)
}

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
