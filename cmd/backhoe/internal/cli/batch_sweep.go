package cli

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sort"

	"github.com/spf13/cobra"

	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// sweep is a study that asks one question of many pairs of nodes. Its jobs are made when needed.
type sweep struct {
	common  job
	poseFor endsPoser
	net     *network.Network
	demands []int // positions of those that have a job; nil for all pairs
	digest  string
}

func newSweep(problem plan.Problem, short string, addFlags func(*cobra.Command, *asking) endsPoser) *cobra.Command {
	var (
		b                    batching
		s                    = sweep{common: job{asking: new(asking), problem: problem}}
		allPairs, allDemands bool
	)
	command := &cobra.Command{
		Use:     string(problem) + " NETWORK --all-pairs|--all-demands -o RESULTS.jsonl",
		Short:   short,
		Long:    fmt.Sprintf(`Ask "backhoe %s" of all pairs of nodes, or of the ends of each demand, on all cores.`, problem) + batchHelp,
		Example: fmt.Sprintf("  backhoe batch %s links.csv --demands demands.csv --all-demands -o results.jsonl -o summary.csv", problem),
		Args:    files("NETWORK"),
		RunE: func(command *cobra.Command, args []string) error {
			if allPairs == allDemands {
				return usageErrorf("give either --all-pairs or --all-demands")
			}
			if allPairs && s.common.Demands != "" {
				return usageErrorf("--demands has no effect with --all-pairs; leave it out, or use --all-demands")
			}
			if _, err := s.poseFor("one end", "the other"); err != nil {
				return err
			}
			s.common.Options, s.common.identity = givenOptions(command.Flags())
			return b.run(command, s.common.limits, func(ctx context.Context, log *batchLog) (study, error) {
				if err := s.read(ctx, args[0], allDemands, log); err != nil {
					return nil, err
				}
				return &s, s.checkOptions(ctx)
			})
		},
	}
	command.Flags().BoolVar(&allPairs, "all-pairs", false, "make a job of each pair of nodes, and of both directions if the network is directed")
	command.Flags().BoolVar(&allDemands, "all-demands", false, "make a job of each demand between two nodes")
	s.poseFor = addFlags(command, s.common.asking)
	command.Flag("time-limit").Usage = batchTimeUsage
	if strict := command.Flag("strict"); strict != nil {
		strict.Usage = "share nothing, or name the bottleneck"
	}
	b.addFlags(command)
	return command
}

func (s *sweep) read(ctx context.Context, path string, allDemands bool, log *batchLog) error {
	s.common.Network, s.common.source = path, &source{input: s.common.input, path: path, log: log, waiting: 1}
	file, digest, err := s.common.source.load(ctx)
	if err != nil {
		return err
	}
	if s.net, s.digest = file.Network, digest; !allDemands {
		return nil
	}
	for i, demand := range s.net.Demands {
		if demand.Source != demand.Target {
			s.demands = append(s.demands, i)
		}
	}
	if s.demands == nil {
		return fmt.Errorf("%s has no demands between two nodes; add --demands, or use --all-pairs", path)
	}
	return nil
}

// checkOptions finds what would fail every job, by giving the first no time. A named method may
// suit some pairs and not others, so its faults are left to the jobs.
func (s *sweep) checkOptions(ctx context.Context) error {
	if s.Jobs() == 0 || s.common.method != "auto" {
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	j, _, _ := s.job(1)
	q, err := j.pose()
	if err == nil {
		_, err = q.solve(ctx, s.net, plan.Limits{Threads: 1})
	}
	if outOfTime(err) {
		return nil
	}
	return err
}

func (s *sweep) Jobs() int {
	switch nodes := len(s.net.Nodes); {
	case s.demands != nil:
		return len(s.demands)
	case s.net.Directed:
		return nodes * (nodes - 1)
	default:
		return nodes * (nodes - 1) / 2
	}
}

// pairAt counts pairs by their first node, then their second.
func pairAt(index, nodes int, directed bool) (from, to int) {
	if directed {
		if from, to = index/(nodes-1), index%(nodes-1); to >= from {
			to++
		}
		return from, to
	}
	before := func(from int) int { return from * (2*nodes - from - 1) / 2 }
	from = sort.Search(nodes, func(from int) bool { return before(from+1) > index })
	return from, from + 1 + index - before(from)
}

func (s *sweep) job(number int) (j job, from, to string) {
	j = s.common
	var source, target int
	if s.demands == nil {
		source, target = pairAt(number-1, len(s.net.Nodes), s.net.Directed)
	} else {
		at := s.demands[number-1]
		demand := s.net.Demands[at]
		source, target = demand.Source, demand.Target
		j.Demand = &plan.Demand{Index: at + 1, Source: s.net.Nodes[source].ID, Target: s.net.Nodes[target].ID, Amount: demand.Amount}
	}
	from, to = s.net.Nodes[source].ID, s.net.Nodes[target].ID
	j.Number, j.Name = number, s.net.Nodes[source].Label()+" – "+s.net.Nodes[target].Label()
	j.identity = append(slices.Clip(j.identity), "from="+from, "to="+to)
	j.pose = func() (question, error) { return s.poseFor(from, to) }
	return j, from, to
}

// Expect has nothing to do: the one network is kept throughout.
func (*sweep) Expect(iter.Seq[int]) {}

func (s *sweep) Fingerprint(_ context.Context, number int) (string, error) {
	j, _, _ := s.job(number)
	return j.fingerprint(s.digest), nil
}

func (*sweep) Threads(int) int { return 1 }

func (s *sweep) Answer(ctx context.Context, number, threads int) *plan.Plan {
	j, from, to := s.job(number)
	result := j.answer(ctx, threads)
	result.Parameters.From, result.Parameters.To = from, to // also where there is no answer
	return result
}

func (s *sweep) inputs() []string { return s.common.source.named() }
