package netfile

import "strings"

// names are the keys that one field of the model goes by, the preferred one first.
type names []string

var (
	idNames     = names{"id"}
	sourceNames = names{"source"}
	targetNames = names{"target"}

	labelNames     = names{"name", "label"}
	terminalNames  = names{"terminal"}
	longitudeNames = names{"lon", "longitude", "lng", "long"}
	latitudeNames  = names{"lat", "latitude"}
	xNames         = names{"x"}
	yNames         = names{"y"}
	pairNames      = names{"pos"}

	costNames       = names{"cost", "weight"}
	lengthNames     = names{"length", "dist"}
	capacityNames   = names{"capacity"}
	vulnerableNames = names{"vulnerable"}
	existingNames   = names{"existing"}
	groupNames      = names{"groups"}
	maxPathsNames   = names{"max_paths"}
	routeNames      = names{"route"}
	reverseIDNames  = names{"reverse_id"}

	demandNames = names{"demand"}

	directedNames = names{"directed"}
)

// fieldName is a name as the file spells it, with the key that it is matched by.
type fieldName struct{ name, key string }

func nameField(name string) fieldName {
	name = strings.TrimSpace(name)
	return fieldName{name, strings.ToLower(name)}
}
