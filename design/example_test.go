package design_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
)

func ExampleSolve() {
	// At the deadline, Solve returns its best design so far, with a true bound.
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{})
	if err != nil {
		log.Panic(err)
	}
	upgrade, err := design.Solve(ctx, file.Network, design.Options{Failures: 1})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(upgrade.Status, upgrade.Links, upgrade.Objective)
	// Output: optimal [PMO-ATH] 3540
}
