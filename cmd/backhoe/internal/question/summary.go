package question

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// Summary is an answer in words. The map shows the same Terms, Headline and Proof.
type Summary struct {
	Answer
	Names *display.Names

	Terms    display.Page // the network, and what was asked of it
	Headline string       // the answer in one sentence
	Proof    display.Page // how sure that is, and what goes with it
	Detail   display.Page
}

// Summarise words a plan for the network of a file.
func Summarise(q Question, file *network.Network, p *plan.Plan) *Summary {
	s := &Summary{Answer: NewAnswer(file, p)}
	s.Names = display.NewNames(s.Net)
	s.Terms.Line(display.NameAndSize(s.Net))
	for _, note := range Terms(q, s.Answer) {
		s.Terms.Line(note)
	}
	q.Summarise(s)
	for _, caveat := range caveats(q, s.Answer) {
		s.Proof.Line(caveat)
	}
	return s
}

// Headlinef sets the headline.
func (s *Summary) Headlinef(format string, args ...any) {
	s.Headline = display.Plain(fmt.Sprintf(format, args...))
}

// Print writes the whole summary.
func (s *Summary) Print(w io.Writer) error {
	_, err := fmt.Fprintf(w, "%s\n%s\n%s%s", &s.Terms, s.Headline, &s.Proof, &s.Detail)
	return err
}

// Survived says which failures a plan survives, as the end of a sentence.
func (s *Summary) Survived() string {
	fail := s.Plan.Parameters.Fail
	what := nouns(fail)
	if what[0] == "link" && CountLinks(s.Net, func(link *network.Link) bool { return link.Safe }) > 0 {
		what[0] = "vulnerable link"
	}
	switch k := *s.Plan.Parameters.Failures; {
	case k == 0:
		return ""
	case risk.HasPlaces(fail) && k == 1:
		return " after any one " + what[0]
	case risk.HasPlaces(fail):
		return " after any " + counted(k, what)
	case k == 1:
		return " if any " + display.Series(what, "or") + " fails"
	case risk.ShapeOf(fail) == risk.Matching:
		return " if any " + counted(k, what) + " that share no node fail"
	default:
		return " if any " + counted(k, what) + " fail"
	}
}

// ProveLeast says how good a plan that minimises is. The claim is for an optimal one.
func (s *Summary) ProveLeast(claim string) {
	p := s.Plan
	if p.Status == plan.Optimal {
		s.Proof.Linef("Proved: %s (%s).", claim, Effort(p))
		return
	}
	s.Proof.Linef("Not proved: the least possible is %s or more; the gap is %s (%s).", display.Figure(*p.Bound), display.Gap(*p.Objective, *p.Bound), Effort(p))
}

// ProveCutOff names the failures that no choice of links survives, and whom they cut off.
func (s *Summary) ProveCutOff() {
	obstacle := s.Plan.Obstacle
	first := s.Names.Node(obstacle.Terminals[0])
	anchor := s.Names.Node(obstacle.Anchor)
	failed := s.Names.All(obstacle.Elements)
	switch {
	case len(failed) == 0:
		s.Proof.Linef("No links at all lead from %s to %s.", anchor, first)
	case len(obstacle.Places) > 0:
		s.Proof.Linef("Even with every link, %s is cut off from %s by:", first, anchor)
		s.Proof.Table("l", s.strikes(obstacle.Elements))
	default:
		s.Proof.Linef("Even with every link, %s is cut off from %s by the failure of:", first, anchor)
		s.Proof.Table("l", [][]string{{strings.Join(failed, ", ")}})
	}
	if exposed := s.Names.All(plan.Elements{Nodes: obstacle.Terminals}); len(exposed) > 1 {
		s.Detail.Section("%s cannot be kept connected to %s:", words.Counted(len(exposed), "terminal"), anchor)
		s.Detail.Table("l", [][]string{{words.Listed(exposed, 40)}})
	}
}

// strikes has a row for each link that fails alone, and for each place.
func (s *Summary) strikes(failed plan.Elements) (rows [][]string) {
	for _, id := range failed.Links {
		rows = append(rows, []string{"a cut of " + s.Names.Link(id)})
	}
	for _, place := range failed.Places {
		rows = append(rows, []string{"a " + Singular(s.Plan.Parameters.Fail) + " " + s.Names.Place(place)})
	}
	return rows
}

// NamesObstacle reports whether a plan has what ProveCutOff needs.
func NamesObstacle(p *plan.Plan) bool { return p.Obstacle != nil && len(p.Obstacle.Terminals) > 0 }

// Effort says how a plan was found.
func Effort(p *plan.Plan) string {
	if p.Seconds < 1 {
		return fmt.Sprintf("%s, %.0f ms", p.Method, math.Ceil(1000*p.Seconds))
	}
	return fmt.Sprintf("%s, %.1f s", p.Method, p.Seconds)
}

// Singular names one thing of a kind of failure: "dig", or "link or node".
func Singular(kind plan.FailureKind) string { return display.Series(nouns(kind), "or") }

// Counted names so many things of a kind of failure: "2 digs", or "2 links or nodes".
func Counted(count int, kind plan.FailureKind) string { return counted(count, nouns(kind)) }

func counted(count int, nouns []string) string {
	if count == 1 {
		return "1 " + display.Series(nouns, "or")
	}
	var plurals []string
	for _, noun := range nouns {
		plurals = append(plurals, noun+"s")
	}
	return words.Number(count) + " " + display.Series(plurals, "or")
}

// nouns has one for each part of a mix, with links first.
func nouns(kind plan.FailureKind) (all []string) {
	if risk.ShapeOf(kind).OfLinks() {
		return []string{"link"}
	}
	for _, part := range risk.Canonical(kind).Parts() {
		all = append(all, strings.TrimSuffix(string(part), "s"))
	}
	return all
}
