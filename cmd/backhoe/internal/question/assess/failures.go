package assess

import (
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/plan"
)

// failures lists what fails, kind by kind.
func (s summary) failures() {
	if len(s.Plan.Places) > 0 {
		s.Detail.Section("Places of the %s", s.kind)
	}
	for _, place := range s.Plan.Places {
		s.Detail.Table("l", [][]string{{s.Names.Place(place)}})
	}
	for _, list := range risk.Lists(s.Plan.Elements) {
		var rows [][]string
		for _, id := range list.IDs {
			rows = append(rows, s.failure(list.Kind, id))
		}
		s.Detail.Section("Failed %s", list.Kind)
		s.Detail.Table("ll", rows)
	}
}

func (s summary) failure(kind plan.FailureKind, id string) []string {
	const mostMembers = 12
	switch kind {
	case plan.FailNodes:
		return withID(s.Names.Node(id), id)
	case plan.FailGroups:
		return []string{id, words.Listed(s.members(s.Names.Group(id)), mostMembers)}
	}
	return withID(s.Names.Link(id), id)
}

// members names a group's nodes, and those of its links that do not fall with the nodes anyway.
func (s summary) members(group risk.Risk) (names []string) {
	isMember := map[int]bool{}
	for _, node := range group.Nodes {
		isMember[node] = true
		names = append(names, "node "+s.Names.NodeAt(node))
	}
	for _, i := range group.Links {
		if link := &s.Net.Links[i]; !isMember[link.Source] && !isMember[link.Target] {
			names = append(names, s.Names.Link(link.ID))
		}
	}
	return names
}

func withID(name, id string) []string {
	if name == id {
		return []string{name}
	}
	return []string{name, "id " + id}
}

func (s summary) worseWithDigs() {
	const mostNamed = 3
	worse := s.WorseWithDigs
	if worse == nil || len(worse.Places) == 0 {
		return
	}
	count := risk.Count(worse.Elements)
	subject := "One dig"
	where := s.Names.Place(worse.Places[0])
	if count > 1 {
		subject = question.Counted(count, plan.FailDigs)
		where = strings.Join(s.firstFew(worse.Elements, mostNamed), "; ")
	}
	s.Proof.Linef("%s would be worse, and cut off %s (%s): %s. See --fail digs.", subject, display.Figure(worse.Lost), display.Share(worse.Lost, s.Total), where)
}

// rowsOf puts so many failures beside their figures. Places get a row each, so that their coordinates stay whole.
func (s summary) rowsOf(figures []string, failed plan.Elements, most int) (rows [][]string) {
	if len(failed.Places) == 0 {
		names := nameAll(s.Names, s.kind, failed, s.Names.Where)
		return [][]string{append(figures, words.Listed(names, most))}
	}
	for _, name := range s.firstFew(failed, most) {
		rows = append(rows, append(figures, name))
		figures = make([]string, len(figures))
	}
	return rows
}

// firstFew names so many failures in short, and counts the rest.
func (s summary) firstFew(failed plan.Elements, most int) []string {
	names := nameAll(s.Names, s.kind, failed, s.Names.Where)
	if len(names) <= most {
		return names
	}
	return append(names[:most], "and "+words.Number(len(names)-most)+" more")
}

// nameAll names places first. Among several kinds it gives each thing's, since a node and a group may share a name.
func nameAll(names *display.Names, kind plan.FailureKind, failed plan.Elements, namePlace func(plan.Place) string) (all []string) {
	for _, place := range failed.Places {
		all = append(all, namePlace(place))
	}
	for _, list := range risk.Lists(failed) {
		for _, name := range names.All(plan.NewElements(list.Kind, list.IDs)) {
			if risk.IsMix(kind) || len(failed.Places) > 0 {
				name = question.Singular(list.Kind) + " " + name
			}
			all = append(all, name)
		}
	}
	return all
}

// separator is not a comma beside places, whose names have commas.
func separator(failed plan.Elements) string {
	if len(failed.Places) > 0 {
		return "; "
	}
	return ", "
}
