package cli

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/internal/option"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/plan"
)

// job is one question of a study.
type job struct {
	plan.Job
	*asking
	problem  plan.Problem
	pose     poser
	identity []string // what, beside the files, makes it this question
	source   *source
}

// Flags that change how a study is run, and not what it asks.
var runningFlags = []string{"output", "shard", "retry", "quiet", "threads", "time-limit"}

// givenOptions returns the flags that say what is asked: for people to read, and in a form for
// fingerprints that does not depend on their order or on where the files are.
func givenOptions(flags *pflag.FlagSet) (text string, identity []string) {
	var words []string
	flags.Visit(func(flag *pflag.Flag) {
		if slices.Contains(runningFlags, flag.Name) {
			return
		}
		value := flag.Value.String()
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			value = strings.Join(list.GetSlice(), ",")
		}
		switch {
		case value == flag.NoOptDefVal:
			words = append(words, flag.Name)
		case strings.Contains(value, " "):
			words = append(words, flag.Name+`="`+value+`"`)
		default:
			words = append(words, flag.Name+"="+value)
		}
		switch {
		case flag.Name == "demands" || flag.Name == "nodes":
			identity = append(identity, flag.Name)
		case value != flag.DefValue || flag.Name == "max-nodes" || flag.Name == "max-rings": // whose 0 overrules the file
			identity = append(identity, flag.Name+"="+value)
		}
	})
	slices.Sort(identity)
	return strings.Join(words, " "), identity
}

// fingerprint must stay as it is: results of earlier releases are resumed by it.
func (j *job) fingerprint(filesDigest string) string {
	sum := sha256.New()
	for _, part := range append([]string{string(j.problem), filesDigest}, j.identity...) {
		fmt.Fprint(sum, strconv.Itoa(len(part)), ":", part)
	}
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

// answer records what goes wrong in the plan, so that the study goes on.
func (j *job) answer(ctx context.Context, threads int) *plan.Plan {
	file, digest, unreadable := j.source.load(ctx)
	start := time.Now()
	result, err := j.solve(ctx, file, unreadable, threads)
	switch {
	case outOfTime(err):
		result = j.noPlan(j.problem, plan.Unknown)
	case err != nil:
		result = j.noPlan(j.problem, plan.Error)
		result.Reason = withStatus(err).Error()
	default:
		j.source.log.noteOf(j, file.Network, result)
	}
	label := j.Job
	label.Fingerprint = j.fingerprint(digest)
	result.Job, result.Seconds = &label, option.SecondsSince(start)
	return result
}

func (j *job) solve(ctx context.Context, file *netfile.File, unreadable error, threads int) (result *plan.Plan, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v; %s", cause, reportBug)
		}
	}()
	q, err := j.pose()
	if err == nil {
		err = unreadable
	}
	if err == nil && q.fit != nil {
		err = q.fit(file)
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(j.timeLimit))
	defer cancel()
	limits := j.limits
	limits.Threads = threads
	return j.checkedPlan(ctx, file.Network, q, limits)
}
