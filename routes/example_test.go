package routes_test

import (
	"context"
	"fmt"
	"log"

	"github.com/backhoe/backhoe/examples"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/routes"
)

func ExampleSolve() {
	ctx := context.Background()
	file, err := netfile.ReadFS(ctx, examples.Files, "links.csv", netfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	found, err := routes.Solve(ctx, file.Network, routes.Options{From: "LIS", To: "WAW", Paths: 3, OnlyExisting: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Status, len(found.Paths), "paths share links that cost", found.Objective)
	// Output: optimal 3 paths share links that cost 3498
}
