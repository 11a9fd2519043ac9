package regional

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
)

// Fit is a fitted formula and how far it can be trusted.
type Fit struct {
	Formula
	Lower, Upper Formula   // 95% interval of each coefficient, from resampling whole basins
	R2           float64   // on logarithms
	LeftOut      []float64 // for each basin, the LogError of the formula fitted to the others; NaN if they do not suffice
}

// FitFormula fits all coefficients at once to every point of every basin, by least
// squares on logarithms. The resampling has a fixed seed, so the result repeats.
func FitFormula(basins []Basin) (Fit, error) {
	const leastBasins = 5
	if len(basins) == 0 || len(basins) < leastBasins+len(basins[0].Predictors) {
		return Fit{}, fmt.Errorf("too few basins: %d, where the formula needs at least %d, "+
			"and one more for each further predictor", len(basins), leastBasins)
	}
	names := []string{"the length", "the slope"}
	for j := range basins[0].Predictors {
		names = append(names, fmt.Sprint("predictor ", j+1))
	}
	samples, columns := make([]regression.Sample, len(basins)), make([][]float64, len(names))
	for i, b := range basins {
		samples[i] = sampleOf(b, i)
		if len(samples[i].Terms) != len(names) || !samples[i].IsSound() {
			return Fit{}, fmt.Errorf("basin %d needs a curve, and a positive value for everything", i+1)
		}
		for j, term := range samples[i].Terms {
			columns[j] = append(columns[j], term)
		}
	}
	varies := func(b Basin) bool {
		law, err := FitPowerLaw(b.Curve)
		return err == nil && law.Beta != 0
	}
	if !slices.ContainsFunc(basins, varies) {
		return Fit{}, errors.New("no basin's tc varies with the intensity, so there is no exponent to fit")
	}
	// A further predictor may be constant, which is how a caller gives this form a factor.
	if err := regression.CheckTerms(names[:2], columns[:2]); err != nil {
		return Fit{}, err
	}
	fit, err := regression.Run(samples)
	if err != nil {
		return Fit{}, err
	}
	return Fit{formulaOf(fit.Parameters), formulaOf(fit.Lower), formulaOf(fit.Upper), fit.R2, fit.LeftOut}, nil
}

func sampleOf(b Basin, family int) regression.Sample {
	s := regression.Sample{LogSlope: math.Log(100 * b.Slope), Family: family}
	for _, value := range append([]float64{b.Length, 100 * b.Slope}, b.Predictors...) {
		s.Terms = append(s.Terms, math.Log(value))
	}
	for _, p := range b.Curve {
		s.Add(p.Intensity, p.Tc)
	}
	return s
}
