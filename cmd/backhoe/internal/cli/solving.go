package cli

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// solving is the flags and the steps of a command that answers one question.
type solving struct {
	asking
	pose    poser
	asJSON  bool
	quiet   bool
	outputs []string
	lpPath  string
}

// newSolving completes a command that has nothing to add to the common steps.
func newSolving(command *cobra.Command, addFlags func(*cobra.Command, *asking) poser) *cobra.Command {
	s := new(solving)
	s.addFlags(command, addFlags)
	command.RunE = func(command *cobra.Command, args []string) error {
		q, err := s.pose()
		if err == nil {
			_, err = s.answer(command, args[0], q)
		}
		return err
	}
	return command
}

func (s *solving) addFlags(command *cobra.Command, addQuestionFlags func(*cobra.Command, *asking) poser) {
	command.Args, s.pose = files("NETWORK"), addQuestionFlags(command, &s.asking)
	flags := command.Flags()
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
	if err == nil && q.fit != nil {
		err = q.fit(file)
	}
	var result *plan.Plan
	if err == nil {
		if !s.quiet {
			warn(command, file.Warnings)
		}
		if !s.quiet && q.problem != plan.Rings {
			warn(command, doubtsBeforeSolving(file.Network))
		}
		result, err = s.solve(ctx, command, file.Network, q)
	}
	if outOfTime(err) && s.asJSON {
		unknown := s.noPlan(q.problem, plan.Unknown)
		unknown.Seconds = option.SecondsSince(start)
		err = errors.Join(err, unknown.Write(command.OutOrStdout()))
	}
	if err != nil {
		return nil, err
	}
	result.Seconds = option.SecondsSince(start)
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
		line := startProgressLine(terminal, "no plan yet")
		limits.Progress = line.update
		defer line.stop()
	}
	return s.checkedPlan(ctx, net, q, limits)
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
