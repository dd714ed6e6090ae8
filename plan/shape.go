package plan

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/backhoe/backhoe/internal/words"
	"github.com/backhoe/backhoe/network"
)

const whiteSpace = " \t\r\n"

// shapeCheck compares valid JSON with a Go type. Unlike encoding/json it finds repeated keys, and
// knows the line of every fault.
type shapeCheck struct {
	data []byte
	at   int
}

func skipSpace(data []byte, at int) int {
	for at < len(data) && data[at] <= ' ' && strings.IndexByte(whiteSpace, data[at]) >= 0 {
		at++
	}
	return at
}

// next moves past white space and separators, and returns the byte that follows.
func (s *shapeCheck) next() byte {
	for s.data[s.at] <= ' ' || s.data[s.at] == ',' || s.data[s.at] == ':' {
		s.at++
	}
	return s.data[s.at]
}

// quoted moves past a string, and returns it with its quotes.
func (s *shapeCheck) quoted() []byte {
	start := s.at
	for s.at++; s.data[s.at] != '"'; s.at++ {
		if s.data[s.at] == '\\' {
			s.at++
		}
	}
	s.at++
	return s.data[start:s.at]
}

// word moves past a number, true, false or null, and returns it.
func (s *shapeCheck) word() []byte {
	start := s.at
	for s.at < len(s.data) && s.data[s.at] > ' ' && strings.IndexByte(",]}", s.data[s.at]) < 0 {
		s.at++
	}
	return s.data[start:s.at]
}

// value checks the next value, which belongs to the field of this name.
func (s *shapeCheck) value(t reflect.Type, name string) error {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	found := jsonKind(s.next())
	if t == reflect.TypeFor[Distance]() && found != "null" {
		return s.distance(found, name)
	}
	wanted, remedy := wantedKind(t)
	switch {
	case found != wanted && name == "":
		return faultAt(s.data, s.at, `not a plan: it is a JSON %s; give one plan, which starts with "{"`, found)
	case found != wanted && found != "null":
		return faultAt(s.data, s.at, "%q cannot hold a JSON %s; %s", name, found, remedy)
	case found == "object":
		return s.object(t, name)
	case found == "array":
		return s.array(t, name)
	case found == "number":
		return s.number(t, name)
	case found == "string":
		s.quoted()
	default:
		s.word()
	}
	return nil
}

func jsonKind(first byte) string {
	switch first {
	case '{':
		return "object"
	case '[':
		return "array"
	case '"':
		return "string"
	case 't', 'f':
		return "boolean"
	case 'n':
		return "null"
	}
	return "number"
}

func wantedKind(t reflect.Type) (kind, remedy string) {
	switch {
	case t.Kind() == reflect.String:
		return "string", "put it in quotes"
	case t.Kind() == reflect.Bool:
		return "boolean", "write true or false, without quotes"
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return "array", "write a list in [ ]"
	case t.Kind() == reflect.Map || t.Kind() == reflect.Struct && t != reflect.TypeFor[network.Amount]():
		return "object", "write its fields in { }"
	}
	return "number", "write it as a plain number"
}

func (s *shapeCheck) number(t reflect.Type, name string) error {
	text := string(s.word())
	var err error
	remedy := "write a number of up to 18 digits"
	switch t.Kind() {
	case reflect.Struct:
		_, err = network.ParseAmount(text)
	case reflect.Float64:
		_, err = strconv.ParseFloat(text, 64)
	default:
		_, err = strconv.Atoi(text)
		remedy = "write a whole number of up to 18 digits"
	}
	if err != nil {
		return faultAt(s.data, s.at, "%q cannot be %.40s; %s", name, text, remedy)
	}
	return nil
}

// distance checks a Distance, which is a string or a number.
func (s *shapeCheck) distance(found, name string) error {
	var text []byte
	switch found {
	case "string":
		text = s.quoted()
	case "number":
		text = s.word()
	default:
		return faultAt(s.data, s.at, `%q cannot hold a JSON %s; write a distance such as "25m", or on a plane a bare number`, name, found)
	}
	if err := new(Distance).UnmarshalJSON(text); err != nil {
		return faultAt(s.data, s.at, "%q: %w", name, err)
	}
	return nil
}

func (s *shapeCheck) array(t reflect.Type, name string) error {
	s.at++
	for s.next() != ']' {
		if err := s.value(t.Elem(), name); err != nil {
			return err
		}
	}
	s.at++
	return nil
}

func (s *shapeCheck) object(t reflect.Type, name string) error {
	seen := map[string]bool{}
	s.at++
	for s.next() != '}' {
		key, held, err := s.key(t)
		if err != nil {
			return err
		}
		if seen[key] {
			return faultAt(s.data, s.at, "%q is given twice; delete one", key)
		}
		seen[key] = true
		if t.Kind() == reflect.Struct {
			name = key
		}
		if err := s.value(held, name); err != nil {
			return err
		}
	}
	s.at++
	return nil
}

// key reads a key of a map or a struct. As in encoding/json, the case of a field's name is free.
func (s *shapeCheck) key(t reflect.Type) (key string, held reflect.Type, err error) {
	raw := s.quoted()
	key = string(raw[1 : len(raw)-1])
	if bytes.IndexByte(raw, '\\') >= 0 {
		var unescaped string
		if err := json.Unmarshal(raw, &unescaped); err != nil {
			return "", nil, err
		}
		key = unescaped
	}
	if t.Kind() == reflect.Map {
		return key, t.Elem(), nil
	}
	fields := fieldsOf(t)
	for _, field := range fields {
		if strings.EqualFold(field.name, key) {
			return field.name, field.held, nil
		}
	}
	if t != reflect.TypeFor[Parameters]() && slices.ContainsFunc(fieldsOf(reflect.TypeFor[Parameters]()), func(f jsonField) bool { return f.name == key }) {
		return "", nil, faultAt(s.data, s.at, `unknown field %q; move it into "parameters"`, key)
	}
	var names []string
	for _, field := range fields {
		names = append(names, field.name)
	}
	return "", nil, faultAt(s.data, s.at, "unknown field %.40q; the nearest is %q: correct it or delete it", key, words.Nearest(key, names)[0])
}

type jsonField struct {
	name string
	held reflect.Type
}

var fieldsByType sync.Map // reflect.Type to []jsonField

func fieldsOf(t reflect.Type) []jsonField {
	if known, ok := fieldsByType.Load(t); ok {
		return known.([]jsonField)
	}
	var fields []jsonField
	for _, field := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name != "" {
			fields = append(fields, jsonField{name, field.Type})
		}
	}
	fieldsByType.Store(t, fields)
	return fields
}
