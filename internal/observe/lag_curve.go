package observe

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/internal/timing"
)

// This file holds a gauge's floods against the curve of its basin's lag.

// LagCurve is the b of lag = a·runoff^−b with its 95% interval, and the multiplier with which `run` meets the crests.
type LagCurve struct {
	LaggedFloods  int     `json:"lag_floods"`
	Exponent      float64 `json:"lag_exponent"`
	ExponentLower float64 `json:"lag_exponent_lower"`
	ExponentUpper float64 `json:"lag_exponent_upper"`
	Multiplier    float64 `json:"roughness_multiplier"`
}

func (a *analysis) fitLagCurve() {
	const leastFloods, resamples = 5, 400
	flow := floats.ScaleTo(make([]float64, len(a.flow.Values)), 3.6/a.Area, a.flow.Values)
	a.lagged = findLaggedFloods(flow, rainBetween(a.flow.Series, a.rain.Series), a.flow.Step.Hours())
	for i := range a.lagged {
		a.lagged[i].PeakTime = records.Stamp(a.flow.Time(a.lagged[i].peakStep))
	}
	a.LaggedFloods = len(a.lagged)
	if a.LaggedFloods < leastFloods {
		return
	}
	a.Exponent = exponentOf(a.lagged)
	random, drawn := rand.New(rand.NewPCG(1, 1)), make([]laggedFlood, len(a.lagged))
	exponents := make([]float64, resamples)
	for i := range exponents {
		for j := range drawn {
			drawn[j] = a.lagged[random.IntN(len(drawn))]
		}
		exponents[i] = exponentOf(drawn)
	}
	slices.Sort(exponents)
	a.ExponentLower = stat.Quantile(0.025, stat.Empirical, exponents, nil)
	a.ExponentUpper = stat.Quantile(0.975, stat.Empirical, exponents, nil)
	if curve := a.basinsCurve(); len(curve) > 1 && a.run.TravelTime.Speed == "celerity" {
		a.Multiplier = a.run.Settings.RoughnessMultiplier * multiplierFor(a.lagged, curve)
	}
}

// exponentOf fits by least absolute deviation, so that a lag which is not positive counts only as a low one.
func exponentOf(floods []laggedFlood) float64 {
	intercepts := make([]float64, len(floods))
	deviation := func(exponent float64) (sum float64) {
		for i, f := range floods {
			intercepts[i] = math.Log(max(1e-3, f.ToCentre)) + exponent*math.Log(f.Peak)
		}
		middle := stats.Median(intercepts)
		for _, intercept := range intercepts {
			sum += math.Abs(intercept - middle)
		}
		return sum
	}
	low, high := -2.0, 2.0
	for high-low > 1e-4 { // the deviation is convex
		if third := (high - low) / 3; deviation(low+third) < deviation(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	return (low + high) / 2
}

// basinsCurve is that of the run, by rising runoff.
func (a *analysis) basinsCurve() []timing.CurvePoint {
	curve := a.run.CurveOf("recommended")
	slices.SortFunc(curve, func(a, b timing.CurvePoint) int { return cmp.Compare(a.Intensity, b.Intensity) })
	return curve
}

// lagOn reads a curve at a runoff in mm/h. Between and beyond its points it is a power law.
func lagOn(curve []timing.CurvePoint, runoff float64) float64 {

	upper := 1
	for upper < len(curve)-1 && curve[upper].Intensity < runoff {
		upper++
	}
	a, b := curve[upper-1], curve[upper]
	return a.Lag * math.Pow(runoff/a.Intensity, math.Log(b.Lag/a.Lag)/math.Log(b.Intensity/a.Intensity))
}

// multiplierFor makes the median crest fall on the curve. A basin m times as rough has the lag m·lag(m·runoff).
// It is NaN if most crests come before their rain.
func multiplierFor(floods []laggedFlood, curve []timing.CurvePoint) float64 {
	const rounds = 30
	multiplier, ratios := 1.0, make([]float64, len(floods))
	for range rounds {
		for i, f := range floods {
			ratios[i] = f.ToCrest / (multiplier * lagOn(curve, multiplier*f.Peak))
		}
		multiplier *= stats.Median(ratios)
	}
	return multiplier
}

// Sentence says what was found, and is empty if nothing was.
func (c LagCurve) Sentence() string {
	if math.IsNaN(c.Exponent) {
		return ""
	}
	text := fmt.Sprintf("Over %d floods of all sizes, the lag falls with the runoff at an exponent of %.2f, "+
		"with a 95%% interval of %.2f to %.2f.", c.LaggedFloods, c.Exponent, c.ExponentLower, c.ExponentUpper)
	if c.Multiplier > 0 {
		text += fmt.Sprintf(" The basin's curve meets their crests with `basintime run --roughness-multiplier %.2g`.",
			c.Multiplier)
	}
	return text
}

func (a *analysis) lagSection() report.Section {
	section := report.Section{Title: "The basin's curve against the gauge", Text: []string{a.Sentence()}}
	if math.IsNaN(a.Exponent) {
		section.Text = []string{fmt.Sprintf("The record has %d single floods, which is too few for a curve.", a.LaggedFloods)}
		return section
	}
	crests := report.Series{Name: "to the crest", Mark: report.Dots, Color: report.Blue}
	centres := report.Series{Name: "to the centre of runoff", Mark: report.Rings, Color: report.Grey}
	for _, f := range a.lagged {
		crests.X, crests.Y = append(crests.X, f.Peak), append(crests.Y, f.ToCrest)
		centres.X, centres.Y = crests.X, append(centres.Y, f.ToCentre)
	}
	chart := report.Chart{
		Caption: "Each flood's lag from the centre of its excess. The basin's curve times the crest, and the exponent is " +
			"fitted to the centres, which are steadier. A lag that is not positive is not drawn.",
		X: report.Axis{Label: "Peak of direct runoff (mm/h)", Log: true}, Y: report.Axis{Label: "Lag (h)", Log: true},
		Series: []report.Series{centres, crests},
	}
	curve := a.basinsCurve()
	addCurve := func(name string, mark report.Mark, multiplier float64) {
		line := report.Series{Name: name, Mark: mark, Color: report.Orange}
		line.X = floats.LogSpan(make([]float64, 30), slices.Min(crests.X), slices.Max(crests.X))
		for _, runoff := range line.X {
			line.Y = append(line.Y, multiplier*lagOn(curve, multiplier*runoff))
		}
		chart.Series = append(chart.Series, line)
	}
	if len(curve) > 1 {
		addCurve("the basin's curve", report.Line, 1)
	}
	if a.Multiplier > 0 {
		addCurve("with the multiplier", report.Dashes, a.Multiplier/a.run.Settings.RoughnessMultiplier)
	}
	section.Figures = []report.Figure{chart}
	return section
}
