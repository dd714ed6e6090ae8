package batch

import (
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// Shard is every so-manyth job of a study. Dealing them round spreads runs of hard jobs, and keeps
// each job in its shard when more are added. The zero value is all jobs. It is a pflag.Value.
type Shard struct{ offset, count int }

// Set reads "I/N", with I from 1 to N.
func (s *Shard) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.ParseInt(first, 10, 32)
	count, countErr := strconv.ParseInt(second, 10, 32)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return errors.New("write I/N, with I from 1 to N, such as 1/4")
	}
	*s = Shard{int(index - 1), int(count)}
	return nil
}

// String is empty for the zero value.
func (s *Shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.offset+1, s.count)
}

// Type names the value in help.
func (*Shard) Type() string { return "I/N" }

// numbers yields the shard's part of the numbers from 1 to jobs.
func (s *Shard) numbers(jobs int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for number := s.offset + 1; number <= jobs && yield(number); {
			number += max(s.count, 1)
		}
	}
}
