package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/internal/testnet"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"backhoe": func() { os.Exit(Main()) }})
}

// Each script starts with examples/ and mesh.csv, a network too large to prove much about quickly.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			mesh := []string{"source,target"}
			for _, link := range testnet.New(1).Mesh(30, 30).Links {
				mesh = append(mesh, strconv.Itoa(link.Source)+","+strconv.Itoa(link.Target))
			}
			return errors.Join(
				os.CopyFS(filepath.Join(env.WorkDir, "examples"), examples.Files),
				os.WriteFile(filepath.Join(env.WorkDir, "mesh.csv"), []byte(strings.Join(mesh, "\n")), 0o600))
		},
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
	})
}

// exits runs "exits STATUS COMMAND...". A failure may print one line at most.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if failed, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		status = failed.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d; want %s", status, args[0])
	}
	if strings.Count(ts.ReadFile("stderr"), "\n") > 1 {
		ts.Fatalf("more than one line on standard error")
	}
}
