package plan

import (
	"encoding/json"
	"testing"
)

func TestDistances(t *testing.T) {
	for text, want := range map[string]string{
		"25m": `"25m"`, "1.1 KM": `"1.1km"`, "0.0251km": `"25.1m"`, "100": "100", "1e3m": `"1km"`,
		"": "", "km": "", "-1m": "", "5mi": "", "5k": "", "NaN": "", "inf": "",
	} {
		distance, err := ParseDistance(text)
		if (err != nil) != (want == "") {
			t.Errorf("%q: got %v, %v", text, distance, err)
		}
		if err != nil {
			continue
		}
		var again Distance
		data, _ := json.Marshal(distance)
		if err := json.Unmarshal(data, &again); err != nil || string(data) != want || again != distance {
			t.Errorf("%q: got %s, then %v, %v", text, data, again, err)
		}
	}
}
