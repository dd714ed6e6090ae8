package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
	"github.com/backhoe/backhoe/verify"
)

// solving is the flags and the steps that every solving command shares.
type solving struct {
	input
	limits    plan.Limits
	timeLimit timeLimit
	method    string
	asJSON    bool
	quiet     bool
	outputs   []string
	lpPath    string

	afterReading func(*netfile.File) error // optional; takes defaults from the file
}

// question is what a solving command adds.
type question struct {
	problem plan.Problem
	solve   func(context.Context, *network.Network, plan.Limits) (*plan.Plan, error)
	writeLP func(context.Context, io.Writer, *network.Network) error
}

// newQuestion wraps a solver's package. limits points into options, which are read at each call.
func newQuestion[Options interface{ Validate() error }](
	problem plan.Problem, options *Options, limits *plan.Limits,
	solve func(context.Context, *network.Network, Options) (*plan.Plan, error),
	writeLP func(context.Context, io.Writer, *network.Network, Options) error,
) question {
	return question{
		problem: problem,
		solve: func(ctx context.Context, net *network.Network, given plan.Limits) (*plan.Plan, error) {
			*limits = given
			return solve(ctx, net, *options)
		},
		writeLP: func(ctx context.Context, w io.Writer, net *network.Network) error {
			return writeLP(ctx, w, net, *options)
		},
	}
}

func (s *solving) addFlags(command *cobra.Command, methods ...string) {
	s.input.addFlags(command)
	flags := command.Flags()
	addChoice(command, &s.method, "method", "the algorithm", methods...)
	s.timeLimit.addFlag(command, "stop after this long, reading included, with the best answer and its bound")
	flags.Var((*fraction)(&s.limits.Gap), "gap", "accept an answer this close to its bound, such as 0.05 or 5%")
	flags.IntVar(&s.limits.Threads, "threads", 0, "use up to `N` threads (default: every core)")
	flags.Uint64Var(&s.limits.Seed, "seed", 0, "seed the local search with `N`")
	flags.BoolVar(&s.asJSON, "json", false, "print the plan as JSON instead of the summary")
	flags.StringArrayVarP(&s.outputs, "output", "o", nil, "also write this `FILE`: .json (the plan), .html, .svg, .geojson or .csv; may be repeated")
	flags.StringVar(&s.lpPath, "export-lp", "", "also write the textbook integer program to this `FILE`, for a MIP solver")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no progress, notes or warnings on standard error")
}

// answer reads the network, solves the question, checks the plan, and prints and writes it.
func (s *solving) answer(command *cobra.Command, path string, q question) (*plan.Plan, error) {
	if err := s.checkFiles(path); err != nil {
		return nil, err
	}
	start := time.Now()
	ctx, cancel := context.WithTimeout(command.Context(), time.Duration(s.timeLimit))
	defer cancel()
	file, err := s.read(ctx, path)
	if err == nil {
		err = checkOutputs(s.allOutputs(), file.Paths)
	}
	if err == nil && s.afterReading != nil {
		err = s.afterReading(file)
	}
	var result *plan.Plan
	if err == nil {
		if !s.quiet {
			warn(command, file.Warnings)
		}
		if !s.quiet && q.problem != plan.Rings {
			warn(command, slices.Concat(doubtDirections(file.Network), doubtSpelling(file.Network)))
		}
		result, err = s.solve(ctx, command, file.Network, q)
	}
	if outOfTime(err) && s.asJSON {
		unknown := &plan.Plan{Format: plan.Format, Problem: q.problem, Status: plan.Unknown, Method: s.method, Seconds: option.SecondsSince(start)}
		err = errors.Join(err, unknown.Write(command.OutOrStdout()))
	}
	if err != nil {
		return nil, err
	}
	result.Seconds = option.SecondsSince(start)
	s.record(&result.Parameters)
	err = errors.Join(s.print(command, file, result), writeOutputs(s.outputs, file.Network, result))
	if err == nil && result.Status == plan.Infeasible {
		err = &exitError{status: exitNo}
	}
	return result, err
}

func (s *solving) checkFiles(path string) error {
	if err := checkEndings(s.outputs, append([]string{".json"}, drawnEndings...)); err != nil {
		return err
	}
	return checkOutputs(s.allOutputs(), s.paths(path))
}

func (s *solving) allOutputs() []string {
	if s.lpPath == "" {
		return s.outputs
	}
	return append(slices.Clip(s.outputs), s.lpPath)
}

func (s *solving) solve(ctx context.Context, command *cobra.Command, net *network.Network, q question) (*plan.Plan, error) {
	if s.lpPath != "" {
		if err := atomicfile.Write(s.lpPath, func(w io.Writer) error { return q.writeLP(ctx, w, net) }); err != nil {
			return nil, err
		}
	}
	limits := s.limits
	if terminal := asTerminal(command.ErrOrStderr()); terminal != nil && !s.quiet {
		line := startProgressLine(terminal)
		limits.Progress = line.update
		defer line.stop()
	}
	result, err := q.solve(ctx, net, limits)
	if err != nil {
		return nil, err
	}
	return result, selfCheck(ctx, net, *result)
}

// selfCheck keeps a wrong plan from ever being shown. It skips the detail, which can be long,
// and gives way if it would delay the answer by more than a second.
func selfCheck(ctx context.Context, net *network.Network, result plan.Plan) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	result.Assessment = nil
	verdict, err := verify.Check(ctx, net, &result, verify.PlanOnly)
	if outOfTime(err) {
		return nil
	}
	if err == nil && !verdict.Holds {
		return fmt.Errorf("the plan failed its own check (%s); this is a bug in Backhoe, please report it with the input", verdict.Reason)
	}
	return err
}

func (s *solving) print(command *cobra.Command, file *netfile.File, result *plan.Plan) error {
	if !s.asJSON {
		text, _ := summarise(file.Network, result)
		return text.print(command.OutOrStdout())
	}
	if !s.quiet {
		_, notes := asAsked(file.Network, result)
		for _, note := range notes {
			command.PrintErrln("note:", note)
		}
	}
	return result.Write(command.OutOrStdout())
}

var describers = map[plan.Problem]func(*page, *network.Network, *plan.Plan){
	plan.Assess: describeAssessment, plan.Design: describeDesign, plan.Protect: describeProtection, plan.Routes: describeRoutes, plan.Rings: describeRings,
}

// summarise also returns the network that the plan is about.
func summarise(net *network.Network, result *plan.Plan) (*page, *network.Network) {
	net, notes := asAsked(net, result)
	text := new(page)
	text.line(headline(net))
	for _, note := range notes {
		text.line(note)
	}
	describers[result.Problem](text, net, result)
	return text, net
}
