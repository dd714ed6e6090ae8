package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/backhoe/backhoe/internal/corridor"
	"github.com/backhoe/backhoe/internal/risk"
	"github.com/backhoe/backhoe/internal/testnet"
	"github.com/backhoe/backhoe/network"
	"github.com/backhoe/backhoe/plan"
)

// trenched makes a map around a point. Its routes pass through a few common points, and so overlap, touch and cross.
func trenched(random *rand.Rand, around network.Point, onGlobe bool) *network.Network {
	anywhere := func() network.Point {
		return network.Point{X: math.Remainder(around.X+8*random.Float64()-4, 360), Y: around.Y + 8*random.Float64() - 4}
	}
	net := testnet.Nodes(6)
	net.Geographic = onGlobe
	for v := range net.Nodes {
		net.Nodes[v].Position = network.Some(anywhere())
	}
	bends := []network.Point{anywhere(), anywhere(), anywhere(), anywhere()}
	for i := range 9 {
		testnet.Join(net, i%6, (i+1+i/6)%6)
		link := &net.Links[i]
		link.Safe = i == 3
		if i%4 != 0 {
			first := random.IntN(len(bends) - 1)
			link.Route = []network.Point{net.Nodes[link.Source].Position.Value, bends[first], bends[first+1], net.Nodes[link.Target].Position.Value}
		}
	}
	return net
}

func (b browser) chooseHazard(kind plan.FailureKind, radius, clearZone string) {
	b.t.Helper()
	evaluate[int](b, fmt.Sprintf(`byId("mode").value = %q, byId("radius").value = %q, byId("clear").value = %q, 0`, kind, radius, clearZone))
}

// clickNear repairs all, zooms so that a pixel spans a distance, clicks some pixels east of a position, and returns the failed links.
func (b browser) clickNear(at network.Point, pixel float64, east int) (links []int) {
	b.t.Helper()
	spot := evaluate[[]float64](b, fmt.Sprintf(`((ground, at) => {
		fail({});
		const box = canvas.getBoundingClientRect(), spot = [400, 500];
		map.scale = ground.unitAt(at) / %v;
		const [x, y] = map.at(ground.project(at));
		map.pan(spot[0] - box.x - x, spot[1] - box.y - y);
		return spot;
	})(map.digging.ground, [%v, %v])`, pixel, at.X, at.Y))
	b.do(chromedp.MouseClickXY(spot[0]+float64(east), spot[1]))
	for _, link := range evaluate[[]float64](b, "[...state.failed.links]") {
		links = append(links, int(link))
	}
	slices.Sort(links)
	return links
}

func TestClicksHitWhatTheLibraryFinds(t *testing.T) {
	b := newBrowser(t)
	for seed, test := range []struct {
		kind          plan.FailureKind
		around        network.Point
		radius, clear string
	}{
		{plan.FailDigs, network.Point{X: 180, Y: -17}, "25m", "500m"},
		{plan.FailDigs, network.Point{X: 20, Y: 76}, "25m", "500m"},
		{plan.FailDigs, network.Point{}, "0.01", "0.2"},
		{plan.FailDisasters, network.Point{X: 180, Y: 65}, "40km", "60km"},
		{plan.FailDisasters, network.Point{}, "0.3", "0.4"},
	} {
		radius, _ := plan.ParseDistance(test.radius)
		clearZone, _ := plan.ParseDistance(test.clear)
		net := trenched(rand.New(rand.NewPCG(uint64(seed), 0)), test.around, radius.InMetres)
		model, err := risk.New(t.Context(), net, test.kind, plan.Reach{Radius: &radius, Clear: &clearZone})
		if err != nil {
			t.Fatal(err)
		}
		b.show(net)
		b.chooseHazard(test.kind, test.radius, test.clear)
		clicked := 0
		for i := range model.Len() {
			place, found := model.Place(i)
			if !found {
				continue
			}
			clicked++
			if got := b.clickNear(centreOf(place), radius.Value/100, 0); !slices.Equal(got, model.At(i).Links) {
				t.Errorf("%+v: a click at %s hits %v, want %v", test, place, got, model.At(i).Links)
			}
		}
		if clicked == 0 {
			t.Errorf("%+v has no places", test)
		}
		got := b.clickNear(net.Nodes[0].Position.Value, clearZone.Value/100, 90)
		if remark := evaluate[string](b, `byId("remark").textContent`); len(got) > 0 || !strings.Contains(remark, "clear zone") {
			t.Errorf("%+v: a click beside a site hits %v, and the page says %q", test, got, remark)
		}
	}
}

func centreOf(place plan.Place) network.Point {
	if place.Lon != nil {
		return network.Point{X: *place.Lon, Y: *place.Lat}
	}
	return network.Point{X: *place.X, Y: *place.Y}
}

func TestDigSnapsOnlyFromAfar(t *testing.T) {
	b := newBrowser(t)
	net := testnet.Nodes(2)
	net.Geographic = true
	route := []network.Point{{X: 179, Y: 60}, {X: -179, Y: 66}}
	for i := range 2 {
		net.Nodes[i].Position = network.Some(route[i])
		testnet.Join(net, 0, 1)
		net.Links[i].Route = route
	}
	b.show(net)
	middle := corridor.OfAllLinks(net).PointAt(0, 0.5)
	for _, test := range []struct {
		metresInPixel float64
		pixelsAside   int
		hits          int
	}{{1000, 4, 2}, {1000, 20, 0}, {1, 24, 2}, {1, 27, 0}} {
		if got := b.clickNear(middle, test.metresInPixel, test.pixelsAside); len(got) != test.hits {
			t.Errorf("%+v: the dig hits %v", test, got)
		}
	}
}
