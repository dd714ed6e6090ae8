package connectivity

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify/internal/ground"
	"github.com/backhoe/backhoe/verify/internal/inquiry"
)

// label is how a plan lists a failure. A place has the kind of the plan, and its links for an id.
type label struct {
	kind plan.FailureKind
	id   string
}

// catalogue numbers the things that can fail. If links are among them, they come first.
type catalogue struct {
	net    *network.Network
	kind   plan.FailureKind
	ids    []label
	links  [][]int       // what each takes down
	nodes  map[int][]int // the nodes that go down with it, if any
	number map[label]int

	// These are for digs and disasters.
	ground    *ground.Map
	places    map[int]plan.Place
	inPlace   map[int]bool // the links that a surveyed place takes, and that need no trying alone
	mayBeLone func(link int) error
}

// failureRule returns what fails, and makes sure that the plan says how many.
func failureRule(p *plan.Plan) (plan.FailureKind, error) {
	if p.Parameters.Failures == nil || *p.Parameters.Failures < 0 {
		return "", errors.New(`the plan's "parameters" need "failures", a number from 0 up`)
	}
	kind := cmp.Or(p.Parameters.Fail, plan.FailLinks)
	if parts := kind.Parts(); len(parts) == 1 {
		return parts[0], nil
	}
	return kind, nil
}

// newCatalogue lists all but the places. The spared nodes do not go down with their groups.
func newCatalogue(q *inquiry.Inquiry, net *network.Network, kind plan.FailureKind, spared []int) (*catalogue, error) {
	c := &catalogue{net: net, kind: kind, nodes: map[int][]int{}, number: map[label]int{}}
	reach := q.Plan.Parameters.Reach
	if ground.HasPlaces(kind) {
		c.addLinks()
		return c, c.openMap(q, reach)
	}
	if reach != (plan.Reach{}) {
		q.LeaveOpen(fmt.Sprintf(`"radius" and "clear", which mean nothing where %s fail`, kind))
	}
	parts := kind.Parts()
	for _, part := range parts {
		if kind != plan.FailMatching && part != plan.FailLinks && part != plan.FailNodes && part != plan.FailGroups {
			return nil, fmt.Errorf(`the plan's "fail" is %q; it must be links, matching, nodes or groups, digs, disasters, or a mix such as links,nodes`, kind)
		}
	}
	if kind == plan.FailMatching || slices.Contains(parts, plan.FailLinks) {
		c.addLinks()
	}
	if slices.Contains(parts, plan.FailNodes) {
		c.addNodes()
	}
	if slices.Contains(parts, plan.FailGroups) {
		c.addGroups(spared)
	}
	return c, nil
}

// add returns the number of a failure, which is new unless the label is known.
func (c *catalogue) add(name label, links []int) int {
	if number, known := c.number[name]; known {
		return number
	}
	c.number[name] = len(c.ids)
	c.ids = append(c.ids, name)
	c.links = append(c.links, links)
	return len(c.ids) - 1
}

func (c *catalogue) addLinks() {
	for i := range c.net.Links {
		c.add(label{plan.FailLinks, c.net.Links[i].ID}, []int{i})
	}
}

func (c *catalogue) linksByNode() [][]int {
	at := make([][]int, len(c.net.Nodes))
	for i := range c.net.Links {
		for _, end := range []int{c.net.Links[i].Source, c.net.Links[i].Target} {
			at[end] = append(at[end], i)
		}
	}
	return at
}

func (c *catalogue) addNodes() {
	for v, links := range c.linksByNode() {
		number := c.add(label{plan.FailNodes, c.net.Nodes[v].ID}, links)
		c.nodes[number] = []int{v}
	}
}

func (c *catalogue) addGroups(spared []int) {
	for i := range c.net.Links {
		for _, name := range c.net.Links[i].Groups {
			group := c.add(label{plan.FailGroups, name}, nil)
			c.links[group] = append(c.links[group], i)
		}
	}
	for v, links := range c.linksByNode() {
		for _, name := range c.net.Nodes[v].Groups {
			group := c.add(label{plan.FailGroups, name}, nil)
			if !slices.Contains(spared, v) {
				c.links[group] = append(c.links[group], links...)
				c.nodes[group] = append(c.nodes[group], v)
			}
		}
	}
}

func (c *catalogue) openMap(q *inquiry.Inquiry, reach plan.Reach) (err error) {
	c.ground, err = ground.New(c.net, c.kind, reach)
	c.places = map[int]plan.Place{}
	c.inPlace = map[int]bool{}
	checked := map[int]error{}
	c.mayBeLone = func(link int) error {
		if _, known := checked[link]; !known {
			checked[link] = c.ground.CheckAlone(q, link)
		}
		return checked[link]
	}
	return err
}

func (c *catalogue) addPlace(place plan.Place, links []int) int {
	number := c.add(label{c.kind, fmt.Sprint(links)}, links)
	c.places[number] = place
	return number
}

// survey adds the places that verify finds itself. With no map, or no failure, nothing is missed.
func (c *catalogue) survey(q *inquiry.Inquiry) ground.Survey {
	if c.ground == nil || *q.Plan.Parameters.Failures == 0 {
		return ground.Survey{Finished: true}
	}
	survey := c.ground.Survey(q)
	for _, hit := range survey.Hits {
		c.addPlace(hit.Place, hit.Links)
		for _, link := range hit.Links {
			c.inPlace[link] = true
		}
	}
	return survey
}

// mayFail reports whether a failure is worth trying. Under disasters any link is: it fails alone or with more.
func (c *catalogue) mayFail(i int) bool {
	if c.ids[i].kind != plan.FailLinks {
		return true
	}
	return !c.inPlace[i] && (c.kind == plan.FailDisasters || !c.net.Links[i].Safe)
}

// touches reports whether the kind is matching and link i shares a node with a failed one.
func (c *catalogue) touches(i int, failed []int) bool {
	return c.kind == plan.FailMatching && slices.ContainsFunc(failed, func(j int) bool {
		a, b := &c.net.Links[i], &c.net.Links[j]
		return a.Source == b.Source || a.Source == b.Target || a.Target == b.Source || a.Target == b.Target
	})
}

// takesNode reports whether a node goes down with these failures.
func (c *catalogue) takesNode(failed []int, node int) bool {
	return slices.ContainsFunc(failed, func(i int) bool { return slices.Contains(c.nodes[i], node) })
}

// lists reports whether a plan may have failures under "links", "nodes" or "groups".
func (c *catalogue) lists(kind plan.FailureKind) bool {
	if c.ground != nil || c.kind == plan.FailMatching {
		return kind == plan.FailLinks
	}
	return slices.Contains(c.kind.Parts(), kind)
}

// resolve turns a plan's lists into numbers, and refutes what is not a set of at most so many failures.
func (c *catalogue) resolve(listed plan.Elements, most int) (numbers []int, err error) {
	var names []label
	for _, kind := range []plan.FailureKind{plan.FailLinks, plan.FailNodes, plan.FailGroups} {
		for _, id := range listed.Of(kind) {
			names = append(names, label{kind, id})
		}
	}
	isStray := func(name label) bool { return !c.lists(name.kind) }
	if slices.ContainsFunc(names, isStray) || c.ground == nil && len(listed.Places) > 0 {
		return nil, inquiry.Refute("the parameters say that %s fail, but something else is listed", c.kind)
	}
	if count := len(names) + len(listed.Places); count > most {
		return nil, inquiry.Refute("%d %s fail, but the parameters allow %d", count, c.kind, most)
	}
	seen := map[int]bool{}
	for _, name := range names {
		one := strings.TrimSuffix(string(name.kind), "s")
		number, known := c.number[name]
		switch {
		case !known:
			err = inquiry.Refute("the network has no %s with the id %q", one, name.id)
		case seen[number]:
			err = inquiry.Refute("%s %q is listed twice", one, name.id)
		case c.ground != nil:
			err = c.mayBeLone(number)
		case !c.mayFail(number):
			err = inquiry.Refute("link %q fails, but it is not vulnerable", name.id)
		case c.touches(number, numbers):
			err = inquiry.Refute("link %q shares a node with another failed link", name.id)
		}
		if err != nil {
			return nil, err
		}
		seen[number] = true
		numbers = append(numbers, number)
	}
	for _, place := range listed.Places {
		links, err := c.ground.Check(place)
		if err != nil {
			return nil, err
		}
		number := c.addPlace(place, links)
		if seen[number] {
			return nil, inquiry.Refute("the place at %s has the same links as another", place)
		}
		seen[number] = true
		numbers = append(numbers, number)
	}
	return numbers, nil
}

func (c *catalogue) name(failed []int) *plan.Elements {
	named := plan.NewElements(c.kind, []string{})
	for _, number := range failed {
		switch name := c.ids[number]; name.kind {
		case plan.FailLinks:
			named.Links = append(named.Links, name.id)
		case plan.FailNodes:
			named.Nodes = append(named.Nodes, name.id)
		case plan.FailGroups:
			named.Groups = append(named.Groups, name.id)
		default:
			named.Places = append(named.Places, c.places[number])
		}
	}
	return &named
}
