package network

import (
	"fmt"
	"slices"
	"strings"
)

// Condition compares a field of a link with a value.
type Condition struct{ field, operator, value string }

// ParseCondition reads text such as "type=seacable" or "length > 100". The operators are =, !=, <,
// <=, > and >=. Fields and text match in any case; numbers are compared as numbers.
func ParseCondition(text string) (Condition, error) {
	at := strings.IndexAny(text, "=!<>")
	for _, operator := range []string{"==", "!=", "<=", ">=", "=", "<", ">"} {
		if at < 0 || !strings.HasPrefix(text[at:], operator) {
			continue
		}
		c := Condition{strings.TrimSpace(text[:at]), operator, strings.TrimSpace(text[at+len(operator):])}
		if _, err := ParseAmount(c.value); err != nil && c.orders() {
			return c, fmt.Errorf("%s compares numbers, and %w", operator, err)
		}
		if c.field != "" && c.value != "" {
			return c, nil
		}
	}
	return Condition{}, fmt.Errorf("%q is not a field, then =, !=, < or >, then a value, as in type=seacable", text)
}

func (c Condition) orders() bool { return strings.ContainsAny(c.operator, "<>") }

// values returns a link's values for the field: none if it lacks it, and several for groups.
func (c Condition) values(link *Link) []string {
	for _, attribute := range link.Attributes {
		if strings.EqualFold(attribute.Name, c.field) {
			return []string{attribute.Value}
		}
	}
	switch field := strings.ToLower(c.field); {
	case field == "id":
		return []string{link.ID}
	case field == "cost":
		return []string{link.Cost.String()}
	case (field == "length" || field == "dist") && link.Length.Set:
		return []string{link.Length.Value.String()}
	case field == "capacity" && link.Capacity.Set:
		return []string{link.Capacity.Value.String()}
	case field == "existing":
		return []string{fmt.Sprint(link.Existing)}
	case field == "groups":
		return link.Groups
	}
	return nil
}

func (c Condition) holds(link *Link) (bool, error) {
	wanted, notNumber := ParseAmount(c.value)
	for _, value := range c.values(link) {
		order := strings.Compare(strings.ToLower(value), strings.ToLower(c.value))
		switch amount, err := ParseAmount(value); {
		case err == nil && notNumber == nil:
			order = amount.Cmp(wanted)
		case c.orders():
			return false, fmt.Errorf("%q of link %q cannot be compared with %s: %w", c.field, link.ID, c.operator, err)
		}
		if strings.Contains(c.operator, []string{"<", "=", ">"}[order+1]) {
			return c.operator != "!=", nil
		}
	}
	return c.operator == "!=", nil
}

// WithVulnerableIf returns the network in which exactly the links that meet the condition are
// vulnerable. A link that lacks the field meets only !=. It is an error if no link has the field, or
// none meets the condition, since a slip of the pen would then make every link safe.
func (n *Network) WithVulnerableIf(c Condition) (*Network, error) {
	marked := *n
	marked.Links = slices.Clone(n.Links)
	var seen []string
	fields, met := []string{"id", "cost", "existing"}, false
	for i := range marked.Links {
		link := &marked.Links[i]
		holds, err := c.holds(link)
		if err != nil {
			return nil, err
		}
		link.Safe, met, seen = !holds, met || holds, append(seen, c.values(link)...)
		for _, attribute := range link.Attributes {
			if len(fields) < 100 && !slices.Contains(fields, attribute.Name) {
				fields = append(fields, attribute.Name)
			}
		}
	}
	switch {
	case len(seen) == 0:
		fields = append(fields, n.optionalFieldsInUse()...)
		return nil, fmt.Errorf("no link has the field %q; nearest: %s", c.field, quoteAll(nearest(c.field, fields)))
	case !met:
		return nil, fmt.Errorf("no link has %q %s %q, so none would be vulnerable; nearest values: %s", c.field, c.operator, c.value, quoteAll(nearest(c.value, seen)))
	}
	return &marked, nil
}

// optionalFieldsInUse returns the model's fields that links may lack, if some link has them.
func (n *Network) optionalFieldsInUse() []string {
	return slices.DeleteFunc([]string{"length", "capacity", "groups"}, func(field string) bool {
		return !slices.ContainsFunc(n.Links, func(link Link) bool { return len(Condition{field: field}.values(&link)) > 0 })
	})
}

// WithSafe returns the network in which the links with these ids are safe too.
func (n *Network) WithSafe(ids []string) (*Network, error) {
	marked, index := *n, NewIndex(n)
	marked.Links = slices.Clone(n.Links)
	for _, id := range ids {
		link, err := index.Link(id)
		if err != nil {
			return nil, err
		}
		marked.Links[link].Safe = true
	}
	return &marked, nil
}
