package esri

import (
	"slices"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// fieldList is what a layer says of its attributes, by their names.
type fieldList struct {
	aliases  map[string]string            // only those that mean something where the name does not
	statuses map[string]map[string]string // the words for each code
	uses     map[string]int               // of each key as a name or an alias; an alias that repeats one is not used
}

// read takes the object "fieldAliases" or the list "fields".
func (l *fieldList) read(s *jsonscan.Scanner) error {
	if s.Peek() == '{' && l.aliases != nil { // the list says all that the object does
		return s.Skip()
	}
	*l = fieldList{map[string]string{}, map[string]map[string]string{}, map[string]int{}}
	if s.Peek() == '{' {
		return s.Object(func(name string) error {
			alias, err := s.Scalar()
			l.addAlias(name, alias)
			return err
		})
	}
	return s.List(func() error {
		name := textOf(s, "name")
		alias := textOf(s, "alias")
		l.addAlias(name, alias)
		if isStatus(name) || isStatus(alias) {
			l.statuses[name] = codedValues(s)
		}
		return s.Skip()
	})
}

// textOf looks ahead for a member's value, which is empty if it is missing or not plain.
func textOf(s *jsonscan.Scanner, name string) (text string) {
	if value, found := s.Member(name); found {
		text, _ = value.Scalar()
	}
	return text
}

func codedValues(field *jsonscan.Scanner) map[string]string {
	words := map[string]string{}
	domain, hasDomain := field.Member("domain")
	values, hasValues := domain.Member("codedValues")
	if hasDomain && hasValues {
		_ = values.List(func() error { // whoever skips the field reports bad syntax
			words[textOf(&values, "code")] = textOf(&values, "name")
			return values.Skip()
		})
	}
	return words
}

func (l *fieldList) addAlias(name, alias string) {
	l.uses[vocab.NameField(name).Key]++
	if hasMeaning(alias) && !hasMeaning(name) {
		l.aliases[name] = alias
		l.uses[vocab.NameField(alias).Key]++
	}
}

func isStatus(name string) bool { return strings.Contains(strings.ToLower(name), "status") }

func hasMeaning(name string) bool {
	header := vocab.SplitHeader(name)
	claims := func(column *vocab.Column) bool { return column.ClaimBy(header) > vocab.LooseClaim }
	return isStatus(name) || slices.ContainsFunc(vocab.NetworkTable.Fields, claims) || slices.ContainsFunc(vocab.NodeTable.Fields, claims)
}

func (l *fieldList) readAttribute(s *jsonscan.Scanner, r *record.Record, name string) error {
	first := len(r.Fields)
	words := l.statuses[name]
	if alias := l.aliases[name]; alias != "" && l.uses[vocab.NameField(alias).Key] == 1 {
		name = alias
	}
	if err := s.Field(r, vocab.NameField(name)); err != nil {
		return err
	}
	for i := first; i < len(r.Fields); i++ {
		if word := words[r.Fields[i].Value]; word != "" {
			r.Fields[i].Value = word
		}
	}
	return nil
}
