package maps_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/backhoe/backhoe/internal/geometry"
	"github.com/backhoe/backhoe/netfile"
	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

// lattice places points of whole coordinates so far apart that one is on a short segment or well clear of it.
type lattice struct{ west, south, step float64 }

type knot struct{ x, y int }

func (l lattice) text(k knot) string {
	return fmt.Sprintf("%v,%v", math.Remainder(l.west+float64(k.x)*l.step, 360), l.south+float64(k.y)*l.step)
}

func (l lattice) knotAt(p network.Point) knot {
	return knot{int(math.Round(math.Remainder(p.X-l.west, 360) / l.step)), int(math.Round((p.Y - l.south) / l.step))}
}

// splitNaively tries every node on every segment, in whole numbers.
func splitNaively(sites []knot, lines [][]knot) (parts []string) {
	nodes := map[knot]bool{}
	for _, k := range sites {
		nodes[k] = true
	}
	for _, path := range lines {
		nodes[path[0]] = true
		nodes[path[len(path)-1]] = true
	}
	for number, path := range lines {
		stops := []knot{path[0]}
		for i, to := range path[1:] {
			from := path[i]
			ahead := func(k knot) int { return (k.x-from.x)*(to.x-from.x) + (k.y-from.y)*(to.y-from.y) }
			var on []knot
			for k := range nodes {
				if (k.x-from.x)*(to.y-from.y) == (k.y-from.y)*(to.x-from.x) && ahead(k) > 0 && ahead(k) <= ahead(to) {
					on = append(on, k)
				}
			}
			slices.SortFunc(on, func(a, b knot) int { return ahead(a) - ahead(b) })
			stops = append(stops, on...)
		}
		for i, to := range stops[1:] {
			id := fmt.Sprint("c", number)
			if len(stops) > 2 {
				id += fmt.Sprint(".", i+1)
			}
			parts = append(parts, fmt.Sprint(id, stops[i], to))
		}
	}
	return parts
}

func TestSplittingAgreesWithAllPairs(t *testing.T) {
	lattices := []lattice{{7, 50, 0.01}, {179.96, -0.04, 0.01}, {-170, 80, 0.1}, {100, -60, 12}}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 14))
		grid := lattices[seed%4]
		somewhere := func() knot { return knot{random.IntN(8), random.IntN(8)} }
		var sites []knot
		var features []string
		for range random.IntN(10) {
			if k := somewhere(); !slices.Contains(sites, k) {
				sites = append(sites, k)
				features = append(features, feature("Point", grid.text(k), ""))
			}
		}
		lines := make([][]knot, 1+random.IntN(20))
		for i := range lines {
			var texts []string
			for count := 2 + random.IntN(4); len(texts) < count; {
				if k := somewhere(); len(texts) == 0 || k != lines[i][len(texts)-1] {
					lines[i] = append(lines[i], k)
					texts = append(texts, "["+grid.text(k)+"]")
				}
			}
			features = append(features, line(strings.Join(texts, ","), fmt.Sprintf(`"id": "c%d", "cost": 7`, i)))
		}
		random.Shuffle(len(features), func(a, b int) { features[a], features[b] = features[b], features[a] })
		net := read(t, netfile.Options{}, features...).Network
		var got []string
		for _, link := range net.Links {
			got = append(got, fmt.Sprint(link.ID, grid.knotAt(net.Nodes[link.Source].Position.Value), grid.knotAt(net.Nodes[link.Target].Position.Value)))
		}
		want := splitNaively(sites, lines)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, want)
		}
		if whole := read(t, netfile.Options{NoSplit: true}, features...).Network; totals(net) != totals(whole) {
			t.Fatalf("seed %d: the parts add up to %v, the lines to %v", seed, totals(net), totals(whole))
		}
	}
}

func totals(net *network.Network) (costAndLength [2]network.Amount) {
	for _, link := range net.Links {
		costAndLength[0] = costAndLength[0].Add(link.Cost)
		costAndLength[1] = costAndLength[1].Add(link.Length.Value)
	}
	return costAndLength
}

// Here distances are of the order of --snap, and the nearest place on a line is found by walking along it.
func TestSitesWithinSnapAreJoinedAndNoOthers(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 15))
		somewhere := func() network.Point {
			return network.Point{X: 0.006 * random.Float64(), Y: 60 + 0.003*random.Float64()}
		}
		from, to := somewhere(), somewhere()
		features := []string{line(fmt.Sprintf("[%v,%v],[%v,%v]", from.X, from.Y, to.X, to.Y))}
		for i := range 40 {
			at := somewhere()
			features = append(features, site(fmt.Sprintf("%v,%v", at.X, at.Y), fmt.Sprint("s", i)))
		}
		file := read(t, netfile.Options{}, features...)
		linked := map[int]bool{}
		for _, link := range file.Network.Links {
			linked[link.Source] = true
			linked[link.Target] = true
			if link.Length.Value.Sign() == 0 || link.Source == link.Target && len(file.Network.Links) > 1 {
				t.Errorf("seed %d: link %s is a crumb", seed, link.ID)
			}
		}
		for i, node := range file.Network.Nodes {
			gap := math.Inf(1)
			for share := 0.0; share <= 1; share += 1.0 / 512 {
				gap = min(gap, geometry.MetresApart(node.Position.Value, network.Point{X: from.X + share*(to.X-from.X), Y: from.Y + share*(to.Y-from.Y)}))
			}
			excused := slices.ContainsFunc(file.Warnings, func(w string) bool {
				return strings.Contains(w, "another site there is nearer") && strings.Contains(w, `"`+node.ID+`"`)
			})
			if gap > 10.1 && linked[i] || gap < 10 && !linked[i] && !excused {
				t.Errorf("seed %d: %s is %.1f m from the line, and linked: %v", seed, node.ID, gap, linked[i])
			}
		}
	}
}

func TestCrowdsAreRead(t *testing.T) {
	const count = 2000
	random := rand.New(rand.NewPCG(1, 16))
	jitter := func() string { return fmt.Sprintf("%.8f,%.8f", 4e-5*random.Float64(), 4e-5*random.Float64()) }
	var star, pile []string
	for i := range count {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / count)
		star = append(star, line(fmt.Sprintf("[%s],[%f,%f]", jitter(), sin, cos)))
		pile = append(pile, feature("Point", jitter(), ""), line("[-1,0],[1,0]"))
	}
	if file := read(t, netfile.Options{}, star...); len(file.Network.Links) != count || len(file.Network.Nodes) != count+1 || len(file.Warnings) > 0 {
		t.Errorf("the star has %d links and %d nodes: %q", len(file.Network.Links), len(file.Network.Nodes), file.Warnings)
	}
	if file := read(t, netfile.Options{Snap: math.Inf(1)}, star...); len(file.Network.Nodes) != 1 {
		t.Errorf("an endless --snap leaves %d nodes", len(file.Network.Nodes))
	}
	if file := read(t, netfile.Options{}, pile...); !strings.Contains(cmp.Or(file.Warnings...), "split at only some") {
		t.Errorf("the pile gives %q", file.Warnings)
	}
}

func TestTheSearchForNearMissesIsBounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 17))
	diagonals := make([]string, 40_000)
	for i := range diagonals {
		diagonals[i] = line(fmt.Sprintf("[%f,%f],[%f,%f]", 20*random.Float64(), 20*random.Float64(), 20*random.Float64(), 20*random.Float64()))
	}
	file := read(t, netfile.Options{Snap: 0.1}, diagonals...)
	if warnings := strings.Join(file.Warnings, " "); !strings.Contains(warnings, "a site in at least ") {
		t.Errorf("got %.300q", warnings)
	}
}

// BenchmarkSplit reads a comb of lines of 20 vertices, each ending in the middle of a segment of another.
func BenchmarkSplit(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			features := make([]string, count)
			for i := range features {
				x, y := float64(i/2%250)*0.019, 45+float64(i/500)*0.019
				vertices := make([]string, 20)
				for v := range vertices {
					vertices[v] = fmt.Sprintf("[%.6f,%.6f]", x+float64(v)*0.001, y)
					if i%2 == 1 {
						vertices[v] = fmt.Sprintf("[%.6f,%.6f]", x+0.0045, y+float64(v)*0.001)
					}
				}
				features[i] = line(strings.Join(vertices, ","), fmt.Sprintf(`"name": "duct %d", "cost": 10`, i))
			}
			in := readtest.Input{Net: collection(features...)}
			b.ReportAllocs()
			for b.Loop() {
				file, err := in.Read(b.Context())
				if err != nil || len(file.Network.Links) != count*3/2 {
					b.Fatal(err)
				}
			}
		})
	}
}

// FuzzJoin draws on a grid of 4 m, where nearly everything is within --snap of something.
func FuzzJoin(f *testing.F) {
	f.Add([]byte{2, 0, 0, 40, 0, 2, 20, 1, 20, 40, 1, 30, 2, 4, 0, 0, 9, 9, 9, 0, 0, 1})
	f.Fuzz(func(t *testing.T, data []byte) {
		features := []string{site("1,1", "far")}
		for len(data) > 2 {
			count := min(max(int(data[0]%6), 1), (len(data)-1)/2)
			var vertices []string
			for pair := range slices.Chunk(data[1:1+2*count], 2) {
				vertices = append(vertices, fmt.Sprintf("[%v,%v]", float64(pair[0]%64)*36e-6, float64(pair[1]%64)*36e-6))
			}
			if count == 1 {
				features = append(features, feature("MultiPoint", vertices[0], ""))
			} else {
				features = append(features, line(strings.Join(vertices, ","), `"cost": 3`))
			}
			data = data[1+2*count:]
		}
		net := read(t, netfile.Options{}, features...).Network
		if whole := read(t, netfile.Options{NoSplit: true}, features...).Network; totals(net) != totals(whole) {
			t.Errorf("the parts add up to %v, the lines to %v", totals(net), totals(whole))
		}
		for _, link := range net.Links {
			length := link.Length.Value.Float64()
			if strings.Contains(link.ID, ".") && (length == 0 || link.Source == link.Target && length < 0.1) {
				t.Errorf("link %s is a crumb", link.ID)
			}
		}
	})
}
