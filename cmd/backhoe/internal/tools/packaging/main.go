// Packaging writes what a release holds beside the binary: man pages, shell completions, and the
// licences of the code that is linked in. .goreleaser.yaml runs it.
//
// Usage: go run ./cmd/backhoe/internal/tools/packaging FOLDER VERSION
package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/cli"
)

func main() {
	if log.SetFlags(0); len(os.Args) != 3 {
		log.Fatal("usage: packaging FOLDER VERSION")
	}
	if err := writeAll(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func writeAll(folder, version string) error {
	man, completions := filepath.Join(folder, "man"), filepath.Join(folder, "completions")
	if err := errors.Join(os.MkdirAll(man, 0o755), os.MkdirAll(completions, 0o755)); err != nil {
		return err
	}
	root := cli.NewRoot()
	root.InitDefaultCompletionCmd()
	return errors.Join(
		root.GenBashCompletionFileV2(filepath.Join(completions, "backhoe.bash"), true),
		root.GenZshCompletionFile(filepath.Join(completions, "_backhoe")),
		root.GenFishCompletionFile(filepath.Join(completions, "backhoe.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "backhoe.ps1")),
		writeManPages(man, root, version),
		writeLicences(filepath.Join(folder, "THIRD-PARTY-LICENSES")))
}

// writeManPages compresses them, as Debian asks.
func writeManPages(folder string, command *cobra.Command, version string) error {
	var page bytes.Buffer
	packed, err := gzip.NewWriterLevel(&page, gzip.BestCompression)
	if err != nil {
		return err
	}
	command.DisableAutoGenTag = true
	listOptionsAsHelpDoes(command)
	err = errors.Join(doc.GenMan(command, &doc.GenManHeader{Source: "backhoe " + version, Manual: "Backhoe"}, packed), packed.Close())
	name := strings.ReplaceAll(command.CommandPath(), " ", "-") + ".1.gz"
	err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), page.Bytes(), 0o644))
	for _, child := range command.Commands() {
		if child.IsAvailableCommand() {
			err = errors.Join(err, writeManPages(folder, child, version))
		}
	}
	return err
}

// listOptionsAsHelpDoes replaces cobra's list, which has defaults in place of the names that the texts refer to.
func listOptionsAsHelpDoes(command *cobra.Command) {
	command.InitDefaultHelpFlag()
	command.Long = cmp.Or(command.Long, command.Short) + "\n\n# OPTIONS\n\n```\n" + command.Flags().FlagUsagesWrapped(72) + "```"
	command.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
}

func writeLicences(path string) error {
	const format = "{{if .Standard}}Go\t{{context.GOROOT}}{{else if not .Module.Main}}{{.Module.Path}}\t{{.Module.Dir}}{{end}}"
	var modules []string
	for _, system := range []string{runtime.GOOS, "windows"} { // Windows needs more
		list := exec.Command("go", "list", "-deps", "-f", format, "github.com/backhoe/backhoe/cmd/backhoe")
		list.Env, list.Stderr = append(os.Environ(), "GOOS="+system), os.Stderr
		output, err := list.Output()
		if err != nil {
			return err
		}
		modules = slices.AppendSeq(modules, strings.Lines(string(output)))
	}
	slices.Sort(modules)
	var all bytes.Buffer
	for _, line := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
		found, _ := filepath.Glob(filepath.Join(folder, "LICENSE*"))
		if len(found) == 0 {
			return fmt.Errorf("%s has no licence in %s", name, folder)
		}
		text, err := os.ReadFile(found[0])
		if err != nil {
			return err
		}
		fmt.Fprintf(&all, "== %s\n\n%s\n", name, text)
	}
	return os.WriteFile(path, all.Bytes(), 0o644)
}
