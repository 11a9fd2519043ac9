package flood

import "math"

// Baseflow is the flow under a flood.
type Baseflow struct {
	Course      string  // constant, line, recession or none
	First, Last float64 // a line ends at Last
	DailyShare  float64 // that a recession leaves after a day
}

// Over gives the baseflow at a number of even steps.
func (b Baseflow) Over(count int, stepHours float64) []float64 {
	flows := make([]float64, count)
	for i := range flows {
		switch b.Course {
		case "line":
			flows[i] = b.First + (b.Last-b.First)*float64(i)/float64(count-1)
		case "constant":
			flows[i] = b.First
		case "recession":
			flows[i] = b.First
			if b.First != 0 && b.DailyShare != 1 {
				flows[i] *= math.Pow(b.DailyShare, float64(i)*stepHours/24)
			}
		}
	}
	return flows
}
