package foreign

import (
	"strings"
)

// signature is a format that its first words give away.
type signature struct {
	start string // in lower case, with one space between words
	then  string // what must come later, where the start could be a table's
	kind
}

var signatures = []signature{
	{"version https://git-lfs", "", kind{"a Git LFS pointer", "fetch the file that it stands for, with git lfs pull"}},
	{`{\rtf`, "", kind{"an RTF document", "save it as plain text"}},
	{"*vertices ", "", kind{"a Pajek network", useGephi}},
	{"*network ", " *vertices ", kind{"a Pajek network", useGephi}},
	{">>graph6<<", "", kind{"graph6", useNetworkX}},
	{">>sparse6<<", "", kind{"sparse6", useNetworkX}},
	{"leda.graph", "", kind{"a LEDA graph", useNetworkX}},
	{"%%matrixmarket", "", kind{"a Matrix Market file", "if it lists coordinates, delete its comments and its line of sizes, which leaves an edge list"}},
	{"nodedef>", "", kind{"a GDF network", useGephi}},
	{"(tlp ", "", kind{"a Tulip graph", useGephi}},
	{"dl n", " data:", kind{"a UCINET DL network", useGephi}},
	{"0 section 2 ", "", kind{"a DXF drawing", useGDAL}},
	{"999 ", " 0 section 2 ", kind{"a DXF drawing", useGDAL}},
	{"version ", " charset \"", kind{"a MapInfo MIF file", useGDAL}},
	{"!table ", "!version", kind{"a MapInfo table", useGDAL}},
	{"@startuml", "", kind{"a PlantUML diagram", listLinks}},
	{"flowchart ", "--", kind{"a Mermaid diagram", listLinks}},
	{"graph td ", "--", kind{"a Mermaid diagram", listLinks}},
	{"graph tb ", "--", kind{"a Mermaid diagram", listLinks}},
	{"graph lr ", "--", kind{"a Mermaid diagram", listLinks}},
	{"topology: ( ", " edges", kind{"a BRITE topology", listLinks}},
	{"#!/", "", kind{"a script", "have it write its network as CSV or GraphML"}},
}

func identifyText(opening string) kind {
	text := strings.ToLower(strings.Join(strings.Fields(opening[:min(len(opening), 2048)]), " "))
	for _, s := range signatures {
		if strings.HasPrefix(text, s.start) && strings.Contains(text, s.then) {
			return s.kind
		}
	}
	if strings.HasPrefix(text, "%") && strings.Contains(text, " *vertices ") { // after comments
		return kind{"a Pajek network", useGephi}
	}
	return kind{}
}

// identifyYAML wants a key or an item on every line at the margin, and a key that is nested.
// A table with a title such as "Links:" has rows at the margin, and so is not taken.
func identifyYAML(opening string) kind {
	const linesToSee = 200
	outer, nested := 0, 0
	for i, line := range strings.SplitN(opening, "\n", linesToSee+1) {
		text := strings.TrimSpace(line)
		if i == linesToSee || text == "" || text[0] == '#' || text == "---" || strings.HasPrefix(text, "%YAML") {
			continue
		}
		item, isItem := strings.CutPrefix(text, "- ")
		indented := line[0] == ' '
		switch {
		case isItem && (outer > 0 || startsWithKey(item)), indented && startsWithKey(text):
			nested++
		case indented:
		case startsWithKey(text) && !strings.Contains(text, " {'"): // which is an edge list's dictionary
			outer++
			if strings.Contains(text, ": [") || strings.Contains(text, ": {") {
				nested++
			}
		case text != "]" && text != "}" && text != "...":
			return kind{}
		}
	}
	switch {
	case nested == 0 || outer == 0 && !strings.Contains("\n"+opening, "\n- "):
		return kind{}
	case strings.Contains(opening, "topology:") && (strings.Contains(opening, "endpoints:") || strings.Contains(opening, "kind:")):
		return kind{"YAML, like a containerlab lab", "write it as DOT with containerlab graph --dot, or " + listLinks}
	case strings.Contains("\n"+opening, "\nnetwork:"):
		return kind{"YAML, like a NetGraph scenario", "have its tool expand it and export node-link JSON, or " + listLinks}
	}
	return kind{"YAML", "if it has lists of nodes and links, convert it with yq -o json; else " + listLinks}
}

func startsWithKey(line string) bool {
	key, value, found := strings.Cut(line, ":")
	return found && key != "" && !strings.ContainsAny(key, ",;\t") && (value == "" || value[0] == ' ')
}
