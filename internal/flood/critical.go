package flood

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Flood is that of one storm.
type Flood struct {
	Years      float64 `json:"return_period_years"`
	Duration   float64 `json:"duration_h"`
	Peak       float64 `json:"peak_m3s"`
	TimeToPeak float64 `json:"time_to_peak_h"`
	PointRain  float64 `json:"point_rain_mm"`
	Factor     float64 `json:"areal_reduction"`
	Rain       float64 `json:"rain_mm"`
	Excess     float64 `json:"excess_mm"`

	Storm Storm     `json:"-"`
	Flow  []float64 `json:"-"` // m3/s at the start of the storm, and at the end of each step
}

// Search is the storms of one return period that were tried, by rising duration, and the one with the highest peak.
type Search struct {
	Critical Flood
	Tried    []Flood
}

// Search finds the critical storm of each curve.
func (storms *Storms) Search(b Basin, warnings *warn.List) ([]Search, error) {
	searches := make([]Search, len(storms.Curves))
	doubts, problems := make([]warn.List, len(searches)), make([]error, len(searches))
	parallel.Each(len(searches), func(i int) { searches[i], problems[i] = storms.search(i, b, &doubts[i]) })
	warnings.Merge(slices.Concat(doubts...)...)
	return searches, cmp.Or(problems...)
}

// holdsShorterStorms tells that a longer storm of the pattern only wets the ground more before the same burst.
func (storms *Storms) holdsShorterStorms() bool {
	return storms.pattern.IsNested() || storms.pattern.FullHours() > 0
}

// fittingHours is the length of such a storm: a day, as is the custom, or four times tc.
func fittingHours(tc float64) float64 { return max(24, 4*tc) }

// fittingLength is that in whole steps of the storm, so that the peak follows tc without a jump.
func (storms *Storms) fittingLength(b Basin) units.Duration {
	step := cmp.Or(float64(b.Step), DesignStep(24*units.Hour, b.Tc, storms.rules.Steps))
	return units.Duration(step * math.Round(fittingHours(b.Tc)*units.Hour/step))
}

// search tries the durations around tc, and goes on past either end for as long as the peak rises.
// A storm that holds the shorter ones always would, so it stops at the length that fits the basin.
func (storms *Storms) search(curve int, b Basin, warnings *warn.List) (s Search, err error) {
	durations := storms.durations(curve, b)
	indexOf := func(hours float64) int {
		at, _ := slices.BinarySearch(durations, units.Duration(hours*units.Hour))
		return min(at, len(durations)-1)
	}
	first, last := indexOf(b.Tc/4), indexOf(fittingHours(b.Tc))
	isNested := storms.holdsShorterStorms()
	isFixed := isNested && storms.rules.OneNestedDuration
	if isFixed {
		first = last
		if storms.rules.OneStormLength && last > 0 {
			durations[last] = min(durations[last], storms.fittingLength(b))
		}
	}
	floods, best := make([]Flood, len(durations)), first
	try := func(i int) {
		var problem error
		floods[i], problem = storms.flood(curve, durations[i], b)
		err = cmp.Or(err, problem)
		if floods[i].Peak > floods[best].Peak*(1+1e-9) {
			best = i
		}
	}
	for i := first; i <= last; i++ {
		try(i)
	}
	for !isNested && last+1 < len(durations) && (best >= last-1 || floods[best].Excess == 0) {
		last++
		try(last)
	}
	for !isFixed && first > 0 && best == first {
		first--
		try(first)
	}
	if err != nil {
		return s, err
	}
	s = Search{floods[best], floods[first : last+1]}
	atLongest := best == len(durations)-1 && (!isNested || s.Critical.Duration < 2*b.Tc)
	if b.Duration == 0 && s.Critical.Excess > 0 && (atLongest || (best == 0 && !isFixed)) {
		warnings.Add("critical_at_limit", "the storm of %s is at an end of the durations "+
			"that the table and the methods cover, so one beyond them may give a higher peak", durations[best])
	}
	storms.Review(Request{Curve: curve, Duration: durations[best], Area: b.Area, Tc: b.Tc}, warnings)
	return s, nil
}

// usualMinutes are the durations of most agencies' tables.
var usualMinutes = []float64{
	5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 540, 720, 1080, 1440, 2160, 2880, 4320, 5760, 7200, 10080, 14400,
}

func (storms *Storms) durations(curve int, b Basin) (durations []units.Duration) {
	if b.Duration > 0 {
		return []units.Duration{b.Duration}
	}
	own := storms.Curves[curve].Hours
	longest := min(own[len(own)-1], storms.reduction.Longest(), cmp.Or(storms.pattern.FullHours(), math.Inf(1)))
	shortest := min(own[0], longest)
	least, most := math.Ceil(60*shortest-1e-6), math.Floor(60*longest+1e-6)
	for _, minutes := range slices.Concat(usualMinutes, []float64{least, most}) {
		fitsStep := b.Step == 0 || math.Mod(60*minutes, float64(b.Step)) == 0
		if minutes >= least && minutes <= min(most, slices.Max(usualMinutes)) && fitsStep {
			durations = append(durations, units.Duration(60*minutes))
		}
	}
	if durations == nil { // which Make will refuse, with the reason
		return []units.Duration{units.Duration(longest * units.Hour)}
	}
	slices.Sort(durations)
	return slices.Compact(durations)
}

func (storms *Storms) flood(curve int, duration units.Duration, b Basin) (Flood, error) {
	storm, err := storms.Make(Request{Curve: curve, Duration: duration, Step: b.Step, Area: b.Area, Tc: b.Tc})
	if err != nil {
		return Flood{}, err
	}
	f := Flood{
		Years: storms.years[curve], Duration: float64(duration) / units.Hour, Storm: storm,
		PointRain: storm.PointDepth, Factor: storm.Factor, Rain: floats.Sum(storm.Depths),
	}
	lost := b.Lose(storm.Depths, storm.StepHours())
	f.Flow, f.Excess = b.FlowOf(b.Runoff(lost), lost.StepHours), floats.Sum(lost.Excess)
	peak := floats.MaxIdx(f.Flow)
	f.Peak, f.TimeToPeak = f.Flow[peak], float64(peak)*float64(storm.Step)/units.Hour
	return f, nil
}
