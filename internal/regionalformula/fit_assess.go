package regionalformula

import (
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/regional"
)

// basinRow is a row of fitted_basins.csv.
type basinRow struct {
	ID           string  `json:"id"`
	T0           float64 `json:"t0_h"`
	Beta         float64 `json:"beta"`
	FittedT0     float64 `json:"fitted_t0_h"`
	FittedBeta   float64 `json:"fitted_beta"`
	LeftOutError float64 `json:"leave_one_out_error_pct"`
	PublishedT0  float64 `json:"published_t0_h"`
	Giandotti    float64 `json:"giandotti_h"`
	LeftOutRatio float64 `json:"leave_one_out_ratio"` // of the formula's times to the basin's

}

func (f *Fitted) basinRows(fit regression.Fit, basins []basin) (rows []basinRow) {
	for i, b := range basins {
		row := basinRow{ID: b.id, T0: b.law.T0, Beta: b.law.Beta, Giandotti: b.giandotti()}
		law, _ := f.lawOf(b.described) // the basin has all that the formula takes
		row.FittedT0, row.FittedBeta, row.LeftOutRatio = law.T0, law.Beta, math.Exp(fit.Bias[i])

		row.LeftOutError = stats.PercentError(fit.LeftOut[i])
		row.PublishedT0, _ = regional.Published().For(b.Basin)
		rows = append(rows, row)
	}
	return rows
}

// setErrors measures the fit, and its rivals, against every point of the basins' curves.
func (f *Fitted) setErrors(fit regression.Fit, basins []basin) {
	var giandottiErrors []float64
	for _, b := range basins {
		hours := b.giandotti()
		for _, p := range b.Curve {
			giandottiErrors = append(giandottiErrors, math.Log(hours/p.Tc))
		}
	}
	f.R2, f.Families = fit.R2, fit.Families
	f.Error = stats.PercentError(fit.Error)
	f.LeftOutError = stats.PercentError(stats.RootMeanSquare(fit.LeftOut))
	f.PublishedError = stats.PercentError(regional.Published().LogError(samples(basins)))
	f.GiandottiError = stats.PercentError(stats.RootMeanSquare(giandottiErrors))
}

// describe notes the basins' ranges, correlations and nesting.
func (f *Fitted) describe(basins []basin) {
	f.Basins = len(basins)
	var intensities []float64
	for _, b := range basins {
		intensities = append(intensities, each(b.Curve, func(p regional.Point) float64 { return p.Intensity })...)
		if b.row.Text("nested_in") != "" {
			f.Nested++
		}
	}
	lengths := each(basins, func(b basin) float64 { return b.Length })
	slopes := each(basins, func(b basin) float64 { return b.Slope })
	f.Ranges = map[string][2]float64{Length: rangeOf(lengths), Slope: rangeOf(slopes)}
	for _, p := range f.Predictors {
		f.Ranges[p.column()] = rangeOf(each(basins, func(b basin) float64 { return b.values[p.column()] }))
	}
	if f.Settings.Regress == "" {
		f.Ranges[Intensity] = rangeOf(intensities)
	}

	t0 := each(basins, func(b basin) float64 { return b.law.T0 })
	beta := each(basins, func(b basin) float64 { return b.law.Beta })
	correlate := func(name string, values []float64) Correlation {
		return Correlation{name, stats.Correlation(values, t0), stats.Correlation(values, beta)}
	}
	f.Correlations = []Correlation{
		correlate("A", each(basins, func(b basin) float64 { return b.number("area_km2") })),
		correlate("L", lengths),
		correlate("J", slopes),
		correlate("k", each(basins, func(b basin) float64 { return b.number("overland_k_m_s", "k") })),
		correlate("mean width", each(basins, func(b basin) float64 { return b.number("mean_width_m") })),
		correlate("L/J", each(basins, basin.lengthOverSlope)),
	}
}

func rangeOf(values []float64) [2]float64 { return [2]float64{slices.Min(values), slices.Max(values)} }
