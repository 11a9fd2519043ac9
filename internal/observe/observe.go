// Package observe measures response times from the records of one gauge or several.
package observe

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
)

const observedFile = "observed.json"

// Observed is observed.json. With one gauge its results stand at the top; with several, their count of events does.
type Observed struct {
	results.Heading
	Response
	LagCurve
	Gauges   []*Gauge         `json:"gauges"`
	Read     records.Readings `json:"read"`
	Settings Settings         `json:"settings"`

	events []EventRow
	lagged []laggedFlood
}

// Observe analyses each gauge. Among several, one that gives no result gets a row with the reason.
func Observe(s Settings, target results.Target, progress *results.Progress) (*Observed, error) {
	sources, method, err := s.resolve()
	if err != nil {
		return nil, err
	}
	folder, err := results.Begin(target, "observe", observedFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()

	o := &Observed{Heading: results.NewHeading("observe"), Settings: s, Response: unknown[Response](),
		LagCurve: unknown[LagCurve]()}
	alone := len(sources) == 1
	var problems []error
	for i, from := range sources {
		progress.Stage(90*i/len(sources), "reading "+filepath.Base(from.flow))
		g, err := observeGauge(from, s.Settings, method, alone)
		if err != nil {
			err = records.Explain(err, g.warnings)
			g.fail(err)
			problems = append(problems, err)
		}
		g.ID = o.uniqueID(cmp.Or(g.ID, from.fallbackID))
		o.add(g, alone)
	}
	if len(problems) == len(sources) {
		return nil, problems[0]
	}
	if err := checkExclusions(method.exclude, o.events); err != nil {
		return nil, err
	}
	progress.Stage(90, "writing results")
	return o, o.write(folder)
}

// observeGauge gives a gauge even with an error, holding what was learnt until then.
func observeGauge(from source, reading records.Settings, m method, alone bool) (*Gauge, error) {
	a := &analysis{method: m}
	a.Gauge = &Gauge{ID: from.id, Source: from.flow, Status: "ok", Response: unknown[Response](),
		LagCurve: unknown[LagCurve]()}
	if err := a.readFlow(from, reading); err != nil {
		return a.Gauge, err
	}
	if err := a.findEvents(from.threshold); err != nil {
		return a.Gauge, err
	}
	a.estimateTimes()
	a.warnOfWeakEstimates()
	if from.rain != "" {
		if err := a.readRain(from, reading); err != nil {
			return a.Gauge, err
		}
		a.timeStorms()
		a.fitLaw()
	}
	if a.rain != nil && a.run != nil {
		a.fitLagCurve()
	}
	a.sections = a.describe(alone)
	return a.Gauge, nil
}

func (o *Observed) uniqueID(id string) string {
	if slices.ContainsFunc(o.Gauges, func(other *Gauge) bool { return other.ID == id }) {
		return fmt.Sprint(id, "_", len(o.Gauges)+1)
	}
	return id
}

func (o *Observed) add(g *Gauge, alone bool) {
	o.Gauges, o.Read = append(o.Gauges, g), append(o.Read, g.read...)
	for _, e := range g.rows {
		e.Gauge = g.ID
		o.events = append(o.events, e)
	}
	for _, f := range g.lagged {
		f.Gauge = g.ID
		o.lagged = append(o.lagged, f)
	}
	if alone {
		o.Response, o.LagCurve, o.Warnings = g.Response, g.LagCurve, g.warnings
		return
	}
	o.Events, o.Rejected = o.Events+g.Events, o.Rejected+g.Rejected
	for _, w := range g.warnings {
		o.Warnings.Add(w.Code, "gauge %s: %s", g.ID, w.Message)
	}
}

func (o *Observed) write(folder *results.Folder) error {
	kept, rejected := partition(o.events)
	if o.lagged != nil {
		if err := results.WriteCSV(folder, "lags.csv", o.lagged); err != nil {
			return err
		}
	}

	if err := cmp.Or(
		results.WriteCSV(folder, "events.csv", kept),
		results.WriteCSV(folder, "rejected_events.csv", rejected),
		results.WriteCSV(folder, "gauges.csv", o.Gauges),
		folder.WriteJSON(observedFile, o),
		o.Settings.Units.Page(o.page()).Write(folder),
	); err != nil {
		return err
	}
	return folder.Commit()
}

// Failures is the number of gauges without a result.
func (o *Observed) Failures() (count int) {
	for _, g := range o.Gauges {
		if g.Reason != "" {
			count++
		}
	}
	return count
}
