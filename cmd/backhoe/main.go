// Backhoe plans networks that survive failures. Run "backhoe help" for its commands.
package main

import (
	"os"

	"github.com/backhoe/backhoe/cmd/backhoe/internal/cli"
)

func main() { os.Exit(cli.Main()) }
