package observe

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

// findEvents lists the floods above the threshold, or above the smallest annual maximum if that is NaN.
func (a *analysis) findEvents(threshold float64) (err error) {
	const leastYears = 2
	if math.IsNaN(threshold) && len(a.maxima) < leastYears && a.run != nil { // its curve is for floods of all sizes
		threshold = slices.Max(known(a.flow.Values)) / 10
	}
	if math.IsNaN(threshold) && len(a.maxima) < leastYears {
		a.Threshold = 0
		return fmt.Errorf("%s: the record is too short for annual maxima: it has %d complete years and needs %d; "+
			"give the least flood peak with --threshold", a.Source, len(a.maxima), leastYears)
	}
	a.Threshold = threshold
	if math.IsNaN(threshold) {
		a.Threshold = slices.Min(a.maxima)
	}
	if a.floods, err = FindFloods(a.flow.Series, a.filter, a.Threshold); err != nil {
		return err
	}
	a.BaseflowIndex = gauge.BaseflowIndex(a.flow.Values, a.floods.Base)
	for i, e := range a.floods.Events {
		a.rows = append(a.rows, a.newRow(i+1, e))
	}
	kept, rejected := partition(a.rows)
	a.Events, a.Rejected = len(kept), len(rejected)
	switch {
	case len(a.rows) == 0:
		greatest := slices.Max(slices.DeleteFunc(slices.Clone(a.flow.Values), math.IsNaN))
		return fmt.Errorf("%s: no flood event rises above %.4g m3/s (the greatest flow is %.4g); "+
			"lower --threshold, or check the record", a.Source, a.Threshold, greatest)
	case len(kept) == 0:
		return fmt.Errorf("%s: all %d events were rejected, the first because %s; use a longer record, "+
			"a lower --threshold or --alpha, or bridge gaps with --max-gap", a.Source, a.Rejected, rejected[0].Reason)
	}
	return nil
}

func (a *analysis) newRow(number int, e gauge.Event) EventRow {
	stamp := func(index int) string { return records.Stamp(a.flow.Time(index)) }
	row := unknown[EventRow]()
	row.Number, row.event = number, e
	row.Start, row.End, row.PeakTime = stamp(e.Start), stamp(e.End), stamp(e.Peak)
	row.Peak, row.Total, row.Direct = e.PeakFlow, e.Total, e.Direct
	row.Base, row.BaseflowIndex = e.Total-e.Direct, 1-e.Direct/e.Total
	row.EffectiveRain = e.Direct / (a.Area * units.Km2) / units.Mm
	row.NetRise, row.Shape = e.NetRise, e.Shape
	row.Triangular, row.Recession = e.Triangular/a.ratio, e.Recession/a.ratio
	row.BaseTime = row.Triangular + row.Recession
	row.Reason = a.floods.Flaw(e)
	if slices.ContainsFunc(a.exclude, row.matches) {
		row.Reason = "the user excluded it"
	}
	return row
}

func partition(events []EventRow) (kept, rejected []EventRow) {
	for _, e := range events {
		if e.Reason == "" {
			kept = append(kept, e)
		} else {
			rejected = append(rejected, e)
		}
	}
	return kept, rejected
}

// matches tells whether --exclude names the event, by its number or by a time within it.
func (e EventRow) matches(text string) bool {
	if text == strconv.Itoa(e.Number) {
		return true
	}
	from, err := records.ParseTime("", text)
	to, _ := records.ParseEnd("", text)
	return err == nil && text != "" && records.Stamp(from) <= e.End && records.Stamp(to) >= e.Start
}

func checkExclusions(exclude []string, events []EventRow) error {
	for _, text := range exclude {
		if !slices.ContainsFunc(events, func(e EventRow) bool { return e.matches(text) }) {
			return results.Usage("--exclude %s matches no event; give an event's number, or a date within it", text)
		}
	}
	return nil
}
