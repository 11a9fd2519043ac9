package flood

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Request asks for one storm.
type Request struct {
	Curve    int     // of Storms.Curves
	Depth    float64 // mm at a point; 0 for the curve's
	Duration units.Duration
	Step     units.Duration // 0 for one that suits Tc
	Area, Tc float64        // km2 and h
}

// Storm is the rain over a basin.
type Storm struct {
	Depths     []float64 // mm in each step
	Step       units.Duration
	PointDepth float64 // mm in all, before the reduction for area
	Factor     float64 // of that reduction
}

// Make builds a storm.
func (storms *Storms) Make(r Request) (Storm, error) {
	const mostBlocks = 100_000
	step := cmp.Or(r.Step, units.Duration(DesignStep(float64(r.Duration), r.Tc, storms.rules.Steps)))
	blocks, hours := float64(r.Duration/step), float64(r.Duration)/units.Hour
	if blocks != math.Round(blocks) || blocks > mostBlocks || math.Mod(float64(step), 1) != 0 {
		return Storm{}, results.Usage("--duration must be a whole number of steps, at most %d; "+
			"give a --step that divides it", mostBlocks)
	}
	if hours > storms.reduction.Longest() {
		return Storm{}, results.Usage("beyond 12 h, ARR's factor depends on the region; give --areal-reduction as one of %s",
			ARRRegions())
	}
	years := storms.years[r.Curve]
	factor := func(hours float64) float64 { return storms.reduction.Factor(r.Area, hours, years) }
	storm := Storm{Step: step, PointDepth: r.Depth, Factor: factor(hours)}
	var overBasin func(hours float64) float64
	if len(storms.Curves) > 0 {
		curve := storms.Curves[r.Curve]
		if err := checkCurve(curve, hours); err != nil {
			return storm, fmt.Errorf("%s: %w", storms.Reading.File, err)
		}
		overBasin = func(hours float64) float64 { return depthOf(curve, hours) * factor(hours) }
		storm.PointDepth = cmp.Or(r.Depth, depthOf(curve, hours))
	}
	var err error
	if storm.Depths, err = storms.pattern.Shares(hours, int(blocks), overBasin); err != nil {
		return storm, results.Usage("%w; choose another --pattern, or a shorter storm", err)
	}
	floats.Scale(storm.PointDepth*storm.Factor, storm.Depths)
	return storm, nil
}

// Review warns of what makes a storm's flood doubtful.
func (storms *Storms) Review(r Request, warnings *warn.List) {
	hours := float64(r.Duration) / units.Hour
	if limits := storms.reduction.Outside(r.Area, hours, storms.years[r.Curve]); limits != "" {
		warnings.Add("areal_reduction_range", "the areal reduction is used beyond its range: %s", limits)
	}
	if len(storms.Curves) == 0 {
		return
	}
	matters := hours
	if storms.pattern.IsNested() {
		matters = min(hours, r.Tc)
	}
	if shortest := storms.Curves[r.Curve].Shortest(); matters < 0.99*shortest {
		warnings.Add("idf_too_coarse", "%s starts at %.3g h, and shorter rain is taken to be no more intense; "+
			"that understates the peak of a quicker basin or a shorter storm", storms.Reading.File, shortest)
	}
}

// depthOf takes the curve's shortest intensity for anything shorter, rather than extend it.
func depthOf(curve idf.Curve, hours float64) float64 {
	intensity, _ := curve.At(max(hours, curve.Shortest()))
	return intensity * hours
}

func checkCurve(curve idf.Curve, hours float64) error {
	if _, err := curve.At(max(hours, curve.Shortest())); err != nil {
		return fmt.Errorf("the storm %w", err)
	}
	const rounding = 0.95 // a table of intensities has few digits
	for i := 1; i < len(curve.Hours) && curve.Hours[i-1] < hours; i++ {
		if depthOf(curve, curve.Hours[i]) < rounding*depthOf(curve, curve.Hours[i-1]) {
			return fmt.Errorf("its depth falls with duration near %.3g h, which no storm can do", curve.Hours[i])
		}
	}
	return nil
}

// StepHours is the storm's step.
func (s Storm) StepHours() float64 { return float64(s.Step) / units.Hour }
