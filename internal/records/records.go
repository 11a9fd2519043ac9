// Package records holds what the commands that read flow and rain have in common.
package records

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// Settings say how to read records.
type Settings struct {
	TimeColumn string         `json:"time_column"`
	FlowUnit   string         `json:"flow_unit"`
	RainUnit   string         `json:"rain_unit"`
	RainTime   string         `json:"rain_time"`
	Start      string         `json:"start"`
	Step       units.Duration `json:"step_s"`
	MaxGap     units.Duration `json:"max_gap_s"`
	Missing    []float64      `json:"missing"`
	Station    string         `json:"station"`
	BadQuality []string       `json:"bad_quality"`
	RainValues string         `json:"rain_values"`
	Tip        float64        `json:"tip_mm,omitempty"`
	Zone       string         `json:"time_zone,omitempty"`
	DayEnds    string         `json:"day_ends,omitempty"`
	NoRepair   []string       `json:"no_repair,omitempty"`
	table.Options
}

func (s Settings) options(column, unit string) (gauge.ReadOptions, error) {
	start, err := ParseTime("start", s.Start)
	c := results.Checks{Err: err}
	c.OneOf("rain-time", s.RainTime, "end", "start")
	c.OneOf("rain-values", s.RainValues, "", "steps", "wet-steps", "cumulative")
	c.NotNegative("tip", s.Tip)
	return gauge.ReadOptions{
		TimeColumn: s.TimeColumn, Column: column, Unit: unit,
		Start: start, Step: s.Step.Span(), MaxGap: s.MaxGap.Span(), Missing: s.Missing,
		Decimal: s.Decimal, DateOrder: s.DateOrder, Encoding: s.Encoding, Sheet: s.Sheet,
		Station: s.Station, BadQuality: s.BadQuality, RainValues: s.RainValues, Tip: s.Tip,
		Zone: s.Zone, DayEnds: s.DayEnds, NoRepair: s.NoRepair,
	}, c.Err
}

// ReadFlow reads discharge. The area in km2, or 0, is for a file that gives it as a depth.
func (s Settings) ReadFlow(path, column string, area float64, warnings *warn.List) (*gauge.Record, error) {
	options, err := s.options(column, s.FlowUnit)
	options.Area = area
	if err != nil {
		return nil, err
	}
	r, err := gauge.ReadFlow(path, options)
	if err == nil {
		warnOfDoubts(path, r, warnings)
	}
	return r, err
}

// ReadRain reads rain, with each depth at the end of its step.
func (s Settings) ReadRain(path, column string, warnings *warn.List) (*gauge.Record, error) {
	options, err := s.options(column, s.RainUnit)
	options.RainFollowsTime = s.RainTime == "start"
	if err != nil {
		return nil, err
	}
	r, err := gauge.ReadRain(path, options)
	if err == nil {
		warnOfDoubts(path, r, warnings)
	}
	return r, err
}

// CheckClocks puts the rain on the clock of the flow, if the zones of both are known.
// It warns if only one of the two was converted to UTC.
func CheckClocks(flow, rain *gauge.Record, warnings *warn.List) {
	if flow.Offset != nil && rain.Offset != nil {
		rain.Start, rain.Offset = rain.Start.Add(*flow.Offset-*rain.Offset), flow.Offset
	} else if flow.UTC != rain.UTC {
		warnings.Add("time_zones", "only one of the flow and the rain gives a time zone; the other is taken as UTC, "+
			"and if it is local time every lag is off by the difference, so name its zone with --time-zone")
	}
}

// UntilNoon is how much later than its time a flow is to be held against the rain. A daily mean is dated by the start
// of its day, though it stands for noon.
func (s Settings) UntilNoon(flow *gauge.Record, warnings *warn.List) time.Duration {
	const day = 24 * time.Hour
	isOff := slices.Contains(s.NoRepair, "flow_at_noon") || slices.Contains(s.NoRepair, "all")
	if flow.Step == day && flow.Start.Equal(flow.Start.Truncate(day)) && !flow.Undated && !isOff {
		warnings.Add("flow_at_noon", "each daily flow was taken for the mean of its day, and so is timed against the rain "+
			"as if at noon; --no-repair flow_at_noon times it at 00:00")
		return day / 2
	}
	return 0
}

// Explain adds to an error what was assumed in reading, since that may be its cause and warnings are not shown.
func Explain(err error, warnings warn.List) error {
	for _, w := range warnings {
		causes := []string{
			"missing_code_assumed", "bad_quality", "above_rating", "clock_change", "column_assumed",
			"rows_absent", "rain_untimed",
		}
		if err != nil && slices.Contains(causes, w.Code) {
			err = fmt.Errorf("%w (%s)", err, w.Message)
		}
	}
	return err
}

func warnOfDoubts(path string, r *gauge.Record, warnings *warn.List) {
	if r.Undated {
		warnings.Add("no_dates", "a record has no dates and is taken to start on 2000-01-01; give --start")
	}
	for _, doubt := range r.Doubts {
		warnings.Add(doubt.Code, "%s: %s", path, doubt.Message)
	}
	var found []string
	note := func(count int, what string) {
		if count > 0 {
			found = append(found, fmt.Sprint(count, " ", strings.Replace(what, "(s)", "s"[:min(1, count-1)], 1)))
		}
	}
	note(r.Counts.Missing, "row(s) without a value")
	note(r.Counts.Duplicates,
		fmt.Sprintf("repeated time(s) (%d with another value; the first is kept)", r.Counts.Conflicts))
	note(r.Counts.Disordered, "row(s) out of order")
	note(r.Counts.Interpolated, "step(s) interpolated")
	note(r.Counts.Gaps, fmt.Sprintf("gap(s) (%d steps in all)", r.Counts.GapSteps))
	if found != nil {
		warnings.Add("record_repaired", "%s, on a step of %s, has %s",
			path, units.Duration(r.Step.Seconds()), strings.Join(found, ", "))
	}
}
