package flood

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Peak is the design flood of one return period, and a row of design_peaks.csv. Its range is NaN if not measured.
type Peak struct {
	Flood
	Low  float64 `json:"peak_low_m3s"`
	High float64 `json:"peak_high_m3s"`

	Tried []Flood `json:"-"`
}

// Peaks finds the flood of each return period on a basin, whose losses are adjusted already.
func (d *Design) Peaks(b Basin, warnings *warn.List) ([]Peak, error) {
	searches, err := d.Storms.Search(b, warnings)
	if err != nil {
		return nil, err
	}
	peaks := make([]Peak, len(searches))
	for i, s := range searches {
		scatter := d.Scatter(b, s.Critical.Years)
		peaks[i] = Peak{Flood: s.Critical, Low: s.Critical.Peak / scatter, High: s.Critical.Peak * scatter, Tried: s.Tried}
		if s.Critical.Excess == 0 {
			warnings.Add("no_runoff", "the losses take all %s mm of the %s, so there is no flood; a real basin has one "+
				"every year, so check the losses", report.Number(s.Critical.Rain), stormName(s.Critical.Years))
		}
	}
	rarest := peaks[len(peaks)-1].Flood
	d.ReviewGrowth(b, rarest.Storm, warnings)
	d.reviewGauge(peaks, warnings)
	d.reviewDuration(b, rarest, warnings)
	return peaks, nil
}

func stormName(years float64) string {
	if math.IsNaN(years) {
		return "storm"
	}
	return fmt.Sprintf("%.4g-year storm", years)
}

// Scatter is the factor within which such a peak lay of 70% of the gauged ones; NaN if that was not measured.
// It is linear in the logarithm of the return period from 2 to 25 years, and stays the same beyond.
func (d *Design) Scatter(b Basin, years float64) float64 {
	var name string
	if d.Kind != nil {
		name = d.Kind.Name
	}
	if d.Gauge != nil && d.Gauge.factor == 0 && !d.ByCurveNumber() {
		name = "index-flood"
	} else if d.Gauge != nil && d.Gauge.factor == 0 {
		name = "index-flood, " + name
	}
	measured, isKnown := d.Rules.PeakScatter[name]
	if !isKnown || !b.IsMeasured {
		return math.NaN()
	}
	along := 1.0
	if years > 0 {
		along = max(0, min(1, math.Log(years/2)/math.Log(25.0/2)))
	}
	return measured.TwoYears + along*(measured.TwentyFiveYears-measured.TwoYears)
}

// ReviewGrowth warns of curve numbers under which floods grow far faster than the rain.
func (d *Design) ReviewGrowth(b Basin, storm Storm, warnings *warn.List) {
	const steep = 4 // gauged floods grow about as the rain does, which would be 2
	if _, isCurve := b.Losses.(byCurveNumber); !isCurve {
		return
	}
	rain := floats.Sum(storm.Depths)
	whole, half := b.Losses.Excess([]float64{rain}, 1)[0], b.Losses.Excess([]float64{rain / 2}, 1)[0]
	if whole > steep*half {
		warnings.Add("steep_growth", "with these curve numbers, half the rain gives only %.0f%% of the runoff, so the "+
			"floods grow far faster with the return period than gauged ones do in humid regions: the frequent ones are "+
			"too low, or the rare ones too high; compare with --bfi, or with a gauge", 100*half/whole)
	}
}

// reviewDuration warns if the one length of a nested storm matters, by trying twice that.
func (d *Design) reviewDuration(b Basin, rarest Flood, warnings *warn.List) {
	const muchHigher = 1.1
	if !d.Rules.OneNestedDuration || !d.Storms.pattern.IsNested() || b.Duration > 0 {
		return
	}
	b.PeakOnly, b.Step = true, rarest.Storm.Step
	longer, err := d.Storms.flood(len(d.Storms.Curves)-1, units.Duration(2*rarest.Duration*units.Hour), b)
	if err == nil && rarest.Excess > 0 && longer.Peak > muchHigher*rarest.Peak { // the table may well end before that
		warnings.Add("rises_with_duration", "the peak still rises with the storm's length: one of %g h gives %.0f%% more "+
			"than the %g h that were taken; if your standard names a length, give it to `basintime hydrograph --duration`",
			longer.Duration, 100*(longer.Peak/rarest.Peak-1), rarest.Duration)
	}
}

// Columns are the peaks and their times as part of a basin's row, such as peak_100y_m3s and tc_100y_h.
func (o Outcome) Columns() (columns results.Record) {
	for _, p := range o.Peaks {
		columns = append(columns,
			results.Field{Name: ColumnName("peak", p.Years, "m3s"), Value: p.Peak},
			results.Field{Name: ColumnName("storm", p.Years, "h"), Value: p.Duration},
			results.Field{Name: ColumnName("peak_low", p.Years, "m3s"), Value: p.Low},
			results.Field{Name: ColumnName("peak_high", p.Years, "m3s"), Value: p.High})
	}
	for i, p := range o.Peaks {
		if p.Years > 0 { // otherwise there is one storm, whose tc is the design tc
			columns = append(columns, results.Field{Name: ColumnName("tc", p.Years, "h"), Value: o.Tcs[i]})
		}
	}
	return columns
}

// ColumnName puts a return period, if it is known, between a quantity and its unit.
func ColumnName(quantity string, years float64, unit string) string {
	if years > 0 {
		quantity += strings.ReplaceAll(fmt.Sprintf("_%gy", years), ".", "_")
	}
	return quantity + "_" + unit
}
