package regionalformula

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/regional"
)

var (
	idColumns     = []string{"id", "gauge_id", "basin"}
	lengthColumns = []string{Length, "main_stream_length_km", "length_km"}
	slopeColumns  = []string{Slope, "slope", "main_stream_slope_pct", "slope_pct"}
)

// readColumn reads a table's column by its name in basins.csv. The main stream's length and slope may have others.
func readColumn(t *table.Table, column string) ([]float64, error) {
	names := map[string][]string{Length: lengthColumns, Slope: slopeColumns}[column]
	if names == nil {
		names = []string{column}
	}
	values, err := t.NamedNumbers(names...)
	if err != nil || column != Slope {
		return values, err
	}
	if strings.HasSuffix(table.Key(t.Name(t.Column(names...))), "pct") {
		floats.Scale(0.01, values)
	} else if row := slices.IndexFunc(values, func(slope float64) bool { return slope > 1 }); row >= 0 {
		return nil, t.Errorf(row, "a slope of %g m/m is over 45°; if the column is in per cent, end its name with _pct",
			values[row])
	}
	return values, nil
}

// study is all the rows of basins.csv, with the columns and the times that a fit takes.
type study struct {
	*table.Table
	rows   []regression.Basin
	values map[string][]float64
	curves map[string][]regional.Point
}

func (f *Fitted) openStudy() (s study, err error) {
	path := filepath.Join(f.Settings.Batch, "basins.csv")
	if s.Table, err = table.Open(path, f.Settings.Options,
		slices.Concat(idColumns, lengthColumns, slopeColumns)...); err != nil {
		return s, err
	}
	f.Warnings.Merge(s.EncodingDoubt())
	id, err := s.Require(idColumns...)
	if err != nil {
		return s, err
	}
	for row := range s.Rows() {
		s.rows = append(s.rows, regression.Basin{ID: s.Text(row, id), Rows: []regression.Row{{Table: s.Table, Index: row}}})
	}
	if f.Settings.Observed != "" {
		observed, err := table.Open(f.Settings.Observed, f.Settings.Options, idColumns...)
		if err == nil {
			err = regression.Join(s.rows, observed, &f.Warnings)
		}
		if err != nil {
			return s, err
		}
	}
	return s, cmp.Or(f.readPredictors(&s), f.readTimes(&s))
}

func (f *Fitted) readPredictors(s *study) (err error) {
	s.values = map[string][]float64{}
	for _, column := range []string{Length, Slope} {
		if s.values[column], err = readColumn(s.Table, column); err != nil {
			return err
		}
	}
	for _, name := range f.Settings.Predictors {
		p := Predictor{Name: name}
		if shifted := regression.ParsePredictor(name); s.Column(name) < 0 && shifted.Column != name {
			p.Predictor = shifted
		}
		if s.values[p.column()], err = regression.Column(s.rows, p.column()); err != nil && f.Settings.Observed == "" {
			_, lacking := s.Require(p.column()) // which lists the columns that there are
			err = cmp.Or(lacking, err)
		}
		if err != nil {
			return err
		}
		f.Predictors = append(f.Predictors, p)
	}
	return nil
}

// readTimes takes the curves of the batch, or else a column of single times.
func (f *Fitted) readTimes(s *study) (err error) {
	if f.Settings.Regress == "" {
		s.curves, err = readCurves(f.Settings)
		return err
	}
	hours, err := regression.Hours(s.rows, f.Settings.Regress)
	s.curves = map[string][]regional.Point{}
	for i, time := range hours {
		if !math.IsNaN(time) {
			s.curves[s.rows[i].ID] = []regional.Point{{Intensity: 1, Tc: time}}
		}
	}
	return err
}

// readBasins gives the basins that can be fitted, and notes the others.
func (f *Fitted) readBasins() (kept []basin, err error) {
	s, err := f.openStudy()
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	var used []int
	for row, own := range s.rows {
		b, reason := f.basinAt(s, row)
		switch {
		case slices.Contains(f.Settings.Exclude, b.id):
			reason = "excluded by the user"
		case own.Status() != "ok":
			reason = own.Status()
		case seen[b.id]:
			return nil, s.Errorf(row, "the id %q appears twice", b.id)
		}
		seen[b.id] = true
		if reason != "" {
			f.Excluded = append(f.Excluded, Exclusion{b.id, reason})
		} else {
			kept, used = append(kept, b), append(used, row)
		}
	}
	for i, family := range regression.Families(s.rows, used) {
		kept[i].family = family
	}
	for _, id := range f.Settings.Exclude {
		if !seen[id] {
			return nil, results.Usage("--exclude: %s has no basin %q", s.Path, id)
		}
	}
	return kept, nil
}

// basinAt gives a reason if the basin cannot be used.
func (f *Fitted) basinAt(s study, row int) (b basin, reason string) {
	b.row, b.id, b.values = s.rows[row], s.rows[row].ID, map[string]float64{}
	for column, values := range s.values {
		b.values[column] = values[row]
	}
	b.region, b.Length, b.Slope, b.Curve = b.row.Text(f.RegionColumn), b.values[Length], b.values[Slope], s.curves[b.id]
	for _, p := range append([]Predictor{{Name: Length}, {Name: Slope}}, f.Predictors...) {
		if !(p.Shift(b.values[p.column()]) > 0) {
			reason = p.Name + " is missing or not positive"
		}
	}
	var noLaw error
	b.law, noLaw = regional.FitPowerLaw(b.Curve)
	switch {
	case reason != "":
	case f.RegionColumn != "" && b.region == "":
		reason = "it has no " + f.RegionColumn
	case f.Settings.Regress != "" && b.Curve == nil:
		reason = "it has no " + f.Settings.Regress
	case f.Settings.Regress != "":
		b.law.T0 = b.Curve[0].Tc
	case noLaw != nil:
		reason = "it has no curve of at least two intensities"
	case b.law.Beta == 0:
		reason = "its tc does not vary with runoff"
	}
	return b, reason
}
