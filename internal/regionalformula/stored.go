// Package regionalformula loads a fitted regional formula, and applies it to a basin.
package regionalformula

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/regional"
)

// File is the name under which fit stores a formula.
const File = "regional.json"

const regressionFile = "formulas.json"

// The names of what every formula depends on, as in basins.csv and tc_curves.csv.
const (
	Length    = "longest_flow_path_km"
	Slope     = "main_stream_slope"
	Intensity = "intensity_mm_h"
)

// Predictor is a further factor of t0: a column of basins.csv to a power.
type Predictor struct {
	Name                 string  `json:"name"`
	Exponent             float64 `json:"exponent"`
	regression.Predictor         // zero unless the name shifts its column
}

func (p Predictor) column() string { return cmp.Or(p.Column, p.Name) }

// Stored is the part of regional.json that a prediction needs.
type Stored struct {
	results.Heading
	Alpha1     float64               `json:"alpha1"`
	Alpha2     float64               `json:"alpha2"`
	Beta0      float64               `json:"beta0"`
	Beta1      float64               `json:"beta1"`
	Predictors []Predictor           `json:"predictors"`
	Equation   string                `json:"equation"`
	Ranges     map[string][2]float64 `json:"ranges"`

	T0Factor     float64            `json:"t0_factor"` // earlier releases have none, which stands for 1
	Quantity     string             `json:"quantity"`  // see Times
	RegionColumn string             `json:"region_column"`
	Regions      map[string]float64 `json:"region_factors"`

	Basins       int     `json:"basins"`
	Families     int     `json:"families"` // of basins that lie in one another
	LeftOutError float64 `json:"leave_one_out_error_pct"`
}

// Times names what the formula gives: tc, lag, or the column that it was fitted to.
func (f *Stored) Times() string { return cmp.Or(f.Quantity, "tc") }

// Load reads regional.json, or the formulas.json of a regression, or the folder that holds either.
// The name "published" is the Mediterranean formula.
func Load(name string) (*Stored, error) {
	info, err := os.Stat(name)
	if err != nil && name == "published" {
		return mediterranean(), nil
	} else if err == nil && info.IsDir() {
		name = filepath.Join(name, File)
		other := filepath.Join(filepath.Dir(name), regressionFile)
		if !exists(name) && exists(other) {
			name = other
		}
	}
	if filepath.Base(name) == regressionFile {
		return loadRegression(name)
	}
	f := &Stored{Alpha1: math.NaN(), Alpha2: math.NaN(), Beta0: math.NaN(), Beta1: math.NaN()}
	if err := results.ReadJSON(name, "fit", f); err != nil {
		return nil, err
	}
	if math.IsNaN(f.Alpha1 + f.Alpha2 + f.Beta0 + f.Beta1) {
		return nil, fmt.Errorf("%s: it lacks one of alpha1, alpha2, beta0 and beta1; is it from `basintime fit`?", name)
	}
	return f, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func mediterranean() *Stored {
	p := regional.Published()
	f := &Stored{Alpha1: p.Alpha1, Alpha2: p.Alpha2, Beta0: p.Beta0, Beta1: p.Beta1, Ranges: map[string][2]float64{}}
	entry, _ := formulas.Find("mediterranean-variable-tc")
	names := map[string]string{"L": Length, "Sc": Slope}
	for _, limit := range entry.Limits {
		f.Ranges[names[limit.Symbol]] = [2]float64{limit.Min, limit.Max}
	}
	return f
}
