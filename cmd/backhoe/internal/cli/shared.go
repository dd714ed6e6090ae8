package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/display"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/input"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// sharedFlags are those of info --shared-routes.
type sharedFlags struct {
	wanted  bool
	reach   plan.Reach
	outputs []string
}

func (f *sharedFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&f.wanted, "shared-routes", false, "list the stretches where links run together, longest first")
	flags.StringArrayVarP(&f.outputs, "output", "o", nil, "write those stretches to this `FILE`: .html, .svg, .geojson, .kml, .kmz or .csv; may be repeated")
	question.AddReach(command, &f.reach)
	flags.Lookup("radius").Usage = "links run together where one dig of this radius takes them: a `DISTANCE` (default 25m)"
	flags.Lookup("clear").Usage = "leave out what is within this `DISTANCE` of a node (default 500m)"
}

func (f *sharedFlags) validate(command *cobra.Command) error {
	for _, name := range []string{"radius", "clear", "output"} {
		if !f.wanted && command.Flags().Changed(name) {
			return exit.Usagef("--%s needs --shared-routes", name)
		}
	}
	return cmp.Or(option.Failure("fail", plan.FailDigs, f.reach, risk.Sets), checkEndings(f.outputs, drawnEndings))
}

// sharedRoutes is where the links of a network run together. Its JSON is part of the public surface.
type sharedRoutes struct {
	plan.Reach
	Length    float64         `json:"length"` // km, or a plane's own unit
	Stretches []sharedStretch `json:"stretches"`
	Crossings []sharedStretch `json:"crossings"`
	Notes     []string        `json:"notes"`

	net   *network.Network
	names *display.Names
	files []string // of each link, if there are several
}

// sharedStretch has the coordinates of a point on it.
type sharedStretch struct {
	Length float64 `json:"length"`
	plan.Place
	Files []string `json:"files,omitempty"` // one for each link

	found corridor.Stretch
}

func (f *sharedFlags) run(command *cobra.Command, in *input.Flags, path string, file *netfile.File, asJSON bool) error {
	if err := cmp.Or(checkOutputs(f.outputs, append(in.Paths(path), file.Paths...)), checkOnGlobe(f.outputs, file.Network)); err != nil {
		return err
	}
	stop := showWork(command, "comparing routes")
	shared, err := findSharedRoutes(command.Context(), file.Network, f.reach, len(in.With) > 0)
	stop()
	if err != nil {
		return err
	}
	if err := shared.write(f.outputs); err != nil {
		return err
	}
	if asJSON {
		all := gatherFacts(file)
		all.SharedRoutes = shared
		return writeJSON(command.OutOrStdout(), all)
	}
	text := shared.page()
	if len(f.outputs) > 0 {
		text.Section("Wrote %s.", strings.Join(f.outputs, ", "))
	}
	return text.Print(command.OutOrStdout())
}

// showWork keeps a clock running on a terminal until it is stopped.
func showWork(command *cobra.Command, state string) (stop func()) {
	if terminal := display.AsTerminal(command.ErrOrStderr()); terminal != nil {
		return display.StartProgressLine(terminal, state).Stop
	}
	return func() {}
}

func findSharedRoutes(ctx context.Context, file *network.Network, asked plan.Reach, severalFiles bool) (*sharedRoutes, error) {
	net := file
	if file.Directed { // the two directions of a cable are one link
		net = file.MergeOpposite()
	}
	if question.CountLinks(net, func(link *network.Link) bool { return len(link.Route) > 1 }) == 0 {
		return nil, errors.New("no link has a route, so the file cannot tell where links run together; give a map, such as KML or GeoJSON")
	}
	reach, err := risk.DigSize(net, asked)
	if err != nil {
		return nil, err
	}
	found, err := corridor.Stretches(ctx, net, corridor.Every, reach.Radius.Value, reach.Clear.Value)
	if err != nil {
		return nil, err
	}
	s := &sharedRoutes{Reach: reach, net: net, names: display.NewNames(net)}
	if severalFiles {
		s.files = filesOfLinks(net)
	}
	running, crossings := corridor.PartCrossings(found, net.Geographic, reach.Radius.Value)
	s.Length = s.inKm(corridor.TotalLength(running))
	s.Stretches = s.describe(running)
	s.Crossings = s.describe(crossings)
	s.Notes = append([]string{}, question.MapLimits(net, plan.FailDigs, *reach.Radius)...)
	if file.Directed {
		s.Notes = append(s.Notes, "Opposite arcs count as one link.")
		s.Notes = append(s.Notes, corridor.LostInMerging(file, net)...)
	}
	return s, nil
}

// filesOfLinks reads the field that --with gives each link.
func filesOfLinks(net *network.Network) []string {
	files := make([]string, len(net.Links))
	for i := range net.Links {
		for _, attribute := range net.Links[i].Attributes {
			if attribute.Name == "file" {
				files[i] = attribute.Value
			}
		}
	}
	return files
}

// inKm leaves a plane's unit as it is.
func (s *sharedRoutes) inKm(length float64) float64 {
	if s.net.Geographic {
		return math.Round(length) / 1000
	}
	return s.names.Rounded(length)
}

func (s *sharedRoutes) describe(found []corridor.Stretch) []sharedStretch {
	described := []sharedStretch{}
	for _, stretch := range found {
		next := sharedStretch{Length: s.inKm(stretch.Length), Place: s.names.PlaceAt(stretch.Middle), found: stretch}
		for _, link := range stretch.Links {
			next.Links = append(next.Links, s.net.Links[link].ID)
			if s.files != nil {
				next.Files = append(next.Files, s.files[link])
			}
		}
		described = append(described, next)
	}
	return described
}

func (s *sharedStretch) joinsFiles() bool { return len(slices.Compact(slices.Clone(s.Files))) > 1 }

func (s *sharedRoutes) headline() string {
	if len(s.Stretches) == 0 {
		return fmt.Sprintf("Links run together nowhere (%s).", question.Nearness(s.Reach))
	}
	length := 0.0
	between := 0.0
	for _, stretch := range s.Stretches {
		length += stretch.found.Length
		if stretch.joinsFiles() {
			between += stretch.found.Length
		}
	}
	text := fmt.Sprintf("Links run together for %s (%s).", display.Length(length, s.net.Geographic), question.Nearness(s.Reach))
	if s.files != nil {
		text += fmt.Sprintf(" Of that, %s has links of different files.", display.Length(between, s.net.Geographic))
	}
	return text
}

func (s *sharedRoutes) linkNames(stretch *sharedStretch) (names []string) {
	for i, id := range stretch.Links {
		name := s.names.Link(id)
		if stretch.Files != nil {
			name += " in " + stretch.Files[i]
		}
		names = append(names, name)
	}
	return names
}

func (s *sharedRoutes) page() *display.Page {
	text := new(display.Page)
	text.Line(display.NameAndSize(s.net))
	for _, note := range slices.Concat(s.net.Notes, s.Notes) {
		text.Line(note)
	}
	text.Section("%s", s.headline())
	if len(s.Stretches) > 0 {
		text.Section("Stretches, longest first (%s):", words.Number(len(s.Stretches)))
		text.Table("rl", s.rows(s.Stretches))
	}
	if len(s.Crossings) > 0 {
		text.Section("Places where links only cross or touch (%s):", words.Number(len(s.Crossings)))
		text.Table("rl", s.rows(s.Crossings))
	}
	return text
}

func (s *sharedRoutes) rows(stretches []sharedStretch) (rows [][]string) {
	for _, stretch := range stretches {
		rows = append(rows, []string{display.Length(stretch.found.Length, s.net.Geographic), s.names.Where(stretch.Place)})
		for _, name := range s.linkNames(&stretch) {
			rows = append(rows, []string{"", "  " + name})
		}
	}
	return rows
}
