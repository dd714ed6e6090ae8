package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/internal/graph"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// facts is what info prints. Its JSON is part of the public surface.
type facts struct {
	Name        string         `json:"name"`
	Format      string         `json:"format"`
	Directed    bool           `json:"directed"`
	Nodes       int            `json:"nodes"`
	Links       int            `json:"links"`
	Demands     int            `json:"demands"`
	Terminals   int            `json:"terminals"`
	Components  int            `json:"components"`
	Bridges     int            `json:"bridges"`
	Positioned  int            `json:"positioned_nodes"`
	Existing    int            `json:"existing_links"`
	Safe        int            `json:"safe_links"`
	SelfLoops   int            `json:"self_loops"`
	Groups      int            `json:"groups"`
	TotalDemand network.Amount `json:"total_demand"`
	DemandsFrom string         `json:"demands_from,omitempty"`
	CostBasis   string         `json:"cost_basis"`
	Warnings    []string       `json:"warnings"`

	geographic  bool
	bridgeNames []string
}

func newInfo() *cobra.Command {
	var (
		in     input
		asJSON bool
	)
	command := &cobra.Command{
		Use:   "info NETWORK",
		Short: "Show what was read from a network file",
		Args:  files("NETWORK"),
		RunE: func(command *cobra.Command, args []string) error {
			file, err := in.read(command.Context(), args[0])
			if err != nil {
				return err
			}
			if warn(command, file.Warnings); asJSON {
				return writeJSON(command.OutOrStdout(), gatherFacts(file))
			}
			return gatherFacts(file).page().print(command.OutOrStdout())
		},
	}
	in.addFlags(command)
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func gatherFacts(file *netfile.File) facts {
	net := file.Network
	groups, _ := net.Groups()
	f := facts{
		Name: net.Name, Format: file.Format, Directed: net.Directed, geographic: net.Geographic,
		Nodes: len(net.Nodes), Links: len(net.Links), Demands: len(net.Demands), Groups: len(groups), Positioned: countPositioned(net),
		Existing:    countLinks(net, func(link *network.Link) bool { return link.Existing }),
		Safe:        countLinks(net, func(link *network.Link) bool { return link.Safe }),
		SelfLoops:   countLinks(net, func(link *network.Link) bool { return link.Source == link.Target }),
		DemandsFrom: file.DemandsFrom, CostBasis: net.CostBasis, Warnings: append([]string{}, file.Warnings...),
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
	var forest graph.Forest
	forest.Search(graph.Of(net), nil)
	f.Components = forest.Components
	for v, edge := range forest.ParentEdge {
		if forest.HangsOnBridge(v) {
			link := &net.Links[edge]
			f.bridgeNames = append(f.bridgeNames, net.Nodes[link.Source].Label()+" – "+net.Nodes[link.Target].Label())
		}
	}
	f.Bridges = len(f.bridgeNames)
	return f
}

func (f facts) page() *page {
	place, direction, demands := "on a plane", "undirected", "none; assess counts each pair of nodes as 1"
	if f.geographic {
		place = "on the globe"
	}
	if f.Directed {
		direction = "directed"
	}
	if f.Demands > 0 {
		demands = fmt.Sprintf("%s, totalling %s, from %s", number(f.Demands), figure(f.TotalDemand), f.DemandsFrom)
	}
	bridges := number(f.Bridges)
	if f.Bridges > 0 {
		bridges += ": " + listed(f.bridgeNames, 8)
	}
	text := new(page)
	text.line(f.Name)
	text.table("ll", [][]string{
		{"Format", f.Format + ", " + direction},
		{"Nodes", number(f.Nodes) + aside(f.Positioned, number(f.Positioned)+" "+place) + aside(f.Terminals, counted(f.Terminals, "terminal"))},
		{"Links", number(f.Links) + aside(f.Existing, number(f.Existing)+" existing") + aside(f.Safe, number(f.Safe)+" safe") +
			aside(f.SelfLoops, counted(f.SelfLoops, "self-loop")) + aside(f.Groups, counted(f.Groups, "shared-risk group"))},
		{"Costs", f.CostBasis},
		{"Demands", demands},
		{"Components", number(f.Components)},
		{"Bridges", bridges},
	})
	return text
}

// aside adds a remark about a count, unless the count is 0.
func aside(count int, remark string) string {
	if count == 0 {
		return ""
	}
	return "; " + remark
}
