package calibrate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
)

// event is an observed flood on the rain's time steps.
type event struct {
	hydrograph.Event
	rain gauge.Series
}

// periods lists the events that were asked for; one open period if none was.
func (s *Settings) periods() (periods []records.Period, err error) {
	for _, text := range s.Events {
		from, to, found := strings.Cut(text, ",")
		if !found {
			return nil, results.Usage("--event %s: write FROM,TO", text)
		}
		p, err := records.ParsePeriod(from, to)
		periods = append(periods, p)
		if err != nil {
			return nil, err
		}
	}
	if s.EventTable != "" {
		listed, err := readPeriods(s.EventTable, s.Options)
		periods = append(periods, listed...)
		if err != nil {
			return nil, err
		}
	}
	if len(periods) == 0 || s.From != "" || s.To != "" {
		p, err := records.ParsePeriod(s.From, s.To)
		return append(periods, p), err
	}
	return periods, nil
}

func readPeriods(path string, options table.Options) (periods []records.Period, err error) {
	t, err := table.Open(path, options, "start", "end", "from", "to")
	if err != nil {
		return nil, err
	}
	var times [2][]int64
	for i, names := range [2][]string{{"start", "from"}, {"end", "to"}} {
		col, err := t.Require(names...)
		if err == nil {
			times[i], _, err = t.Times(col)
		}
		if err != nil {
			return nil, err
		}
	}
	for row := range t.Rows() {
		p := records.Period{From: time.Unix(times[0][row], 0).UTC(), To: time.Unix(times[1][row], 0).UTC()}
		if !strings.Contains(t.Text(row, t.Column("end", "to")), ":") {
			p.To = p.To.Add(24*time.Hour - time.Second)
		}
		// The events of `observe` start when the river rises, which is after their rain has.
		rise, err := t.Number(row, t.Column("tp_net_rise_h"))
		if rise > 0 {
			p.From = p.From.Add(-time.Duration(rise * float64(time.Hour)))
		}
		if err != nil || !p.To.After(p.From) {
			return nil, cmp.Or(err, t.Errorf(row, "the event ends before it starts"))
		}
		periods = append(periods, p)
	}
	return periods, nil
}

func (c *Calibrated) readEvents() (events []event, err error) {
	s := &c.Settings
	periods, err := s.periods()
	if err != nil {
		return nil, err
	}
	rain, err := s.ReadRain(s.Rain, s.RainColumn, &c.Warnings)
	if err != nil {
		return nil, err
	}
	flow, err := s.ReadFlow(s.Flow, s.FlowColumn, c.Basin.Area, &c.Warnings)
	if err != nil {
		return nil, err
	}
	c.Read = records.Readings{records.RainReading(s.Rain, rain), records.FlowReading(s.Flow, flow)}
	records.CheckClocks(flow, rain, &c.Warnings)
	flow.Start = flow.Start.Add(s.UntilNoon(flow, &c.Warnings))
	if !rain.End().After(flow.Start) || !flow.End().After(rain.Start) {
		return nil, fmt.Errorf("the rain (%s) and the flow (%s) do not overlap; check their dates, or --start",
			records.Span(rain.Series), records.Span(flow.Series))
	}
	for _, p := range periods {
		// A table of events may well cover more years than the rain does.
		if s.EventTable != "" && len(periods) > 1 && (p.From.Before(rain.Start) || p.To.After(rain.End())) {
			c.Warnings.Add("events_outside_rain", "events that the rain does not cover are left out")
			continue
		}
		e, err := c.cut(rain.Series, flow.Series, p)
		events = append(events, e)
		if err != nil {
			return nil, err
		}
	}
	if len(events) == 0 {
		return nil, fmt.Errorf("%s: the rain does not overlap any of its events", s.EventTable)
	}
	return events, nil
}

func (c *Calibrated) cut(rain, flow gauge.Series, p records.Period) (e event, err error) {
	s := &c.Settings
	if p.From.IsZero() || p.From.Before(flow.Start) {
		p.From = flow.Start
	}
	if p.To.IsZero() || p.To.After(flow.End()) {
		p.To = flow.End()
	}
	if e.rain, err = records.CutStorm(s.Rain, rain, p); err != nil {
		return e, err
	}
	if dry := int(e.rain.Index(p.To)) + 1 - len(e.rain.Values); dry > 0 {
		e.rain.Values = slices.Concat(e.rain.Values, make([]float64, dry))
		c.Warnings.Add("rain_ends_early", "the rain ends at %s, before the flow does, "+
			"and is taken as 0 from then on; give --to if it was not", records.Stamp(rain.End()))
	}
	const leastSteps, mostSteps = 5, 20_000
	name := "the event from " + records.Span(e.rain).String()
	if len(e.rain.Values) > mostSteps {
		return e, fmt.Errorf("%s has over %d steps, and is no single flood; choose one with --from and --to",
			name, mostSteps)
	}
	e.StepHours, e.Rain = rain.Step.Hours(), e.rain.Values
	for i := range e.Rain {
		e.Flow = append(e.Flow, flow.At(e.rain.Time(i))/c.Basin.FlowPerDepth(e.StepHours))
	}
	known := slices.DeleteFunc(slices.Clone(e.Flow), math.IsNaN)
	if len(known) < leastSteps || floats.Sum(e.Rain) == 0 {
		return e, fmt.Errorf("%s has no rain, or fewer than %d values of flow that overlap it", name, leastSteps)
	}
	base := flood.Baseflow{Course: s.Baseflow, First: known[0], Last: known[len(known)-1], DailyShare: s.Recession}
	e.Baseflow = base.Over(len(e.Flow), e.StepHours)
	if e.DirectRunoff() <= 0 {
		return e, fmt.Errorf("in %s the flow never rises above the baseflow; choose a period with a flood", name)
	}
	return e, nil
}
