package design_test

import (
	"context"
	"fmt"
	"log"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/netfile"
)

func ExampleSolve() {
	ctx := context.Background()
	file, err := netfile.Read(ctx, "../examples/links.csv", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	upgrade, err := design.Solve(ctx, file.Network, design.Options{Failures: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(upgrade.Status, upgrade.Links, upgrade.Objective)
	// Output: optimal [PMO-ATH] 3540
}
