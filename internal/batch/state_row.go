package batch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
)

// The statuses of a row.
const (
	OK           = "ok"
	Truncated    = "truncated"
	AreaMismatch = "area_mismatch"
	Failed       = "failed"
)

// Row is the saved result of one outlet.
type Row struct {
	ID       string              `json:"id"`
	Name     string              `json:"name"`
	Status   string              `json:"status"`
	Reason   string              `json:"reason"`
	Values   map[string]float64  `json:"values"` // by column; those not computed are absent
	Curve    []timing.CurvePoint `json:"tc_curve"`
	Warnings warn.List           `json:"warnings"`
	Outside  []string            `json:"formulas_out_of_range"`
	Folder   string              `json:"folder"`
	CRS      string              `json:"crs"`
	Outline  []byte              `json:"outline_wkb"`

	PeakColumns []string             `json:"peak_columns,omitempty"`
	Surface     string               `json:"surface,omitempty"`
	Licences    []string             `json:"licences,omitempty"` // the notices that public sources ask for
	Embankments []culvert.Embankment `json:"embankments,omitempty"`
	Reservoirs  []int                `json:"reservoirs,omitempty"` // the numbers of those in the basin

	SurfaceShares map[string]float64 `json:"surface_shares,omitempty"` // with land cover
	Attributes    map[string]string  `json:"attributes,omitempty"`     // the outlet's other columns

}

// NewRow takes a basin's numbers and status from its summary.
func NewRow(s *runfolder.Summary, expectedArea float64) Row {
	r := Row{Status: OK, Values: map[string]float64{}, Warnings: s.Warnings, Surface: s.Settings.Surface}
	r.Licences = s.Licences
	for _, field := range slices.Concat(numbersOf(s, expectedArea), flowNumbersOf(s), peakNumbersOf(s)) {
		if value := field.Value.(float64); !math.IsNaN(value) && !math.IsInf(value, 0) {
			r.Values[field.Name] = value
		}
	}
	r.PeakColumns = peakNumbersOf(s).Names()
	r.Curve = slices.DeleteFunc(slices.Clone(s.Curve), func(p timing.CurvePoint) bool { return math.IsNaN(p.Tc) })
	for _, f := range s.Formulas {
		if f.InRange != nil && !*f.InRange {
			r.Outside = append(r.Outside, f.ID)
		}
	}
	for _, warning := range s.Warnings {
		if warning.Code == Truncated || (warning.Code == AreaMismatch && r.Status == OK) {
			r.Status, r.Reason = warning.Code, warning.Message
		}
	}
	return r
}

// FailedRow is that of an outlet with no basin.
func FailedRow(problem error, expectedArea float64) Row {
	r := Row{Status: Failed, Reason: problem.Error(), Values: map[string]float64{}}
	if expectedArea > 0 {
		r.Values["expected_area_km2"] = expectedArea
	}
	return r
}

// Value is the number in a column, or NaN.
func (r *Row) Value(column string) float64 {
	if value, known := r.Values[column]; known {
		return value
	}
	return math.NaN()
}

func (s *State) rowPath(index int) string { return s.Path("rows", strconv.Itoa(index)+".json") }

// Done tells whether an outlet's row is saved.
func (s *State) Done(index int) bool {
	info, err := os.Stat(s.rowPath(index))
	return err == nil && info.Size() > 0 // a power cut can leave a renamed file empty
}

// SaveRow keeps an outlet's result.
func (s *State) SaveRow(index int, r Row) error { return saveJSON(s.rowPath(index), r) }

// ReadRow gives back an outlet's result.
func (s *State) ReadRow(index int) (r Row, err error) {
	text, err := os.ReadFile(s.rowPath(index))
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	if err != nil || (r.Folder != "" && !filepath.IsLocal(r.Folder)) {
		return r, fmt.Errorf("%s is damaged; delete it and resume the batch", s.rowPath(index))
	}
	if t97, isTimed := r.Values["t97_h"]; isTimed && r.Values["design_tc_h"] == 0 { // as earlier releases saved it
		r.Values["design_tc_h"], r.Values["design_lag_h"] = t97, r.Values["mean_h"]
		r.Values["design_intensity_mm_h"] = r.Values["intensity_mm_h"]
		for i := range r.Curve {
			r.Curve[i].DesignTc = t97
		}
	}
	for i, point := range r.Curve {
		r.Curve[i].Lag = cmp.Or(point.Lag, math.NaN()) // which was saved as null
	}
	return r, nil
}
