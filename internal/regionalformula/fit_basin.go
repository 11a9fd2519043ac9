package regionalformula

import (
	"math"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/regional"
)

// basin is a row of basins.csv with its curve.
type basin struct {
	regional.Basin
	described
	row    regression.Basin
	id     string
	family int
	law    regional.PowerLaw
}

// number is the value in a column that only describes the basin, or NaN.
func (b basin) number(columns ...string) float64 {
	own := b.row.Rows[0]
	value, err := own.Number(own.Index, own.Column(columns...))
	if err != nil {
		return math.NaN()
	}
	return value
}

func (b basin) slopePercent() float64 { return 100 * b.Slope }

func (b basin) lengthOverSlope() float64 { return b.Length / b.slopePercent() }

// giandotti is that formula's time in hours, or NaN if the table lacks what it needs.
func (b basin) giandotti() float64 {
	formula, _ := formulas.Find("giandotti")
	inputs := formulas.Inputs{"area": b.number("area_km2"), "length": b.Length,
		"mean_elevation_above_outlet": b.number("mean_elevation_above_outlet_m")}
	result, err := formula.Compute(inputs, formulas.Options{})
	if err != nil {
		return math.NaN()
	}
	return result.Hours
}

func samples(basins []basin) []regional.Basin {
	return each(basins, func(b basin) regional.Basin { return b.Basin })
}

// each picks one value from every item.
func each[Item, Value any](items []Item, pick func(Item) Value) []Value {
	values := make([]Value, len(items))
	for i, item := range items {
		values[i] = pick(item)
	}
	return values
}
