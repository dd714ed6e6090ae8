// Package examples holds an invented European backbone, described in README.md.
package examples

import "embed"

// Files holds links.csv, nodes.csv, demands.csv and circuits.csv.
//
//go:embed links.csv nodes.csv demands.csv circuits.csv
var Files embed.FS
