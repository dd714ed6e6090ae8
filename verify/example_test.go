package verify_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/backhoe/backhoe/design"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/verify"
)

func ExampleCheck() {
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
	verdict, err := verify.Check(ctx, file.Network, upgrade, verify.Affordable)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println("holds:", verdict.Holds, "bound confirmed:", verdict.BoundConfirmed)

	// A false plan is a verdict, not an error.
	upgrade.Links = nil
	if verdict, err = verify.Check(ctx, file.Network, upgrade, verify.PlanOnly); err != nil {
		log.Panic(err)
	}
	fmt.Println("holds:", verdict.Holds, "counterexample:", verdict.Counterexample.Links)
	// Output:
	// holds: true bound confirmed: true
	// holds: false counterexample: [SOF-ATH]
}
