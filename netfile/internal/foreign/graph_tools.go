package foreign

import (
	"path/filepath"
	"strings"
)

// identifyAdjacency knows lists of each node's neighbours, whose lines would pass for edges.
func identifyAdjacency(path, opening string) kind {
	if strings.EqualFold(filepath.Ext(path), ".lgl") && strings.HasPrefix(opening, "#") {
		return kind{"an LGL adjacency list", "have igraph write it as GraphML"}
	}
	stamped := false // NetworkX dates only its adjacency lists
	for line := range strings.Lines(opening) {
		if strings.HasPrefix(line, "#") {
			stamped = stamped || strings.HasPrefix(line, "# GMT ")
			continue
		}
		if !stamped {
			break
		}
		// Where each node has one neighbour, the two kinds of list agree.
		words := strings.Fields(line)
		if len(words) == 1 || len(words) > 2 || strings.Contains(line, "{") {
			return kind{"an adjacency list of NetworkX", useNetworkX}
		}
	}
	return kind{}
}
