//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestResumesAfterAFullDiskAndKills(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.jsonl")
	args := allPairs(path)

	// A limit on the size of files fails a write half way, as a full disk does.
	output, err := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 40 && exec backhoe "$@"`, "sh"}, args...)...).CombinedOutput()
	if err == nil || !strings.Contains(string(output), "the same command resumes") || len(timeless(t, path)) == 0 {
		t.Fatalf("%v: %s", err, output)
	}
	for _, signal := range []os.Signal{os.Kill, os.Interrupt, os.Kill} {
		before := contents(t, path)
		before = before[:bytes.LastIndexByte(before, '\n')+1]
		signalOnceItGrows(t, path, signal, args)
		if !bytes.HasPrefix(contents(t, path), before) {
			t.Fatal("a finished job was lost")
		}
	}
	if runBackhoe(t, args...); !slices.Equal(timeless(t, path), oneRun(t)) {
		t.Fatal("the plans differ from one run's")
	}
}

func signalOnceItGrows(t *testing.T, path string, signal os.Signal, args []string) {
	t.Helper()
	size, command := len(contents(t, path)), exec.CommandContext(t.Context(), "backhoe", args...)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	for len(contents(t, path)) <= size && len(ended) == 0 {
		time.Sleep(time.Millisecond)
	}
	_ = command.Process.Signal(signal) // on a busy machine it may have finished
	t.Log(signal, <-ended)
}
