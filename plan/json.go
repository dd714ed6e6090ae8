package plan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// Write writes the plan as indented JSON.
func (p *Plan) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(p)
}

// Parse reads a plan that Write wrote in this or an earlier release, or one written by hand,
// which may leave the format out. An unknown field is an error: a misspelt parameter would
// otherwise change what the plan claims.
func Parse(data []byte) (*Plan, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var version struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(data, &version); err != nil {
		return nil, explain(data, err)
	}
	if version.Format < 0 || version.Format > Format {
		return nil, fmt.Errorf("the plan has format %d and this release reads up to %d; use a newer release", version.Format, Format)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	parsed := new(Plan)
	if err := decoder.Decode(parsed); err != nil {
		return nil, explain(data, err)
	}
	if parsed.Problem == "" {
		return nil, errors.New(`not a plan: it has no "problem"`)
	}
	parsed.Format = Format
	return parsed, nil
}

func explain(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		remedy := "see the plan's fields in docs/plan.md"
		if mismatch.Type.Kind() == reflect.String {
			remedy = "put it in quotes"
		}
		field := mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:]
		return fmt.Errorf("line %d: %q cannot hold a JSON %s; %s", line(mismatch.Offset), field, mismatch.Value, remedy)
	}
	return fmt.Errorf("not a plan: %w", err)
}
