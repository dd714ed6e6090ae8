// Package lpfile writes integer programs in CPLEX LP format, which CBC, HiGHS, GLPK, SCIP, Gurobi
// and CPLEX read.
package lpfile

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/backhoe/backhoe/network"
)

// Goal is the direction of the objective.
type Goal string

// The goals.
const (
	Minimize Goal = "Minimize"
	Maximize Goal = "Maximize"
)

// Relation compares a row with its right-hand side.
type Relation string

// The relations.
const (
	AtMost  Relation = "<="
	AtLeast Relation = ">="
	Equal   Relation = "="
)

// Variable is a model's variable, from 0 up to its limit.
type Variable int32

// Term is a multiple of a variable.
type Term struct {
	Coefficient int64
	Variable    Variable
}

// Model is an integer program with exact coefficients.
type Model struct {
	goal      Goal
	comments  []string
	variables []variable
	rows      []row
	terms     []Term
}

type variable struct {
	name    string
	cost    network.Amount
	limit   int64
	integer bool
}

type row struct {
	end      int // in terms
	relation Relation
	side     int64
}

// CheckSize refuses a model that would fill the memory, and that no solver could take.
func CheckSize(rows int) error {
	const most = 5_000_000
	if rows > most {
		return fmt.Errorf("the integer program would have about %d million rows and the limit is 5 million; export a smaller question", rows/1_000_000)
	}
	return nil
}

// New returns an empty model.
func New(goal Goal) *Model {
	m := &Model{goal: goal}
	m.Continuous("nothing", network.Amount{}, 0)
	m.Row(nil, AtMost, 0)
	return m
}

// nothing is fixed at 0. The format has no empty rows, and some readers take no model without a row.
const nothing Variable = 0

// Comment adds a line to the head of the file. It is the one place for users' text, which cannot
// leave it: other characters than printable ASCII become "?", and a long line is cut.
func (m *Model) Comment(text string) {
	const longest = 200
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, text)
	m.comments = append(m.comments, text[:min(len(text), longest)])
}

// Continuous adds a variable. Its name must be unique, and made of letters, digits and underscores.
func (m *Model) Continuous(name string, cost network.Amount, limit int64) Variable {
	m.variables = append(m.variables, variable{name: name, cost: cost, limit: limit})
	return Variable(len(m.variables) - 1)
}

// Integer is Continuous for a variable that takes whole values.
func (m *Model) Integer(name string, cost network.Amount, limit int64) Variable {
	v := m.Continuous(name, cost, limit)
	m.variables[v].integer = true
	return v
}

// Choice adds a 0/1 variable for the thing at this index, and a comment that gives its id.
func (m *Model) Choice(verb string, index int, id string, cost network.Amount) Variable {
	name := fmt.Sprintf("%s_%d", verb, index+1)
	m.Comment(fmt.Sprintf("%s: %+q", name, id))
	return m.Integer(name, cost, 1)
}

// Row adds a constraint. No variable may appear in it twice.
func (m *Model) Row(terms []Term, relation Relation, side int64) {
	if len(terms) == 0 {
		terms = []Term{{1, nothing}}
	}
	m.terms = append(m.terms, terms...)
	m.rows = append(m.rows, row{len(m.terms), relation, side})
}

// Write writes the model. Lines are kept short, as some readers demand.
func (m *Model) Write(ctx context.Context, w io.Writer) error {
	const termsPerLine = 6
	out := bufio.NewWriter(w)
	for _, comment := range m.comments {
		fmt.Fprintf(out, "\\ %s\n", comment)
	}
	fmt.Fprintf(out, "%s\n objective:\n", m.goal)
	for _, v := range m.variables {
		if v.cost.Sign() >= 0 {
			fmt.Fprint(out, " +")
		}
		fmt.Fprintf(out, " %s %s\n", v.cost, v.name)
	}
	fmt.Fprintln(out, "Subject To")
	start := 0
	for i, r := range m.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		fmt.Fprintf(out, " row_%d:", i+1)
		for j, term := range m.terms[start:r.end] {
			if j > 0 && j%termsPerLine == 0 {
				fmt.Fprint(out, "\n ")
			}
			fmt.Fprintf(out, " %+d %s", term.Coefficient, m.variables[term.Variable].name)
		}
		fmt.Fprintf(out, " %s %d\n", r.relation, r.side)
		start = r.end
	}
	fmt.Fprintln(out, "Bounds")
	for _, v := range m.variables {
		fmt.Fprintf(out, " 0 <= %s <= %d\n", v.name, v.limit)
	}
	fmt.Fprintln(out, "General")
	for _, v := range m.variables {
		if v.integer {
			fmt.Fprintf(out, " %s\n", v.name)
		}
	}
	fmt.Fprintln(out, "End")
	return out.Flush()
}
