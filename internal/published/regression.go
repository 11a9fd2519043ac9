package published

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/stats"
)

// Regression is a log-linear equation for observed times, after Thomas et al. (2000).
type Regression struct {
	Equation      string           `json:"equation"`
	Coefficient   float64          `json:"coefficient_h"`
	Terms         []RegressionTerm `json:"terms"`
	Dropped       []string         `json:"not_significant"`
	BaseRegion    string           `json:"base_region"`
	Basins        int              `json:"basins"`
	R2            float64          `json:"r2"`
	StandardError float64          `json:"standard_error_pct"`
	Ranges        []ValidRange     `json:"ranges"`
	// LeftOutError is that on each family of nested basins when the chosen terms are fitted to the others.
	LeftOutError float64 `json:"leave_one_out_error_pct"`
	Families     int     `json:"families"`

	observed, fitted []float64
}

// RegressionTerm is a predictor's exponent, or the power of ten of a region's factor.
type RegressionTerm struct {
	Name          string  `json:"name"`
	Exponent      float64 `json:"exponent"`
	StandardError float64 `json:"standard_error"`
	P             float64 `json:"p_value"`
}

// ValidRange is the span of a predictor in a region's data.
type ValidRange struct {
	Region string  `json:"region"`
	Name   string  `json:"name"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
}

func (c *Comparison) regress() error {
	s := c.Settings
	if s.Regress == "" {
		return nil
	}
	basins := inTables(c.basins)
	hours, err := regression.Hours(basins, s.Regress)
	if err != nil {
		return fmt.Errorf("--regress: %w", err)
	}
	flagged := c.leaveOutFlagged(basins, hours)
	regions, err := regression.RegionsOf(basins, s.RegionColumn)
	if err != nil {
		return err
	}
	var candidates []candidate
	for _, name := range regions.Others {
		candidates = append(candidates, candidate{name: name, logs: regions.Indicator(name)})
	}

	for _, name := range s.Predictors {
		p, err := predictor(basins, name, hours)
		if err != nil {
			return err
		}
		candidates = append(candidates, p)
	}
	var columns [][]float64
	for _, p := range candidates {
		columns = append(columns, p.logs)
	}
	fit, err := stats.FitProduct(hours, columns, s.Significance)
	if len(fit.Rows) >= stats.LeastRows {
		if err := checkCandidates(candidates, fit.Rows); err != nil {
			return fmt.Errorf("--predictors: %w", err)
		}
	}
	switch {
	case errors.Is(err, stats.ErrDegenerate):
		return fmt.Errorf("only %d basins have %s and every predictor; a regression needs at least %d",
			len(fit.Rows), s.Regress, stats.LeastRows)
	case err != nil:
		return fmt.Errorf("no predictor of %s is significant at the %g level; "+
			"try others, add basins, or raise --significance", s.Regress, s.Significance)
	case len(fit.Rows) < len(hours)-flagged:
		c.Warnings.Add("incomplete_rows",
			"%d basins lack a value and are left out of the regression", len(hours)-flagged-len(fit.Rows))
	}
	c.Regression = newRegression(s.Regress, fit, candidates, regions)
	for _, row := range fit.Rows {
		c.Regression.observed = append(c.Regression.observed, hours[row])
	}
	return c.leaveOutFamilies(fit, columns, regression.Families(basins, fit.Rows))
}

// leaveOutFlagged takes the hours from the basins that a batch found truncated or of another area, and counts those.
func (c *Comparison) leaveOutFlagged(basins []regression.Basin, hours []float64) int {
	var ids []string
	for i, b := range basins {
		if b.Status() == "truncated" || b.Status() == "area_mismatch" {
			ids, hours[i] = append(ids, b.ID), math.NaN()
		}
	}
	if ids != nil {
		c.Warnings.Add("basins_left_out", "%d basins are flagged and were left out of the regression: %s", len(ids),
			report.Some(ids))
	}
	return len(ids)
}

func (c *Comparison) leaveOutFamilies(fit stats.Product, columns [][]float64, families []int) error {
	r, samples := c.Regression, make([]regression.Sample, len(fit.Rows))
	for i, row := range fit.Rows {
		samples[i] = regression.Sample{Terms: []float64{1}, Family: families[i]}
		for _, j := range fit.Chosen {
			samples[i].Terms = append(samples[i].Terms, columns[j][row])
		}
		samples[i].Add(1, r.observed[i])
	}
	tested, err := regression.Run(samples)
	tested.Review(&c.Warnings)
	r.LeftOutError, r.Families = stats.PercentError(stats.RootMeanSquare(tested.LeftOut)), tested.Families
	return err
}

func newRegression(target string, fit stats.Product, candidates []candidate, regions regression.Regions) *Regression {
	r := &Regression{
		Equation:    fmt.Sprintf("%s in hours = %.4g", target, fit.Coefficient),
		Coefficient: fit.Coefficient, R2: fit.R2, StandardError: fit.StandardError,
		BaseRegion: regions.Base, Basins: len(fit.Rows), fitted: fit.Fitted,
	}
	for at, j := range fit.Chosen {
		p, term := candidates[j], fit.Terms[at]
		r.Terms = append(r.Terms, RegressionTerm{p.name, term.Value, term.StandardError, term.P})
		r.Equation += " × " + p.factor(term.Value)
		r.addRanges(p, regions.OfBasin, fit.Rows)
	}
	for j, p := range candidates {
		if !slices.Contains(fit.Chosen, j) {
			r.Dropped = append(r.Dropped, p.name)
		}
	}
	return r
}

// factor is the candidate as the equation prints it.
func (p candidate) factor(exponent float64) string {
	switch p.column {
	case "":
		return fmt.Sprintf("(10^%.3f in %s)", exponent, p.name)
	case p.name:
		return fmt.Sprintf("%s^%.3f", p.name, exponent)
	}
	return fmt.Sprintf("(%s)^%.3f", p.name, exponent)
}

func (r *Regression) addRanges(p candidate, regions []string, used []int) {
	values := map[string][]float64{}
	for _, i := range used {
		if p.column != "" {
			values[regions[i]] = append(values[regions[i]], p.raw[i])
		}
	}
	for _, region := range slices.Sorted(maps.Keys(values)) {
		r.Ranges = append(r.Ranges, ValidRange{region, p.column, slices.Min(values[region]), slices.Max(values[region])})
	}
}
