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
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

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
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "resave": resave, "join": join},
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

// resave runs "resave ENCODING FILE", which saves a file again as Windows programs do.
func resave(ts *testscript.TestScript, _ bool, args []string) {
	encodings := map[string]encoding.Encoding{
		"utf-16":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf-8-bom":    unicode.UTF8BOM,
		"windows-1252": charmap.Windows1252,
	}
	text, err := encodings[args[0]].NewEncoder().String(strings.ReplaceAll(ts.ReadFile(args[1]), "\n", "\r\n"))
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o600))
}

// join runs "join OUTPUT FIRST SECOND".
func join(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(ts.ReadFile(args[1])+ts.ReadFile(args[2])), 0o600))
}
