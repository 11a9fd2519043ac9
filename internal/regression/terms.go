package regression

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/internal/stats"
)

// Predictor is a column, perhaps shifted so that a share of 0 has a logarithm.
type Predictor struct {
	Column string  `json:"column,omitempty"`
	From   float64 `json:"subtracted_from,omitempty"`
	Plus   float64 `json:"plus,omitempty"`
}

var shifted = regexp.MustCompile(`^(?:([\d.]+)-)?(.+?)(?:\+([\d.]+))?$`)

// ParsePredictor reads a name such as slope, 101-forest_pct or lakes_pct+1.
func ParsePredictor(name string) (p Predictor) {
	if parts := shifted.FindStringSubmatch(name); parts != nil {
		p.Column = parts[2]
		p.From, _ = strconv.ParseFloat(parts[1], 64)
		p.Plus, _ = strconv.ParseFloat(parts[3], 64)
	}
	return p
}

// Shift turns the column's value into the one that is raised to a power.
func (p Predictor) Shift(value float64) float64 {
	if p.From != 0 {
		value = p.From - value
	}
	return value + p.Plus
}

// Regions are those of some basins. The Base has the most basins, and each of the Others may get a factor.
type Regions struct {
	OfBasin []string
	Base    string
	Others  []string
}

// RegionsOf reads them from a column. Without one, all basins are in the region "".
func RegionsOf(basins []Basin, column string) (Regions, error) {
	r := Regions{OfBasin: make([]string, len(basins))}
	if column == "" {
		return r, nil
	}
	counts := map[string]int{}
	for i, b := range basins {
		r.OfBasin[i] = b.Text(column)
		counts[r.OfBasin[i]]++
	}
	delete(counts, "")
	names := slices.Sorted(maps.Keys(counts))
	if len(names) == 0 {
		return r, fmt.Errorf("--region-column: no basin has a value in %q", column)
	}
	r.Base = slices.MaxFunc(names, func(a, b string) int { return counts[a] - counts[b] })
	r.Others = slices.DeleteFunc(names, func(name string) bool { return name == r.Base })
	return r, nil
}

// Indicator is 1 for the basins of a region, 0 for the others, and NaN for a basin of no region.
func (r Regions) Indicator(name string) (values []float64) {
	for _, region := range r.OfBasin {
		values = append(values, map[string]float64{"": math.NaN(), name: 1}[region])
	}
	return values
}

// CheckTerms refuses a term that is the same for all basins, or that follows from those before it.
// Each column holds one term's natural logarithms, or an indicator.
func CheckTerms(names []string, columns [][]float64) error {
	const leastSpread, mostR2, leastPart = 0.01, 0.998, 0.05
	for j, column := range columns {
		if slices.Max(column)-slices.Min(column) < leastSpread {
			return fmt.Errorf("%s is constant over the basins, and so collinear with any constant factor; "+
				"drop it, or add basins in which it differs", names[j])
		}
		fit, err := stats.FitLinear(column, columns[:j]...)
		if err != nil || fit.R2 < mostR2 { // too few basins are refused elsewhere
			continue
		}
		var others []string
		for k, term := range fit.Terms[1:] {
			if math.Abs(term.Value)*stat.StdDev(columns[k], nil) > leastPart*stat.StdDev(column, nil) {
				others = append(others, names[k])
			}
		}
		return fmt.Errorf("%s is collinear with %s, so their coefficients cannot be told apart; drop one, or add basins",
			names[j], strings.Join(others, " and "))
	}
	return nil
}
