package regionalformula

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/regional"
)

// This file sets up the regression of a fit, and names its results.

// hasConstant is false for the form of the Mediterranean study.
func (s FitSettings) hasConstant() bool { return s.Method == "recommended" || s.Regress != "" }

// regress fits the basins. Its terms are the length, the slope, the predictors, the regions and last any constant.
func (f *Fitted) regress(basins []basin) (fit regression.Fit, err error) {
	const leastBasins = 5
	regions, err := regression.RegionsOf(each(basins, func(b basin) regression.Basin { return b.row }), f.RegionColumn)
	if least := leastBasins + len(f.Predictors) + len(regions.Others); len(basins) < least {
		return fit, fmt.Errorf("too few basins: %d, where the formula needs at least %d, "+
			"and one more for each further predictor or region", len(basins), leastBasins)
	} else if err != nil {
		return fit, err
	}
	logs := func(value func(basin) float64) []float64 { return each(each(basins, value), math.Log) }
	columns := [][]float64{logs(func(b basin) float64 { return b.Length }), logs(basin.slopePercent)}
	for _, p := range f.Predictors {
		columns = append(columns, logs(func(b basin) float64 { return p.Shift(b.values[p.column()]) }))
	}
	columns = append(columns, each(regions.Others, regions.Indicator)...)
	names := slices.Concat([]string{Length, Slope}, f.Settings.Predictors, regions.Others)
	if err := regression.CheckTerms(names, columns); err != nil {
		return fit, err
	}
	samples := make([]regression.Sample, len(basins))
	for i, b := range basins {
		s := &samples[i]
		s.Terms, s.LogSlope, s.Family = each(columns, func(column []float64) float64 { return column[i] }), columns[1][i],
			b.family
		if f.Settings.hasConstant() {
			s.Terms = append(s.Terms, 1)
		}
		for _, p := range b.Curve {
			s.Add(p.Intensity, p.Tc)
		}
	}
	if fit, err = regression.Run(samples); err == nil {
		f.setFormula(fit, regions)
	}
	return fit, err
}

func (f *Fitted) setFormula(fit regression.Fit, regions regression.Regions) {
	add := func(name string, place int, published float64, scale func(float64) float64) float64 {
		value := scale(fit.Parameters[place])
		f.Coefficients = append(f.Coefficients, Coefficient{name, value, scale(fit.Lower[place]), scale(fit.Upper[place]),
			published})
		return value
	}
	plain, none, published := func(x float64) float64 { return x }, math.NaN(), regional.Published()
	f.Alpha1, f.Alpha2 = add("alpha1", 2, published.Alpha1, plain), add("alpha2", 3, published.Alpha2, plain)
	if f.Settings.Regress == "" {
		f.Beta0, f.Beta1 = add("beta0", 0, published.Beta0, plain), add("beta1", 1, published.Beta1, plain)
	}
	product, place := fmt.Sprintf("L^%.3f × J^%.3f", f.Alpha1, f.Alpha2), 4
	for i, p := range f.Predictors {
		f.Predictors[i].Exponent, place = add(p.Name, place, none, plain), place+1
		if p.Column != "" {
			p.Name = "(" + p.Name + ")"
		}
		product += fmt.Sprintf(" × %s^%.3f", p.Name, f.Predictors[i].Exponent)
	}
	if f.RegionColumn != "" {
		f.Regions = map[string]float64{regions.Base: 1}
	}
	for _, name := range regions.Others {
		f.Regions[name], place = add("factor in "+name, place, none, math.Exp), place+1
		product += fmt.Sprintf(" × (%.3f in %s)", f.Regions[name], name)
	}
	f.T0Factor = 1
	if f.Settings.hasConstant() {
		f.T0Factor = add("t0_factor", place, 1, math.Exp)
		product = fmt.Sprintf("%.4g × %s", f.T0Factor, product)
	}
	f.Equation = fmt.Sprintf("%s = %s × i^-β with β = %.3f × J^%.3f (%[1]s in h, L in km, J in per cent, i in mm/h)",
		f.Times(), product, f.Beta0, -f.Beta1)
	if f.Settings.Regress != "" {
		f.Equation = fmt.Sprintf("%s in hours = %s (L in km, J in per cent)", f.Times(), product)
	}
}
