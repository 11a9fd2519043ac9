package regionalformula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/regional"
)

// Predictions is predictions.json.
type Predictions struct {
	results.Heading
	Quantity string          `json:"quantity"`
	Basins   int             `json:"basins"`
	Outside  int             `json:"outside_range"`
	Failed   int             `json:"failed"`
	Rows     []predictedRow  `json:"predictions"`
	Settings PredictSettings `json:"settings"`
}

// predictedRow is a row of predictions.csv.
type predictedRow struct {
	ID   string  `json:"id"`
	T0   float64 `json:"t0_h"`
	Beta float64 `json:"beta"`
	Time
	IsOutside bool   `json:"outside_range"`
	Outside   string `json:"outside"` // the columns that are
	Reason    string `json:"reason"`  // why it has no time
}

// PredictTable applies a formula to each row of a table. It writes files only if the target has a folder.
func PredictTable(s PredictSettings, target results.Target) (*Predictions, error) {
	formula, err := s.load()
	if err != nil {
		return nil, err
	}
	t, err := table.Open(s.Table, s.Options, slices.Concat(idColumns, lengthColumns, slopeColumns)...)
	if err != nil {
		return nil, err
	}
	values, err := formula.readColumns(t)
	if err != nil {
		return nil, err
	}
	p := &Predictions{Heading: results.NewHeading("predict"), Quantity: formula.Times(), Basins: t.Rows(), Settings: s}
	p.Warnings.Merge(t.EncodingDoubt())
	for row := range t.Rows() {
		b := described{values: map[string]float64{}, region: t.Text(row, t.Column(formula.RegionColumn))}
		for column, all := range values {
			b.values[column] = all[row]
		}
		rows := formula.predictRows(b, s.Intensities)
		for i := range rows {
			rows[i].ID = cmp.Or(t.Text(row, t.Column(regression.IDColumns...)), strconv.Itoa(row+1))
		}
		p.Rows = append(p.Rows, rows...)
		if rows[0].Reason != "" {
			p.Failed++
		} else if slices.ContainsFunc(rows, func(r predictedRow) bool { return r.IsOutside }) {
			p.Outside++
		}
	}
	if p.Outside > 0 {
		p.Warnings.Add("outside_range", "%d of the %d basins lie outside the range that the formula was fitted on, "+
			"where its intervals are too narrow; see the column outside", p.Outside, p.Basins)
	}
	return p, results.Publish(target, "predict", "predictions.json", p, func(folder *results.Folder) error {
		return results.WriteCSV(folder, "predictions.csv", p.Rows)
	})
}

// readColumns reads all that the formula takes, and the runoff if the table has it.
func (f *Stored) readColumns(t *table.Table) (values map[string][]float64, err error) {
	if f.RegionColumn != "" {
		_, err = t.Require(f.RegionColumn)
	}
	values = map[string][]float64{}
	for _, column := range f.columns() {
		var problem error
		values[column], problem = readColumn(t, column)
		err = cmp.Or(err, problem)
	}
	if t.Column(Intensity) >= 0 && err == nil {
		values[Intensity], err = t.NamedNumbers(Intensity)
	}
	return values, err
}

// predictRows has a row for each intensity. With none, the runoff is the basin's own, or else that of a rare storm.
func (f *Stored) predictRows(b described, intensities []float64) (rows []predictedRow) {
	law, err := f.lawOf(b)
	if err != nil {
		nan := math.NaN()
		return []predictedRow{{T0: nan, Beta: nan, Time: Time{nan, nan, nan, nan}, Reason: err.Error()}}
	}
	if own := b.values[Intensity]; intensities == nil && own > 0 {
		intensities = []float64{own}
	} else if intensities == nil {
		intensities = []float64{f.rareRunoff(law)}
	}
	for _, intensity := range intensities {
		b.values[Intensity] = intensity
		outside := slices.DeleteFunc(append(f.columns(), Intensity), func(column string) bool {
			return f.RangeDoubt(column, b.values[column]).Message == ""
		})
		rows = append(rows, predictedRow{
			T0: law.T0, Beta: law.Beta, Time: f.timeAt(law, intensity),
			IsOutside: len(outside) > 0, Outside: strings.Join(outside, " "),
		})
	}
	return rows
}

// rareRunoff is the mm/h of the storm that `run` assumes, for a basin whose lag is the NRCS's share of its tc.
func (f *Stored) rareRunoff(law regional.PowerLaw) float64 {
	model, lagPerTime := timing.Model{Constants: release.Current.Release().Model}, flood.LagPerTc
	if f.Times() == "lag" {
		lagPerTime = 1
	}
	steady, _ := model.StormOf(model.Constants.Rare).Fit(func(runoff, _ float64) float64 {
		return lagPerTime * law.Tc(runoff/units.MmPerHour) * units.Hour
	})
	return steady.Runoff / units.MmPerHour
}

// Failures is the number of basins without a time.
func (p *Predictions) Failures() int { return p.Failed }

// Text implements results.Result.
func (p *Predictions) Text() string {
	const mostRows = 20
	shown := report.TableOf("", p.Rows[:min(mostRows, len(p.Rows))],
		"Basin", "t0 (h)", "β", "Runoff (mm/h)", p.Quantity+" (h)", "From", "To", "Outside", "In", "Reason")
	return shown.Text() + fmt.Sprintf("%d basins: %d outside the fitted range, and %d without a time\n",
		p.Basins, p.Outside, p.Failed)
}
