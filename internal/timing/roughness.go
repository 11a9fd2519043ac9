// This file lays out and scales the parameters of the flow laws.

package timing

import (
	"math"
	"slices"

	"github.com/basintime/basintime/isochrone"
)

// Overlay lays values over a field, which shows through where they are NaN. It keeps the values' array.
func Overlay(under isochrone.Field, values []float32) isochrone.Field {
	for k, earlier := range under.Cells {
		if math.IsNaN(float64(values[k])) {
			values[k] = earlier
		}
	}
	return isochrone.Field{Value: under.Value, Cells: values}
}

// Mapped is a function of a field.
func Mapped(f isochrone.Field, of func(value float64) float64) isochrone.Field {
	result := isochrone.Field{Value: of(f.Value), Cells: slices.Clone(f.Cells)}
	for k, value := range f.Cells {
		result.Cells[k] = float32(of(float64(value)))
	}
	return result
}

// Scaled is a field times a factor.
func Scaled(f isochrone.Field, factor float64) isochrone.Field {
	if factor == 1 {
		return f
	}
	return Mapped(f, func(value float64) float64 { return value * factor })
}

// UnlessGiven is a field of factors on n, with 1 in the cells whose n was given and so must stay as it is.
func UnlessGiven(factors isochrone.Field, n []float32) isochrone.Field {
	if n == nil {
		return factors
	}
	cells := make([]float32, len(n))
	for k := range cells {
		cells[k] = 1
		if math.IsNaN(float64(n[k])) {
			cells[k] = float32(factors.At(k))
		}
	}
	return isochrone.Field{Value: factors.Value, Cells: cells}
}

// Multiply makes a model rougher: it multiplies Manning's n, and divides the other laws' parameters, which are speeds.
func Multiply(m isochrone.Model, multiplier float64) isochrone.Model {
	factor := func(law isochrone.Law) float64 {
		switch law {
		case isochrone.Manning, isochrone.TwoPath, isochrone.Natural, isochrone.Valley:
			return multiplier
		case isochrone.Rills: // in a V-shaped channel, the speed at one flow goes as n^-0.75
			return math.Pow(multiplier, -0.75)
		}
		return 1 / multiplier
	}
	m.Paths.QuickN *= multiplier
	m.QuickSpeed = Scaled(m.QuickSpeed, factor(isochrone.Rills))
	m.HillslopeParameter = Scaled(m.HillslopeParameter, factor(m.Hillslope))
	m.ChannelParameter = Scaled(m.ChannelParameter, factor(m.Channel))
	return m
}
