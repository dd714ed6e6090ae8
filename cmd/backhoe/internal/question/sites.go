package question

import (
	"slices"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/plan"
)

// NoteDown lists what was taken out before anything failed. The links are gone from Net, so they go by their ids.
func (s *Summary) NoteDown() {
	asked := s.Plan.Parameters
	down := s.Names.All(plan.Elements{Nodes: asked.DownNodes})
	for _, id := range asked.DownLinks {
		down = append(down, "link "+id)
	}
	if len(down) > 0 {
		s.Terms.Line(s.Terms.Wrap("Down beforehand: ", words.Listed(down, len(down))))
	}
}

// GroupsOf returns the groups that a node is in, if groups are among what fails.
func (s *Summary) GroupsOf(id string) []string {
	v, err := s.Names.Index.Node(id)
	if err != nil || !slices.Contains(s.Plan.Parameters.Fail.Parts(), plan.FailGroups) {
		return nil
	}
	return s.Net.Nodes[v].Groups
}

// SuggestClear is for an infeasible plan: nothing helps against a disaster that may strike a terminal itself.
func (s *Summary) SuggestClear() {
	asked := s.Plan.Parameters
	if asked.Fail != plan.FailDisasters || asked.Radius == nil || len(s.Plan.Obstacle.Places) == 0 {
		return
	}
	if asked.Clear == nil || asked.Clear.Value <= asked.Radius.Value {
		s.Detail.Section("A disaster on a site takes all its links. To ask about disasters between the sites, give a --clear larger than %s.", asked.Radius)
	}
}
