package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/exit"
	"github.com/backhoe/backhoe/cmd/backhoe/internal/question"
	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// derivedGroups are the flags with which convert writes digs or disasters as groups.
type derivedGroups struct {
	fail  plan.FailureKind
	reach plan.Reach
}

func (d *derivedGroups) add(command *cobra.Command) {
	command.Flags().StringVar((*string)(&d.fail), "fail", "", "write the risks of this `KIND`, digs or disasters, as the links' groups")
	question.AddReach(command, &d.reach)
}

func (d *derivedGroups) validate(command *cobra.Command) error {
	switch {
	case risk.HasPlaces(d.fail):
		return option.Failure("fail", d.fail, d.reach, risk.Sets)
	case command.Flags().Changed("fail"):
		return exit.Usagef("--fail must be digs or disasters, not %q", d.fail)
	case d.reach != plan.Reach{}:
		return exit.Usagef("--radius and --clear need --fail digs or --fail disasters")
	}
	return nil
}

// apply returns a network whose groups are the risks and no others, and notes on them.
func (d *derivedGroups) apply(command *cobra.Command, file *network.Network) (*network.Network, []string, error) {
	if d.fail == "" {
		return file, nil, nil
	}
	cables := file
	if file.Directed { // as assess sees it
		cables = file.MergeOpposite()
	}
	defer showWork(command, "finding "+string(d.fail))()
	model, err := risk.New(command.Context(), cables, d.fail, d.reach)
	if err != nil {
		return nil, nil, err
	}
	groupsOf := map[string][]string{}
	alone := 0
	for i := range model.Len() {
		name := question.Singular(d.fail) + "-" + strconv.Itoa(i+1)
		if model.At(i).Kind == plan.FailLinks {
			alone++
			name = "alone-" + strconv.Itoa(alone)
		}
		for _, at := range model.At(i).Links {
			link := &cables.Links[at]
			groupsOf[link.ID] = append(groupsOf[link.ID], name)
			if file.Directed && link.ReverseID != "" {
				groupsOf[link.ReverseID] = groupsOf[link.ID]
			}
		}
	}
	notes := question.GroundTerms(cables, d.fail, model.Reach)
	if file.Directed {
		notes = append(notes, corridor.LostInMerging(file, cables)...)
	}
	notes = append(notes, fmt.Sprintf("Groups: %s, and %s alone.", question.Counted(model.Len()-alone, d.fail), words.Counted(alone, "link")))
	net, hadGroups := regrouped(file, groupsOf)
	if hadGroups {
		notes = append(notes, `The file's own groups are now in the field "former_groups", and do not fail.`)
	}
	return net, notes, nil
}

// regrouped gives links new groups, by id, and keeps the old ones of links and nodes as a field.
func regrouped(file *network.Network, groupsOf map[string][]string) (net *network.Network, hadGroups bool) {
	retired := func(groups []string, fields []network.Attribute) []network.Attribute {
		const name = "former_groups"
		if len(groups) == 0 {
			return fields
		}
		hadGroups = true
		fields = slices.Clone(fields)
		at := slices.IndexFunc(fields, func(field network.Attribute) bool { return field.Name == name })
		if at < 0 {
			return append(fields, network.Attribute{Name: name, Value: strings.Join(groups, "|")})
		}
		fields[at].Value += "|" + strings.Join(groups, "|")
		return fields
	}
	net = new(*file)
	net.Links = slices.Clone(file.Links)
	net.Nodes = slices.Clone(file.Nodes)
	for i := range net.Links {
		link := &net.Links[i]
		link.Attributes = retired(link.Groups, link.Attributes)
		link.Groups = groupsOf[link.ID]
	}
	for i := range net.Nodes {
		node := &net.Nodes[i]
		node.Attributes = retired(node.Groups, node.Attributes)
		node.Groups = nil
	}
	return net, hadGroups
}
