package question

import (
	"slices"

	"github.com/backhoe/backhoe/plan"
)

// GroupsOf returns the groups that a node is in, if groups are among what fails.
func (s *Summary) GroupsOf(id string) []string {
	v, err := s.Names.Index.Node(id)
	if err != nil || !slices.Contains(s.Plan.Parameters.Fail.Parts(), plan.FailGroups) {
		return nil
	}
	return s.Net.Nodes[v].Groups
}

// SuggestClear is for an infeasible plan: nothing helps against a disaster that may strike a terminal itself.
// It reports whether that is the case.
func (s *Summary) SuggestClear() bool {
	asked := s.Plan.Parameters
	if asked.Fail != plan.FailDisasters || asked.Radius == nil || len(s.Plan.Obstacle.Places) == 0 {
		return false
	}
	if asked.Clear != nil && asked.Clear.Value > asked.Radius.Value {
		return false
	}
	s.Detail.Section("A disaster on a site takes all its links. To ask about disasters between the sites, give a --clear larger than %s.", asked.Radius)
	return true
}
