package assess_test

import (
	"context"
	"fmt"
	"log"

	"github.com/backhoe/backhoe/assess"
	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
)

func ExampleSolve() {
	ctx := context.Background()
	file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{Demands: "demands.csv"})
	if err != nil {
		log.Fatal(err)
	}
	worst, err := assess.Solve(ctx, file.Network, assess.Options{Failures: 2, OnlyExisting: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(worst.Status, worst.Links, worst.Objective, "of", worst.Assessment.Total)
	// Output: optimal [PAR-BOD MRS-BCN] 793 of 4166
}
