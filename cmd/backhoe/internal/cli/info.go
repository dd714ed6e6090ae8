package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/input"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/flow"
	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// facts is what info prints. Its JSON is part of the public surface.
type facts struct {
	Name         string         `json:"name"`
	Format       string         `json:"format"`
	Directed     bool           `json:"directed"`
	Nodes        int            `json:"nodes"`
	Links        int            `json:"links"`
	Demands      int            `json:"demands"`
	Terminals    int            `json:"terminals"`
	Components   int            `json:"components"`
	Bridges      int            `json:"bridges"`
	CutNodes     int            `json:"cut_nodes"`
	Connectivity *int           `json:"edge_connectivity"` // null if it would take too long
	Positioned   int            `json:"positioned_nodes"`
	Existing     int            `json:"existing_links"`
	Safe         int            `json:"safe_links"`
	SelfLoops    int            `json:"self_loops"`
	Groups       int            `json:"groups"`
	TotalDemand  network.Amount `json:"total_demand"`
	DemandsFrom  string         `json:"demands_from,omitempty"`
	CostBasis    string         `json:"cost_basis"`
	Notes        []string       `json:"notes"`
	Warnings     []string       `json:"warnings"`
	SharedRoutes *sharedRoutes  `json:"shared_routes,omitempty"`

	geographic            bool
	bridgeNames, cutNames []string
}

func newInfo() *cobra.Command {
	var (
		in     input.Flags
		asJSON bool
		shared sharedFlags
	)
	command := &cobra.Command{
		Use:   "info NETWORK",
		Short: "Show what was read from a network file",
		Long: `Show what was read from a network file, where it is weakest, and what looks like a mistake.
A bridge is a link, and a cut node a node, whose failure alone disconnects others. Direction is ignored for these.
With --shared-routes, show instead where links run together on the ground.`,
		Example: "  backhoe info ours.kmz --with theirs.kmz --shared-routes -o shared.html",
		Args:    files("NETWORK"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := shared.validate(command); err != nil {
				return err
			}
			file, err := in.Read(command.Context(), args[0])
			if err != nil {
				return err
			}
			if shared.wanted {
				file.Warnings = append(file.Warnings, input.HiddenMistakes(file.Network)...)
			} else {
				file.Warnings = append(file.Warnings, input.LikelyMistakes(file.Network)...)
			}
			warn(command, file.Warnings)
			warn(command, in.Unused(file.Network))
			if shared.wanted {
				return shared.run(command, &in, args[0], file, asJSON)
			}
			if asJSON {
				return writeJSON(command.OutOrStdout(), gatherFacts(file))
			}
			return gatherFacts(file).page().Print(command.OutOrStdout())
		},
	}
	in.Add(command)
	shared.add(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func gatherFacts(file *netfile.File) facts {
	net := file.Network
	groups := net.GroupNames()
	f := facts{
		Name: net.Name, Format: file.Format, Directed: net.Directed, geographic: net.Geographic,
		Nodes: len(net.Nodes), Links: len(net.Links), Demands: len(net.Demands), Groups: len(groups), Positioned: question.CountPositioned(net),
		Existing:    question.CountLinks(net, func(link *network.Link) bool { return link.Existing }),
		Safe:        question.CountLinks(net, func(link *network.Link) bool { return link.Safe }),
		SelfLoops:   question.CountLinks(net, func(link *network.Link) bool { return link.Source == link.Target }),
		DemandsFrom: file.DemandsFrom, CostBasis: net.CostBasis, Warnings: append([]string{}, file.Warnings...),
		Notes: append([]string{}, net.Notes...),
	}
	for _, node := range net.Nodes {
		if node.Terminal {
			f.Terminals++
		}
	}
	if f.Demands > 0 {
		f.TotalDemand = net.TotalDemand()
	}
	if net.Directed {
		net = net.MergeOpposite()
	}
	f.findWeakPoints(net)
	return f
}

func (f *facts) findWeakPoints(net *network.Network) {
	g, forest, pieces := graph.Of(net), new(graph.Forest), make([]int, len(net.Nodes))
	forest.Search(g, nil)
	for v, edge := range forest.ParentEdge {
		if edge != graph.None {
			pieces[v]++ // what is above it
		}
		if forest.HangsOnParent(v) {
			pieces[forest.Parent[v]]++
		}
		if forest.HangsOnBridge(v) {
			link := &net.Links[edge]
			f.bridgeNames = append(f.bridgeNames, net.Nodes[link.Source].Label()+" – "+net.Nodes[link.Target].Label())
		}
	}
	for v, count := range pieces {
		if count > 1 {
			f.cutNames = append(f.cutNames, net.Nodes[v].Label())
		}
	}
	f.Components, f.Bridges, f.CutNodes = forest.Components, len(f.bridgeNames), len(f.cutNames)
	const aFewSeconds = 1 << 31
	if edges, known := flow.EdgeConnectivity(g, forest, aFewSeconds); known {
		f.Connectivity = &edges
	}
}

func (f facts) page() *display.Page {
	place, direction, demands := "on a plane", "undirected", "none; assess counts each pair of nodes as 1"
	if f.geographic {
		place = "on the globe"
	}
	if f.Directed {
		direction = "directed"
	}
	if f.Demands > 0 {
		demands = fmt.Sprintf("%s, totalling %s, from %s", words.Number(f.Demands), display.Figure(f.TotalDemand), f.DemandsFrom)
	}
	some := func(names []string) string {
		if len(names) == 0 {
			return "0"
		}
		return words.Number(len(names)) + ": " + words.Listed(names, 8)
	}
	connectivity := "2 or more; the network is too large to say"
	if f.Connectivity != nil {
		connectivity = words.Number(*f.Connectivity) + aside(*f.Connectivity, "so many link failures can disconnect it")
	}
	text := new(display.Page)
	text.Line(f.Name)
	text.Table("ll", [][]string{
		{"Format", f.Format + ", " + direction},
		{"Nodes", words.Number(f.Nodes) + aside(f.Positioned, words.Number(f.Positioned)+" "+place) + aside(f.Terminals, words.Counted(f.Terminals, "terminal"))},
		{"Links", words.Number(f.Links) + aside(f.Existing, words.Number(f.Existing)+" existing") + aside(f.Safe, words.Number(f.Safe)+" safe") +
			aside(f.SelfLoops, words.Counted(f.SelfLoops, "self-loop")) + aside(f.Groups, words.Counted(f.Groups, "shared-risk group"))},
		{"Costs", f.CostBasis},
		{"Demands", demands},
		{"Components", words.Number(f.Components)},
		{"Bridges", some(f.bridgeNames)},
		{"Cut nodes", some(f.cutNames)},
		{"Edge connectivity", connectivity},
	})
	for _, note := range f.Notes {
		text.Line(note)
	}
	return text
}

// aside adds a remark about a count, unless the count is 0.
func aside(count int, remark string) string {
	if count == 0 {
		return ""
	}
	return "; " + remark
}
