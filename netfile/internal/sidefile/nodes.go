package sidefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/digits"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
	"github.com/backhoe/backhoe/network"
)

// Nodes is the nodes of a side file.
type Nodes struct {
	Records []record.Record
	// IsTable says that the rows were written for this network, so one that fits no node is an error.
	IsTable bool
}

// Keep adds a copy of a record.
func (n *Nodes) Keep(r *record.Record) error {
	n.Records = append(n.Records, clone(r))
	return nil
}

func clone(r *record.Record) record.Record {
	return record.Record{At: r.At, Fields: slices.Clone(r.Fields)}
}

// NodesOf returns the nodes of a parsed network. Of a map, it leaves out the bare ends of lines, which are no sites.
func NodesOf(other *build.Builder, isMap bool) *Nodes {
	records := other.NodeRecords()
	isLineEnd := make([]bool, len(records))
	for _, link := range other.Net.Links {
		isLineEnd[link.Source] = isMap
		isLineEnd[link.Target] = isMap
	}
	nodes := new(Nodes)
	for i, node := range other.Net.Nodes {
		if !isLineEnd[i] || !IsMadeUp(node) {
			nodes.Records = append(nodes.Records, records[i])
		}
	}
	return nodes
}

// IsMadeUp reports a node with nothing but an id such as a map gives the end of a line.
func IsMadeUp(node network.Node) bool {
	number, found := strings.CutPrefix(node.ID, "n")
	return found && digits.Only(number) && node.Name == "" && len(node.Groups) == 0 && len(node.Attributes) == 0
}

// Sites returns copies of the records that have a position.
func (n *Nodes) Sites() (sites []record.Record) {
	for i := range n.Records {
		probe := clone(&n.Records[i])
		if _, on := probe.TakePosition(); on != record.Nowhere && probe.Err == nil {
			sites = append(sites, clone(&n.Records[i]))
		}
	}
	return sites
}

// Declare adds the nodes to a network whose links only imply them.
func (n *Nodes) Declare(b *build.Builder) error {
	for i := range n.Records {
		if err := b.AddNode(&n.Records[i]); err != nil {
			return err
		}
	}
	return nil
}

// Amend lays the nodes over those that the network has. It passes over those that a map took as its Sites.
func (n *Nodes) Amend(b *build.Builder) error {
	var lacking build.Occurrences
	var amendments []*record.Record
	m := matcher{b: b}
	taken := sitesTaken(b)
	matched := 0
	for i := range n.Records {
		r := &n.Records[i]
		other := network.Node{ID: r.Given(vocab.ID), Name: r.Given(vocab.Label)}
		switch key := keyOf(r); {
		case taken[key] > 0:
			taken[key]--
		case n.IsTable:
			amendments = append(amendments, r)
		case !m.knows(other.ID) && !m.knows(other.Name):
			lacking.Note(r.At, other.Label())
			continue
		default:
			node, err := m.find(other, r.At)
			if err != nil {
				return err
			}
			r.Supply(vocab.ID, b.Net.Nodes[node].ID)
			amendments = append(amendments, r)
		}
		matched++
	}
	if matched == 0 && len(n.Records) > 0 {
		return lacking.First.Errorf("no node here has the id or name of one in the network; give --nodes the file that goes with it")
	}
	// Only now, since an amendment may change a name that another is matched by.
	for _, r := range amendments {
		if err := b.AmendNode(r); err != nil {
			return err
		}
	}
	m.warn()
	lacking.Warn(b, "node", "left out %s that the network lacks (%s); check the spelling")
	return nil
}

// siteKey tells records apart even where a whole file is on one line.
type siteKey struct {
	at    input.Place
	label string
}

func keyOf(r *record.Record) siteKey {
	return siteKey{r.At, cmp.Or(r.Given(vocab.Label), r.Given(vocab.ID))}
}

// sitesTaken counts the nodes that were declared where one of the builder's Sites is.
func sitesTaken(b *build.Builder) map[siteKey]int {
	taken := map[siteKey]int{}
	if len(b.Sites) == 0 {
		return taken
	}
	for i, node := range b.Net.Nodes {
		key := siteKey{b.NodePlace(i), node.Label()}
		taken[key]++
		if node.Name == "" { // its id may be made up
			taken[siteKey{at: key.at}]++
		}
	}
	return taken
}
