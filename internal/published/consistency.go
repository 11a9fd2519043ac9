package published

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/regression"
)

// Consistency is one formula against the reference.
type Consistency struct {
	ID            string  `json:"id"`
	Basins        int     `json:"basins"`
	Mean          float64 `json:"mean_h"`
	Bias          float64 `json:"bias_pct"`
	MeanError     float64 `json:"mean_error_h"`
	MaxError      float64 `json:"max_error_h"`
	StandardError float64 `json:"standard_error_h"`
}

// referenceTimes gives each basin's reference, NaN if it has none, and the quantity that it is.
func (c *Comparison) referenceTimes() (hours []float64, quantity string, err error) {
	s := c.Settings
	if f, isFormula := formulas.Find(s.Reference); isFormula {
		hours = slices.Repeat([]float64{math.NaN()}, len(c.basins))
		for i, r := range c.Results {
			if r.ID == f.ID {
				hours[c.owners[i]] = r.Hours
			}
		}
		return hours, cmp.Or(s.Convert, string(f.Quantity)), nil
	}
	byName, _, _ := strings.Cut(strings.ToLower(s.Reference), "_")
	if byName != "lag" && byName != "tp" {
		byName = "tc"
	}
	hours, err = regression.Hours(inTables(c.basins), s.Reference)
	return hours, cmp.Or(s.Quantity, s.Convert, byName), err
}

// measureConsistency compares each formula of the reference's quantity with it, over the basins that have both.
func (c *Comparison) measureConsistency() error {
	if c.Settings.Reference == "" {
		return nil
	}
	reference, quantity, err := c.referenceTimes()
	if err != nil {
		return fmt.Errorf("--reference: %w", err)
	}
	c.Settings.Quantity = quantity
	var ids []string
	estimates, references := map[string][]float64{}, map[string][]float64{}
	for i, r := range c.Results {
		if own := reference[c.owners[i]]; r.Quantity == quantity && !math.IsNaN(own) {
			if estimates[r.ID] == nil {
				ids = append(ids, r.ID)
			}
			estimates[r.ID], references[r.ID] = append(estimates[r.ID], r.Hours), append(references[r.ID], own)
		}
	}
	if len(ids) == 0 {
		return fmt.Errorf("no basin has both %s and a formula for %s; add inputs, or --convert %[2]s",
			c.Settings.Reference, quantity)
	}
	for _, id := range ids {
		m, err := formulas.Compare(estimates[id], references[id])
		if err != nil {
			return err
		}
		c.Consistency = append(c.Consistency, Consistency{
			ID: id, Basins: len(estimates[id]), Mean: m.Mean, Bias: m.BiasPercent,
			MeanError: m.MeanError, MaxError: m.MaxError, StandardError: m.StandardError,
		})
	}
	return nil
}
