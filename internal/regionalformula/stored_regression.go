package regionalformula

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/published"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/results"
)

// loadRegression reads the equation of `formulas --regress` as a formula whose time does not vary with the runoff.
func loadRegression(path string) (*Stored, error) {
	var stored struct {
		results.Heading
		Regression *published.Regression `json:"regression"`
		Settings   published.Settings    `json:"settings"`
	}
	if err := results.ReadJSON(path, "formulas", &stored); err != nil {
		return nil, err
	}
	r, s := stored.Regression, stored.Settings
	if r == nil {
		return nil, fmt.Errorf("%s: it holds no equation; fit one with `basintime formulas --regress`", path)
	}
	f := &Stored{
		Heading: stored.Heading, T0Factor: r.Coefficient, Quantity: s.Regress, Equation: r.Equation,
		Basins: r.Basins, Families: r.Families, LeftOutError: cmp.Or(r.LeftOutError, r.StandardError),
		RegionColumn: s.RegionColumn, Regions: map[string]float64{r.BaseRegion: 1}, Ranges: map[string][2]float64{},
	}
	for _, name := range r.Dropped {
		if !slices.Contains(s.Predictors, name) {
			f.Regions[name] = 1
		}
	}
	for _, term := range r.Terms {
		if slices.Contains(s.Predictors, term.Name) {
			f.Predictors = append(f.Predictors, Predictor{term.Name, term.Exponent, regression.ParsePredictor(term.Name)})
		} else {
			f.Regions[term.Name] = math.Pow(10, term.Exponent)
		}
	}
	for _, span := range r.Ranges {
		limits, isKnown := f.Ranges[span.Name]
		if !isKnown {
			limits = [2]float64{span.Min, span.Max}
		}
		f.Ranges[span.Name] = [2]float64{min(limits[0], span.Min), max(limits[1], span.Max)}
	}
	return f, nil
}
