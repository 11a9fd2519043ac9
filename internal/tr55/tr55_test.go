package tr55

import (
	"math"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/units"
)

// Example 3-1 of TR-55 prints 0.30, 0.24 and 0.99 h for the three kinds of flow, and a tc of 1.53 h.
func TestExample31(t *testing.T) {
	const ft = units.Foot
	// The rectangle that has the example's area of 27 ft2 and perimeter of 28.2 ft.
	depth := (28.2 - math.Sqrt(28.2*28.2-8*27)) / 4
	sheet, shallow := Sheet(100*ft, 0.01, 0.24, 3.6*25.4), Shallow(1400*ft, 0.01, Unpaved)
	channel := Channel(7300*ft, 0.005, 0.05, 27/depth*ft, depth*ft)
	fixture.Within(t, "sheet flow", sheet.Time, 0.30, 0.005)
	fixture.Within(t, "shallow flow", shallow.Time, 0.24, 0.005)
	fixture.Within(t, "channel flow", channel.Time, 0.99, 0.005)
	fixture.Within(t, "tc", Hours(sheet, shallow, channel), 1.53, 0.005)
}
