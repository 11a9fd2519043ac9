// Package tr55 is the velocity method of TR-55 (USDA 1986, chapter 3): a flow path is cut into segments of sheet flow,
// shallow concentrated flow and channel flow, whose times add up to tc. Lengths are in metres, and times in hours.
package tr55

import (
	"math"

	"github.com/basintime/basintime/internal/units"
)

// Segment is a stretch of a flow path, and a row of tr55.csv. What does not apply to it is NaN.
type Segment struct {
	Flow    string  `json:"flow"` // sheet, shallow or channel
	Surface string  `json:"surface"`
	Length  float64 `json:"length_m"`
	Slope   float64 `json:"slope"`
	N       float64 `json:"n"`
	Width   float64 `json:"width_m"`
	Depth   float64 `json:"depth_m"`
	Speed   float64 `json:"speed_m_s"`
	Time    float64 `json:"time_h"`
}

// The manual's constants.
const (
	SheetLength = 100 * units.Foot     // the limit of WinTR-55 and NEH 630, chapter 15
	Unpaved     = 16.1345 * units.Foot // k of v = k·√S in m/s (appendix F)
	Paved       = 20.3282 * units.Foot
	LeastTc     = 0.1
)

func segment(flow string, length, slope, speed float64) Segment {
	nan := math.NaN()
	return Segment{
		Flow: flow, Length: length, Slope: slope, N: nan, Width: nan, Depth: nan,
		Speed: speed, Time: length / speed / units.Hour,
	}
}

// Sheet is equation 3-3, T = 0.007·(n·L)^0.8/(P^0.5·S^0.4), in hours, feet and inches.
// The rain is the 2-year 24-hour depth in mm.
func Sheet(length, slope, n, rain float64) Segment {
	hours := 0.007 * math.Pow(n*length/units.Foot, 0.8) / (math.Sqrt(rain*units.Mm/units.Inch) * math.Pow(slope, 0.4))
	s := segment("sheet", length, slope, length/hours/units.Hour)
	s.N = n
	return s
}

// Shallow is concentrated flow at v = k·√S.
func Shallow(length, slope, k float64) Segment {
	return segment("shallow", length, slope, k*math.Sqrt(slope))
}

// Channel is Manning's equation in a rectangle.
func Channel(length, slope, n, width, depth float64) Segment {
	radius := width * depth / (width + 2*depth)
	s := segment("channel", length, slope, math.Pow(radius, 2.0/3)*math.Sqrt(slope)/n)
	s.N, s.Width, s.Depth = n, width, depth
	return s
}

// Hours is the time through some segments.
func Hours(segments ...Segment) (hours float64) {
	for _, s := range segments {
		hours += s.Time
	}
	return hours
}
