package batch

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/backhoe/backhoe/internal/atomicfile"
	"github.com/backhoe/backhoe/internal/charset"
	"github.com/backhoe/backhoe/plan"
)

// lineStart is how every line that is written begins.
const lineStart = `{"format":`

// refusedRepeat ends the reason for which release 1 failed a row with an option given twice.
// That line's fingerprint is of the row as far as it was read.
const refusedRepeat = " is given twice; keep one"

// Results is a file of plans, one a line, which this process alone may write.
// Lines are only ever appended, so a crash can damage the last one and no other.
type Results struct {
	path    string
	file    *os.File
	recoded *strings.Reader // the file as UTF-8, if another program saved it as something else; nil once it is rewritten
	entries map[int]entry   // by job number
	end     int64           // of the last whole plan; what follows is torn
	unended bool            // that plan lacks its line end
	synced  time.Time
}

// entry locates a plan, so that a large study need not be held in memory.
type entry struct {
	offset       int64
	length, line int
	status       plan.Status
	fingerprint  string
	anyInputs    bool // the fingerprint cannot be compared
}

// Open reads and locks a results file, or creates it. It changes nothing in it.
func Open(path string) (*Results, error) {
	r := &Results{path: path}
	return r, r.open()
}

func (r *Results) open() (err error) {
	if r.file, err = os.OpenFile(r.path, os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return atomicfile.Explain(r.path, err)
	}
	if heldByAnother(r.file) || r.replaced() {
		err = fmt.Errorf("%s is being written by another batch; wait for it, or give each shard a file of its own", r.path)
	} else {
		err = r.scanAnyEncoding()
	}
	if err != nil {
		return errors.Join(err, r.file.Close())
	}
	return nil
}

// replaced reports whether another batch rewrote the file between its opening and its locking here.
func (r *Results) replaced() bool {
	opened, openedErr := r.file.Stat()
	named, namedErr := os.Stat(r.path)
	return openedErr != nil || namedErr != nil || !os.SameFile(opened, named)
}

// Close puts the file on the disk and unlocks it.
func (r *Results) Close() error {
	return atomicfile.Explain(r.path, errors.Join(r.file.Sync(), r.file.Close()))
}

var errEncoding = errors.New("this line is damaged, or in another encoding than the rest; delete it to have its job run again, or save the parts of the file as UTF-8")

// scanAnyEncoding holds the file in memory only if it is not plain UTF-8.
func (r *Results) scanAnyEncoding() error {
	r.recoded = nil
	fault := r.scan(r.file)
	if !errors.Is(fault, errEncoding) {
		return fault
	}
	raw, err := io.ReadAll(io.NewSectionReader(r.file, 0, math.MaxInt64))
	if err != nil {
		return err
	}
	text, _, err := charset.Decode(string(raw))
	if err != nil {
		return fault
	}
	r.recoded = strings.NewReader(text)
	return r.scan(r.recoded)
}

func isPlainUTF8(text []byte) bool {
	return utf8.Valid(text) && bytes.IndexByte(text, 0) < 0 && !bytes.HasPrefix(text, []byte("\ufeff"))
}

func (r *Results) scan(lines io.Reader) error {
	r.entries, r.end, r.unended = map[int]entry{}, 0, false
	reader := bufio.NewReader(lines)
	for line := 1; ; line++ {
		text, err := reader.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return err
		}
		if last && isTorn(text) {
			return nil
		}
		if len(bytes.TrimSpace(text)) > 0 {
			if err := r.index(text, line); err != nil {
				return fmt.Errorf("%s:%d: %w", r.path, line, err)
			}
		}
		if r.end, r.unended = r.end+int64(len(text)), last; last {
			return nil
		}
	}
}

// isTorn recognises the start of one of our lines. After a power cut, zeros may stand for its rest.
func isTorn(text []byte) bool {
	text = bytes.TrimRight(text, "\x00")
	shared := min(len(text), len(lineStart))
	return string(text[:shared]) == lineStart[:shared] && !json.Valid(text)
}

func (r *Results) index(text []byte, line int) error {
	if !isPlainUTF8(text) {
		return errEncoding
	}
	p, err := plan.Parse(text)
	switch {
	case err != nil && !json.Valid(text):
		return errors.New("this is not a whole plan; if the file holds results, delete the line to have its job run again, else choose another name")
	case err != nil:
		return errors.New(strings.TrimPrefix(err.Error(), "line 1: ")) // the caller knows the line in the file
	case p.Job == nil:
		return errors.New("this plan is not from a batch; choose another name for the results")
	}
	if earlier, repeated := r.entries[p.Job.Number]; repeated {
		return fmt.Errorf("job %d is on line %d too; delete one of the two", p.Job.Number, earlier.line)
	}
	found := entry{offset: r.end, length: len(text), line: line, status: p.Status, fingerprint: p.Job.Fingerprint}
	if p.Status == plan.Error && strings.HasSuffix(p.Reason, refusedRepeat) {
		found.anyInputs = true
	}
	r.entries[p.Job.Number] = found
	return nil
}

// numbers returns the jobs that have a line, in order.
func (r *Results) numbers() []int { return slices.Sorted(maps.Keys(r.entries)) }

func (r *Results) text(number int) ([]byte, error) {
	at := r.entries[number]
	text := make([]byte, at.length)
	var lines io.ReaderAt = r.file
	if r.recoded != nil {
		lines = r.recoded
	}
	_, err := lines.ReadAt(text, at.offset)
	return bytes.TrimSpace(text), err
}

// mendEnd cuts off a torn line, or ends a whole one.
func (r *Results) mendEnd() error {
	if err := r.file.Truncate(r.end); err != nil {
		return atomicfile.Explain(r.path, err)
	}
	if r.unended {
		return r.write([]byte("\n"))
	}
	return nil
}

func (r *Results) append(p *plan.Plan) error {
	text, err := json.Marshal(p)
	if err != nil {
		return err
	}
	added := entry{offset: r.end, length: len(text), status: p.Status}
	if err := r.write(append(text, '\n')); err != nil {
		return err
	}
	r.entries[p.Job.Number] = added
	return nil
}

// write hands text to the system at once, which is enough to outlive the process.
// Waiting for the disk each time would take longer than most jobs do.
func (r *Results) write(text []byte) error {
	_, err := r.file.WriteAt(text, r.end)
	if err == nil && time.Since(r.synced) > time.Second {
		err, r.synced = r.file.Sync(), time.Now()
	}
	if err != nil {
		_ = r.file.Truncate(r.end) // if this fails too, the next run finds a torn line
		return fmt.Errorf("%w; mend that, and the same command resumes", atomicfile.Explain(r.path, err))
	}
	r.end += int64(len(text))
	return nil
}

// rewrite replaces the file with one that has only the lines which are still indexed.
func (r *Results) rewrite() error {
	err := atomicfile.Write(r.path, func(w io.Writer) error {
		out := bufio.NewWriter(w)
		for _, number := range r.numbers() {
			text, err := r.text(number)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "%s\n", text)
		}
		return errors.Join(out.Flush(), releaseForRename(r.file))
	})
	if err != nil {
		return err
	}
	old := r.file
	defer func() { _ = old.Close() }() // it has no name any more
	return r.open()
}
