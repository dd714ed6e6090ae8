package tables

import (
	"iter"
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/build"
	"github.com/backhoe/backhoe/netfile/internal/input"
	"github.com/backhoe/backhoe/netfile/internal/record"
	"github.com/backhoe/backhoe/netfile/internal/vocab"
)

// contentLines yields the lines that are neither blank nor comments.
func contentLines(src *input.Source) iter.Seq2[input.Place, string] {
	return func(yield func(input.Place, string) bool) {
		number := 0
		for line := range strings.Lines(src.Text) {
			number++
			line = strings.TrimSpace(line)
			if line != "" && line[0] != '#' && line[0] != '%' && !yield(src.At(number), line) {
				return
			}
		}
	}
}

// pythonEdge is a line of NetworkX's write_edgelist: two ends, which may be tuples, and a dictionary or a weight.
type pythonEdge struct{ source, target, data string }

func splitPythonEdge(line string) (edge pythonEdge, valid bool) {
	const dividers = " \t,;"
	if opened := strings.IndexByte(line, '{'); opened > 0 && strings.HasSuffix(line, "}") {
		dividedBy := line[opened-1 : opened]
		if !strings.Contains(dividers, dividedBy) {
			return edge, false
		}
		edge.data = line[opened:]
		edge.source, line = cutOutside(strings.TrimSpace(line[:opened-1]), dividedBy)
		edge.target, line = cutOutside(line, dividedBy)
		return edge, edge.source != "" && edge.target != "" && line == ""
	}
	edge.source, line = cutOutside(line, " \t")
	edge.target, edge.data = cutOutside(line, " \t")
	return edge, edge.target != "" && (edge.data == "" || isTableNumber(edge.data))
}

// cutOutside splits text at the first of the marks that is in no brackets or quotes.
func cutOutside(text, marks string) (before, after string) {
	depth := 0
	var quote byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case (c == '\'' || c == '"') && (i == 0 || strings.IndexByte(" ([{", text[i-1]) >= 0):
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case depth == 0 && strings.IndexByte(marks, c) >= 0:
			return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:])
		}
	}
	return strings.TrimSpace(text), ""
}

// hasPythonEdges reports a list that has more than plain names and weights.
func hasPythonEdges(src *input.Source) bool {
	for _, line := range contentLines(src) {
		edge, valid := splitPythonEdge(line)
		isTuple := func(end string) bool { return strings.HasPrefix(end, "(") && strings.Contains(end, ", ") }
		switch {
		case !valid: // as with a space in a name, which the reader explains
			return strings.Contains(line, " {'") && strings.HasSuffix(line, "}") && !strings.ContainsAny(line[:strings.IndexByte(line, '{')], cellSeparators)
		case isTuple(edge.source) && isTuple(edge.target):
			return true
		case !strings.HasPrefix(edge.data, "{'") && edge.data != "{}":
			return false
		case strings.HasSuffix(withoutDictionary(line), "}"), isTuple(edge.source), isTuple(edge.target):
			return true
		}
	}
	return false
}

func readPythonEdges(src *input.Source, b *build.Builder) error {
	var r record.Record
	cursor := src.Start()
	b.ReserveLinks(strings.Count(src.Text, "\n"))
	for at, line := range contentLines(src) {
		edge, valid := splitPythonEdge(line)
		if !valid {
			return at.Errorf("%.40q is not two ends and their data; write it like a b {'cost': 3}, or use GraphML for names with spaces", line)
		}
		r.Reset(at)
		r.AddKnown(vocab.Source[0], edge.source)
		r.AddKnown(vocab.Target[0], edge.target)
		if members, isDictionary := strings.CutPrefix(edge.data, "{"); isDictionary {
			addDictionary(&r, strings.TrimSuffix(members, "}"))
		} else if edge.data != "" {
			r.AddKnown(vocab.Cost[0], edge.data)
		}
		if err := b.AddLink(&r); err != nil {
			return err
		}
		if err := cursor.Step(); err != nil {
			return err
		}
	}
	return nil
}

func addDictionary(r *record.Record, members string) {
	for members != "" && r.Err == nil {
		var member string
		member, members = cutOutside(members, ",")
		key, value := cutOutside(member, ":")
		name := vocab.NameField(pythonScalar(key))
		if name.Key == vocab.Source[0] || name.Key == vocab.Target[0] {
			name = vocab.NameField("data_" + name.Name)
		}
		switch {
		case value == "":
			r.Failf(r.At.Line, "%.40q is not a name and a value; write it like 'cost': 3", member)
		case len(value) < 2 || !strings.ContainsAny(value[:1], "[({"):
			r.Add(name, pythonScalar(value), record.Scalar, r.At.Line)
		case value[0] == '{' && strings.Contains(value, ":"):
			r.Add(name, "", record.Nested, r.At.Line)
		default:
			for items := value[1 : len(value)-1]; items != ""; {
				var item string
				item, items = cutOutside(items, ",")
				r.Add(name, pythonScalar(item), record.ListItem, r.At.Line)
			}
		}
	}
}

var pythonEscapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)

// pythonScalar undoes repr, which for NumPy's numbers is like np.float64(2.5).
func pythonScalar(text string) string {
	if strings.HasPrefix(text, "np.") {
		if _, inside, found := strings.Cut(text, "("); found {
			text = strings.TrimSuffix(inside, ")")
		}
	}
	switch last := len(text) - 1; {
	case text == "None" || text == "nan":
		return ""
	case last > 0 && text[0] == text[last] && (text[0] == '\'' || text[0] == '"'):
		return pythonEscapes.Replace(text[1:last])
	}
	return text
}
