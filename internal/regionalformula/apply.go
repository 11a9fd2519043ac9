package regionalformula

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/regional"
)

// described is a basin's values by their columns in basins.csv.
type described struct {
	values map[string]float64
	region string
}

// Law gives a basin's t0 and beta. The basin is described by the measures of a run, which may be nil,
// and by the NAME=VALUE pairs of --set, which take precedence.
func (f *Stored) Law(measures results.Record, set []string, warnings *warn.List) (regional.PowerLaw, error) {
	b, err := f.describe(measures, set)
	if err != nil {
		return regional.PowerLaw{}, err
	}
	for _, column := range f.columns() {
		if _, isKnown := b.values[column]; !isKnown {
			name := cmp.Or(map[string]string{Length: "length", Slope: "slope"}[column], column)
			return regional.PowerLaw{}, results.Usage("the formula needs a positive %s; give --basin DIR, or --set %s=VALUE",
				column, name)
		}
		warnings.Merge(f.RangeDoubt(column, b.values[column]))
	}
	law, err := f.lawOf(b)
	if err != nil {
		return law, results.Usage("%w; give it with --set", err)
	}
	return law, nil
}

// factors are all that t0 is a product of, but for the constant and the region.
func (f *Stored) factors() []Predictor {
	if f.Alpha1 == 0 && f.Alpha2 == 0 && f.Beta0 == 0 { // as from `formulas`, which need not take the main stream
		return f.Predictors
	}
	return append([]Predictor{{Name: Length, Exponent: f.Alpha1}, {Name: Slope}}, f.Predictors...)
}

func (f *Stored) columns() []string { return each(f.factors(), Predictor.column) }

func (f *Stored) lawOf(b described) (law regional.PowerLaw, err error) {
	law.T0 = cmp.Or(f.T0Factor, 1)
	for _, p := range f.factors() {
		value := p.Shift(b.values[p.column()])
		if !(value > 0) {
			return law, fmt.Errorf("the formula needs a positive %s", p.Name)
		}
		law.T0 *= math.Pow(value, p.Exponent)
	}
	perCent := 100 * b.values[Slope]
	law.T0, law.Beta = law.T0*math.Pow(perCent, f.Alpha2), f.Beta0*math.Pow(perCent, -f.Beta1)
	if factor, isKnown := f.Regions[b.region]; isKnown {
		law.T0 *= factor
	} else if f.RegionColumn != "" {
		return law, fmt.Errorf("the formula needs a %s among %s", f.RegionColumn,
			report.Some(slices.Sorted(maps.Keys(f.Regions))))
	}
	return law, nil
}

// timeAt has the interval that holds 95% of new basins, by the error on those that were left out of the fit.
func (f *Stored) timeAt(law regional.PowerLaw, intensity float64) Time {
	hours, factor := law.Tc(intensity), math.NaN()
	if independent := cmp.Or(f.Families, f.Basins); f.LeftOutError > 0 {
		share := f.LeftOutError / 100
		logError := math.Sqrt(math.Log1p(share * share))
		factor = math.Exp(logError * distuv.StudentsT{Sigma: 1, Nu: float64(max(2, independent-1))}.Quantile(0.975))
	}
	return Time{intensity, hours, hours / factor, hours * factor}
}

// RangeDoubt is the warning for a value outside those that the formula was fitted on. For any other it has no message.
func (f *Stored) RangeDoubt(name string, value float64) warn.Warning {
	doubt := warn.Warning{Code: "outside_range"}
	if limits, known := f.Ranges[name]; known && (value < limits[0] || value > limits[1]) {
		doubt.Message = fmt.Sprintf("%s is %s, outside the %s to %s that the formula was fitted on",
			name, report.Number(value), report.Number(limits[0]), report.Number(limits[1]))
	}
	return doubt
}

func (f *Stored) describe(measures results.Record, set []string) (b described, err error) {
	b.values = map[string]float64{}
	for _, field := range measures {
		b.values[field.Name], _ = field.Value.(float64)
	}
	for _, pair := range set {
		name, text, _ := strings.Cut(pair, "=")
		_, isColumn := f.Ranges[name]
		switch {
		case name == "length" && slices.Contains(f.columns(), Length):
			b.values[Length], err = units.Parse(text, "km")
		case name == "slope" && slices.Contains(f.columns(), Slope):
			b.values[Slope], err = units.Parse(text, "m/m")
		case isColumn:
			b.values[name], err = units.Parse(text, "")
		case f.RegionColumn != "" && (name == f.RegionColumn || name == "region"):
			b.region = text
		default:
			return b, results.Usage("--set %s: the formula takes length, slope and its own further predictors", pair)
		}
		if err != nil {
			return b, results.Usage("--set %s: %w", pair, err)
		}
	}
	return b, nil
}
