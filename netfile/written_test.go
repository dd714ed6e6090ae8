package netfile_test

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/network"
)

// sampleNetwork is what the files in testdata/written hold. It uses every field that is written.
func sampleNetwork() *network.Network {
	bonn, ulm := network.Point{X: 7.1, Y: 50.73}, network.Point{X: 9.99, Y: 48.4}
	return &network.Network{
		Directed: true, Geographic: true,
		Nodes: []network.Node{
			{ID: "007", Name: "Bonn, Süd", Position: network.Some(bonn), Terminal: true, Attributes: []network.Attribute{{Name: "country", Value: "DE"}}},
			{ID: "=u", Position: network.Some(ulm)},
			{ID: "x"},
		},
		Links: []network.Link{
			{
				ID: "a", ReverseID: "b", Target: 1, Cost: network.NewAmount(125, 1), Length: network.Some(network.NewAmount(400, 0)),
				Capacity: network.Some(network.NewAmount(100, 0)), MaxPaths: network.Some(2), Safe: true, Existing: true, Groups: []string{"duct", "a|b"},
				Route: []network.Point{bonn, {X: 8, Y: 50}, ulm}, Attributes: []network.Attribute{{Name: "cost", Value: "<old>"}},
			},
			{ID: "c", Source: 1, Target: 2},
		},
		Demands: []network.Demand{{Source: 2, Amount: network.NewAmount(9, 1)}},
	}
}

// testdata/written has a folder for each way in which a release wrote networks. All must open whole.
func TestNetworksOfEarlierReleasesOpenWhole(t *testing.T) {
	paths, _ := filepath.Glob("testdata/written/format*/sample.*")
	if len(paths) < 4 {
		t.Fatal("samples are missing:", paths)
	}
	for _, path := range paths {
		var options netfile.Options
		if folder := filepath.Dir(path); filepath.Ext(path) == ".csv" {
			options.Nodes, options.Demands = filepath.Join(folder, "sample-nodes.csv"), filepath.Join(folder, "sample-demands.csv")
		}
		file, err := netfile.Read(t.Context(), path, options)
		if err != nil {
			t.Fatal(err)
		}
		if file.Network.CostBasis = ""; !reflect.DeepEqual(file.Network, sampleNetwork()) {
			t.Errorf("%s is read as %+v", path, file.Network)
		}
	}
}
