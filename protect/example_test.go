package protect_test

import (
	"context"
	"fmt"
	"log"

	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/protect"
)

func ExampleSolve() {
	ctx := context.Background()
	file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	connection, err := protect.Solve(ctx, file.Network, protect.Options{From: "LIS", To: "WAW", Failures: 1, OnlyExisting: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(connection.Status, connection.Objective, "against", connection.Protection.DisjointCost)
	// Output: optimal 16470 against 16918
}
