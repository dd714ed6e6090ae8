package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/batch"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

const (
	mostFailuresShown = 10
	logEvery          = 30 * time.Second // where there is no terminal, as under a scheduler
)

// batchLog is what a study shows on standard error while it runs.
type batchLog struct {
	out      io.Writer
	progress *progressLine // nil without a terminal
	said     sync.Map      // of texts

	start, logged time.Time // used by report alone
}

func startBatchLog(out io.Writer, quiet bool) *batchLog {
	if quiet {
		out = io.Discard
	}
	log := &batchLog{out: out}
	if terminal := asTerminal(out); terminal != nil {
		log.progress = startProgressLine(terminal, "reading")
	}
	return log
}

func (l *batchLog) stop() {
	if l.progress != nil {
		l.progress.stop()
	}
}

func (l *batchLog) print(text string) {
	if l.progress != nil {
		l.progress.printAbove(plain(text))
	} else {
		fmt.Fprintln(l.out, plain(text))
	}
}

// warn says each thing once, however many jobs it is true of.
func (l *batchLog) warn(text string) {
	if l.isNew(text) {
		l.print("warning: " + text)
	}
}

func (l *batchLog) isNew(text string) bool {
	_, said := l.said.LoadOrStore(text, struct{}{})
	return !said
}

// noteOf says how a question's network differs from its file.
func (l *batchLog) noteOf(j *job, net *network.Network, p *plan.Plan) {
	if !l.isNew(fmt.Sprintln(j.Network, j.problem, j.Options)) {
		return
	}
	_, notes := asAsked(net, p)
	for _, note := range notes {
		if note = fmt.Sprintf("note: %s, %s: %s", j.Network, j.problem, note); l.isNew(note) {
			l.print(note)
		}
	}
}

func (l *batchLog) warnOf(path string, file *netfile.File) {
	for _, warning := range file.Warnings {
		l.warn(warning)
	}
	for _, doubt := range doubtsBeforeSolving(file.Network) {
		l.warn(path + ": " + doubt)
	}
}

func (l *batchLog) report(tally batch.Tally, saved *plan.Plan) {
	switch failed := tally.ByStatus[plan.Error]; {
	case saved == nil:
		l.start, l.logged = time.Now(), time.Now()
	case saved.Status == plan.Error && failed <= mostFailuresShown && l.isNew(saved.Reason):
		l.print(fmt.Sprintf("warning: job %d: %s", saved.Job.Number, saved.Reason))
	}
	if l.progress != nil {
		l.progress.show(bar(tally.Done, tally.Jobs) + "  " + standing(tally, time.Since(l.start)))
	} else if time.Since(l.logged) > logEvery {
		l.logged = time.Now()
		l.print(standing(tally, time.Since(l.start)))
	}
}

func bar(done, all int) string {
	const length = 20
	filled := length * done / max(all, 1)
	return "[" + strings.Repeat("#", filled) + strings.Repeat("-", length-filled) + "]"
}

func standing(tally batch.Tally, elapsed time.Duration) string {
	text := number(tally.Done) + " of " + counted(tally.Jobs, "job")
	if failed := tally.ByStatus[plan.Error]; failed > 0 {
		text += ", " + number(failed) + " failed"
	}
	if now := tally.Done - tally.Resumed; now > 0 && elapsed > time.Second {
		left := elapsed.Seconds() * float64(tally.Jobs-tally.Done) / float64(now)
		text += fmt.Sprintf(", about %v left", time.Duration(min(left+1, 1e9))*time.Second)
	}
	return text
}

func describeTally(tally batch.Tally, shard *batch.Shard, outputs []string) *page {
	text, jobs := new(page), counted(tally.Jobs, "job")
	if shard.String() != "" {
		jobs += " in shard " + shard.String()
	}
	if tally.Resumed > 0 {
		jobs += fmt.Sprintf(", %s done earlier", number(tally.Resumed))
	}
	text.line(jobs)
	var rows [][]string
	for _, kind := range []struct {
		status  plan.Status
		meaning string
	}{
		{plan.Optimal, "proved"}, {plan.Feasible, "a plan and a bound"}, {plan.Infeasible, "proved impossible"},
		{plan.Unknown, "no answer in time"}, {plan.Error, "failed"},
	} {
		if count := tally.ByStatus[kind.status]; count > 0 {
			rows = append(rows, []string{number(count), string(kind.status), kind.meaning})
		}
	}
	text.table("rll", rows)
	text.linef("Results: %s.", strings.Join(outputs, ", "))
	return text
}
