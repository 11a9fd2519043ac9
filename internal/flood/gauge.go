package flood

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/maxima"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/internal/warn"
)

// GaugeSettings give the 2-year flood that the losses are adjusted to.
type GaugeSettings struct {
	IndexFlood  *float64 `json:"index_flood_m3s"`
	AnnualPeaks string   `json:"annual_peaks"`
}

// Gauge is what a record or a regional equation says of a basin's floods.
type Gauge struct {
	IndexFlood float64       `json:"index_flood_m3s"`
	Years      int           `json:"years"` // of the record; 0 for none
	Curve      []GaugedFlood `json:"gev"`

	Peaks  []float64 `json:"-"` // m3/s, rising
	factor float64   // on the wetness of the losses, once that is settled for other basins; otherwise 0
}

// GaugedFlood is a point of the GEV that was fitted to the record, with its 90% band.
type GaugedFlood struct {
	Years float64 `json:"return_period_years"`
	Peak  float64 `json:"peak_m3s"`
	Low   float64 `json:"peak_low_m3s"`
	High  float64 `json:"peak_high_m3s"`
}

// HasGauge tells that the losses are to be adjusted.
func (s GaugeSettings) HasGauge() bool { return s != GaugeSettings{} }

func (s GaugeSettings) openGauge(storms *Storms, reader Reader, warnings *warn.List) (*Gauge, error) {
	if !s.HasGauge() {
		return nil, nil
	}
	var c results.Checks
	c.That(s.IndexFlood == nil || s.AnnualPeaks == "", "--annual-peaks gives the index flood; leave out --index-flood")
	c.Positive("index-flood", option.Or(s.IndexFlood, 1))
	c.That(storms != nil && storms.twoYears != nil && !reader.OwnDepth,
		"--index-flood and --annual-peaks need the 2-year storm; give --idf with a curve for 2 years, and no --depth")
	if c.Err != nil || s.IndexFlood != nil {
		return &Gauge{IndexFlood: option.Or(s.IndexFlood, 0)}, c.Err
	}
	record, err := maxima.ReadPeaks(s.AnnualPeaks, reader.FlowUnit, reader.Options)
	if err != nil {
		return nil, fmt.Errorf("--annual-peaks: %w", err)
	}
	warnings.Merge(record.Warnings...)
	fitted, err := maxima.FitGEV(record.Flows)
	if err != nil {
		return nil, fmt.Errorf("--annual-peaks: %s: %w; give its median as --index-flood", s.AnnualPeaks, err)
	}
	g := &Gauge{IndexFlood: stats.Median(record.Flows), Years: len(record.Flows)}
	g.Peaks = slices.Sorted(slices.Values(record.Flows))
	if g.IndexFlood <= 0 {
		return nil, fmt.Errorf("--annual-peaks: %s: half of its years have no flow, so it has no index flood", s.AnnualPeaks)
	}
	periods := append([]float64{1.25, 2, 5, 10, 25, 50, 100}, storms.years...)
	periods = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(periods))), func(t float64) bool {
		return t <= 1
	})
	lows, highs := fitted.Band(g.Years, periods...)
	for i, years := range periods {
		g.Curve = append(g.Curve, GaugedFlood{years, fitted.Quantile(years), lows[i], highs[i]})
	}
	return g, nil
}

// Wetter is the factor of Losses.Wetter that was settled for other basins than the gauge's; 1 if there is none.
func (g *Gauge) Wetter() float64 {
	if g == nil || g.factor == 0 {
		return 1
	}
	return g.factor
}

// Adjust changes a basin's losses so that its 2-year peak is the index flood. It also gives the factor of Wetter.
func (d *Design) Adjust(b Basin, warnings *warn.List) (adjusted Basin, factor float64, err error) {
	if d.Gauge == nil || d.Gauge.factor != 0 {
		return b, 1, nil
	}
	target, given := d.Gauge.IndexFlood, b.Losses
	if option.Or(b.Baseflow, 0) >= target {
		return b, 0, results.Usage("the index flood, %s m3/s, must be above --baseflow", report.Number(target))
	}
	solve := func(lossesAt func(factor float64) Losses) (float64, bool) {
		return solveFactor(func(factor float64) float64 {
			trial := b
			trial.Losses, trial.PeakOnly = lossesAt(factor), d.Rules.Condensed
			found, problem := d.Storms.twoYears.search(0, trial, new(warn.List))
			err = cmp.Or(err, problem)
			return found.Critical.Peak / target
		})
	}
	factor, isReached := solve(given.Wetter)
	b.Losses = given.Wetter(factor)
	if isReached || err != nil {
		return b, factor, err
	}
	utmost := b.Losses
	beyond, _ := solve(func(factor float64) Losses { return scaled{utmost, factor} })
	b.Losses = scaled{utmost, beyond}
	warnings.Add("index_flood_unreachable", "no losses of this kind give a 2-year peak of %s m3/s, so the excess is "+
		"multiplied by %.3g; check the index flood's unit, the basin and the rain", report.Number(target), beyond)
	return b, factor, err
}

// solveFactor finds the factor at which a ratio that rises with it is 1, or else the bound that comes nearest.
func solveFactor(ratio func(factor float64) float64) (factor float64, isFound bool) {
	const bound, tolerance = 7, 1e-4 // of logarithms
	low, high := -float64(bound), float64(bound)
	x, gradient := 0.0, 1.0
	misfit := math.Log(ratio(1))
	for range 60 {
		if math.Abs(misfit) < tolerance || high-low < tolerance {
			break
		}
		if misfit < 0 {
			low = x
		} else {
			high = x
		}
		next := x - misfit/gradient // the secant's step, if it stays within what is known
		if math.IsNaN(next) || next <= low || next >= high {
			next = (low + high) / 2
		}
		nextMisfit := math.Log(ratio(math.Exp(next)))
		x, misfit, gradient = next, nextMisfit, (nextMisfit-misfit)/(next-x)
	}
	return math.Exp(x), math.Abs(misfit) < 0.01
}

// Transferred is the design with the adjustment that was found at a gauge settled for all other basins.
func (d *Design) Transferred(factor float64) *Design {
	own, gauge := *d, *d.Gauge
	gauge.factor, own.Gauge = factor, &gauge
	return &own
}

// reviewGauge warns where a peak leaves the band of the gauge's own curve.
func (d *Design) reviewGauge(peaks []Peak, warnings *warn.List) {
	if d.Gauge == nil || d.Gauge.factor != 0 {
		return
	}
	for _, p := range slices.Backward(peaks) {
		for _, gauged := range d.Gauge.Curve {
			if gauged.Years == p.Years && (p.Peak < gauged.Low || p.Peak > gauged.High) {
				warnings.Add("outside_gauge_band", "the %g-year peak of %s m3/s is outside the 90%% band of the gauge's own "+
					"curve, %s to %s m3/s; with a long record, trust the gauge", p.Years, report.Number(p.Peak),
					report.Number(gauged.Low), report.Number(gauged.High))
				return
			}
		}
	}
}
