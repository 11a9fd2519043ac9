package regionalformula

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/regional"
)

var (
	idColumns     = []string{"id", "gauge_id", "basin"}
	lengthColumns = []string{Length, "main_stream_length_km", "length_km"}
	slopeColumns  = []string{Slope, "slope", "main_stream_slope_pct", "slope_pct"}
)

// basinTable is basins.csv, with the places of the columns that the fit needs.
type basinTable struct {
	*table.Table
	id, length, slope int
	predictors        []int
}

func openBasins(s FitSettings) (basinTable, error) {
	path := filepath.Join(s.Batch, "basins.csv")
	file, err := table.Open(path, s.Options, slices.Concat(idColumns, lengthColumns, slopeColumns)...)
	if err != nil {
		return basinTable{}, err
	}
	require := func(names ...string) int {
		col, problem := file.Require(names...)
		err = cmp.Or(err, problem)
		return col
	}
	t := basinTable{Table: file}
	t.id, t.length, t.slope = require(idColumns...), require(lengthColumns...), require(slopeColumns...)
	for _, name := range s.Predictors {
		t.predictors = append(t.predictors, require(name))
	}
	return t, err
}

// readBasins gives the basins that can be fitted, and notes the others.
func (f *Fitted) readBasins() (kept []basin, err error) {
	t, err := openBasins(f.Settings)
	if err != nil {
		return nil, err
	}
	f.Warnings.Merge(t.EncodingDoubt())
	curves, err := readCurves(f.Settings)
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for row := range t.Rows() {
		b, reason, err := t.basin(row, curves)
		status := cmp.Or(strings.ToLower(t.Text(row, t.Column("status"))), "ok")
		switch {
		case err != nil:
			return nil, err
		case slices.Contains(f.Settings.Exclude, b.id):
			reason = "excluded by the user"
		case status != "ok":
			reason = status
		case seen[b.id]:
			return nil, t.Errorf(row, "the id %q appears twice", b.id)
		}
		seen[b.id] = true
		if reason != "" {
			f.Excluded = append(f.Excluded, Exclusion{b.id, reason})
		} else {
			kept = append(kept, b)
		}
	}
	for _, id := range f.Settings.Exclude {
		if !seen[id] {
			return nil, results.Usage("--exclude: %s has no basin %q", t.Path, id)
		}
	}
	return kept, nil
}

// basin reads a row. It gives a reason if the basin cannot be used.
func (t basinTable) basin(row int, curves map[string][]regional.Point) (b basin, reason string, err error) {
	number := func(col int) float64 {
		value, problem := t.Number(row, col)
		err = cmp.Or(err, problem)
		return value
	}
	positive := func(col int) float64 {
		value := number(col)
		if math.IsNaN(value) || value <= 0 {
			reason = t.Name(col) + " is missing or not positive"
		}
		return value
	}
	b.id, b.nestedIn = t.Text(row, t.id), t.Text(row, t.Column("nested_in"))
	b.area, b.k = number(t.Column("area_km2")), number(t.Column("overland_k_m_s", "k"))
	b.width, b.meanRise = number(t.Column("mean_width_m")), number(t.Column("mean_elevation_above_outlet_m"))
	b.Length, b.Slope, b.Predictors = positive(t.length), positive(t.slope), each(t.predictors, positive)
	b.Curve = curves[b.id]
	if strings.HasSuffix(table.Key(t.Name(t.slope)), "pct") {
		b.Slope /= 100
	} else if b.Slope > 1 {
		const tooSteep = "a slope of %g m/m is over 45°; if the column is in per cent, end its name with _pct"
		err = cmp.Or(err, t.Errorf(row, tooSteep, b.Slope))
	}
	var noLaw error
	if b.law, noLaw = regional.FitPowerLaw(b.Curve); noLaw != nil {
		reason = cmp.Or(reason, "it has no curve of at least two intensities")
	} else if b.law.Beta == 0 {
		reason = cmp.Or(reason, "its tc does not vary with runoff")
	}
	return b, reason, err
}
