package idf

import (
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/maxima"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// usualPeriods are the years for which a fit or an equation gives curves unasked.
var usualPeriods = []float64{2, 5, 10, 25, 50, 100}

// fitMaxima makes design rain from a gauge's annual maxima, with a GEV for each duration.
func (t *Table) fitMaxima(unit string, options table.Options) error {
	rain, err := maxima.ReadRain(t.Path, unit, options)
	if err != nil {
		return err
	}
	t.Doubts.Merge(rain.Warnings...)
	var hours []float64
	var fits []maxima.GEV
	for i, depths := range rain.Depths {
		fit, failure := maxima.FitGEV(depths)
		if failure != nil {
			err = fmt.Errorf("for %.4g h, %w", rain.Hours[i], failure)
			t.Doubts.Add("idf_duration_left_out", "%s: %v, so that duration was left out", t.Path, err)
			continue
		}
		hours, fits = append(hours, rain.Hours[i]), append(fits, fit)
		if t.FittedYears == 0 || len(depths) < t.FittedYears {
			t.FittedYears = len(depths)
		}
	}
	if len(fits) < 2 && err != nil {
		return err
	} else if len(fits) < 2 {
		return fmt.Errorf("it has annual maxima of %d duration, and a curve needs at least two", len(fits))
	}
	t.Format, t.Source = "annual maxima", ""
	t.curveOf = func(years float64) (Curve, error) {
		if !(years > 1) {
			return Curve{}, fmt.Errorf("annual maxima give only return periods over 1 year, not %g", years)
		}
		depths := make([]float64, len(fits))
		for i, fit := range fits {
			depths[i] = fit.Quantile(years)
		}
		c := Curve{Years: years, Hours: hours, Column: "GEV", Unit: rain.Unit}
		return c, t.finishFitted(&c, depths)
	}
	t.Curves, err = t.curvesOf(usualPeriods)
	return err
}

// finishFitted raises what separate fits leave inconsistent: a longer storm is no shallower, and no more intense.
func (t *Table) finishFitted(c *Curve, fitted []float64) (err error) {
	depths, intensities := slices.Clone(fitted), make([]float64, len(fitted))
	for i := 1; i < len(depths); i++ {
		depths[i] = max(depths[i], depths[i-1])
	}
	least, raised := 0.0, 0.0
	for i, depth := range slices.Backward(depths) {
		least = max(least, depth/c.Hours[i])
		intensities[i], raised = least, max(raised, least*c.Hours[i]/fitted[i]-1)
	}
	if raised > 0.05 {
		t.Doubts.Add("idf_fit_raised", "%s: the fits of neighbouring durations cross at %g years, so depths were raised "+
			"by up to %.0f%%; look for a wrong value among the maxima", t.Path, c.Years, 100*raised)
	}
	if reach := 2 * t.FittedYears; c.Years > float64(reach) {
		t.Doubts.Add("idf_short_record", "%s has %d years of maxima, so rain that is rarer than once in %d years "+
			"is extrapolated, and uncertain", t.Path, t.FittedYears, reach)
	}
	c.IntensityCurve, err = formulas.NewIntensityCurve(c.Hours, intensities)
	return err
}

// curvesOf makes the curves of any return periods. Doubts about those made before are withdrawn.
func (t *Table) curvesOf(periods []float64) (curves []Curve, err error) {
	t.Doubts = slices.DeleteFunc(t.Doubts, func(w warn.Warning) bool {
		return w.Code == "idf_fit_raised" || w.Code == "idf_short_record"
	})
	for _, years := range periods {
		c, err := t.curveOf(years)
		if err != nil {
			return nil, inFile(t.Path, err)
		}
		curves = append(curves, c)
		if math.IsInf(years, 0) {
			return nil, fmt.Errorf("%s: a return period must be finite", t.Path)
		}
	}
	return curves, nil
}
