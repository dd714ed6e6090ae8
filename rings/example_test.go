package rings_test

import (
	"context"
	"fmt"
	"log"

	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/rings"
)

func ExampleSolve() {
	ctx := context.Background()
	file, err := netfile.ReadFS(ctx, examples.Files, "circuits.csv", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	capacity, err := rings.LineCapacity("OC-48", "STS-1")
	if err != nil {
		log.Fatal(err)
	}
	found, err := rings.Solve(ctx, file.Network, rings.Options{Capacity: capacity})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Status, found.Objective, "ADMs")
	// Output: optimal 16 ADMs
}
