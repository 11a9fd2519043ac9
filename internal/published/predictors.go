package published

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
)

// candidate is a column of the regression.
type candidate struct {
	name, column string    // column is empty for a region's indicator
	raw, logs    []float64 // by basin
}

// inTables are the basins as their tables describe them.
func inTables(basins []*basin) (all []regression.Basin) {
	for _, b := range basins {
		all = append(all, regression.Basin{ID: b.name, Rows: b.rows})
	}
	return all
}

// joinObserved adds, by id, the rows of a second table such as gauges.csv.
func (c *Comparison) joinObserved(basins []*basin) error {
	t, err := c.openTable(c.Settings.Observed)
	if err != nil {
		return err
	}
	joined := inTables(basins)
	err = regression.Join(joined, t, &c.Warnings)
	for i, b := range basins {
		b.rows = joined[i].Rows
	}
	return err
}

// predictor reads a column. Only the basins that have hours need a logarithm.
func predictor(basins []regression.Basin, name string, hours []float64) (p candidate, err error) {
	shifted := regression.ParsePredictor(name)
	if shifted.Column == "" {
		return p, errors.New("--predictors has an empty name")
	}
	p = candidate{name: name, column: shifted.Column}
	if p.raw, err = regression.Column(basins, p.column); err != nil {
		return p, err
	}
	for i, raw := range p.raw {
		value := shifted.Shift(raw)
		if value <= 0 && !math.IsNaN(hours[i]) {
			return p, fmt.Errorf("%s is %g for basin %s, and has no logarithm; "+
				"write the predictor as %s+1 or 101-%[4]s", name, value, basins[i].ID, p.column)
		}
		p.logs = append(p.logs, math.Log10(value))
	}
	return p, nil
}

// checkCandidates refuses those that are constant or collinear over some rows.
func checkCandidates(candidates []candidate, rows []int) error {
	var names []string
	var columns [][]float64
	for _, p := range candidates {
		var column []float64
		for _, row := range rows {
			column = append(column, math.Ln10*p.logs[row])
		}
		if p.column != "" || slices.Max(column) > 0 { // a region may have no basin left, and is then never chosen
			names, columns = append(names, p.name), append(columns, column)
		}
	}
	return regression.CheckTerms(names, columns)
}
