package network

import "math"

const meanEarthRadiusKm = 6371.0088

// GreatCircleKm returns the distance between two points on the globe, to the metre.
func GreatCircleKm(a, b Point) Amount {
	const radian = math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	haversine := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	km := 2 * meanEarthRadiusKm * math.Asin(math.Sqrt(min(max(haversine, 0), 1)))
	return NewAmount(int64(math.Round(km*1000)), 3)
}
