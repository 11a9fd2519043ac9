package published

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/tr55"
	"github.com/basintime/basintime/internal/units"
)

// Example 3-1 of TR-55 prints 0.30 h for its sheet flow and 0.24 h for its shallow flow.
func TestAPathIsSplitAtTheLimitOfSheetFlow(t *testing.T) {
	const ft = units.Foot
	path := flowPath{
		distances: []float64{8800 * ft, 8000 * ft, 7300 * ft}, slopes: []float64{0.01, 0.01, 0.005},
		n: 0.24, k: tr55.Unpaved,
	}
	times := path.time(100*ft, 3.6*25.4)
	fixture.Within(t, "sheet flow", times.Sheet, 0.30, 0.005)
	fixture.Within(t, "shallow flow", times.Shallow, 0.24, 0.005)
	if short := path.time(2000*ft, 64); short.ShallowLength != 0 || short.Shallow != 0 {
		t.Errorf("a slope within the limit has shallow flow: %+v", short)
	}
}
