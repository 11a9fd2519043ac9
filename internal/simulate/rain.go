package simulate

import (
	"cmp"
	"time"

	"github.com/basintime/basintime/gauge"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/units"
)

func (f *Flood) readRain() error {
	s := &f.Settings
	s.PeakPosition = cmp.Or(s.PeakPosition, new(0.5)) // stated, though it has no use here
	p, err := records.ParsePeriod(s.From, s.To)
	if err != nil {
		return err
	}
	record, err := s.ReadRain(s.Rain, s.RainColumn, &f.Warnings)
	if err != nil {
		return err
	}
	f.Read = records.Readings{records.RainReading(s.Rain, record)}
	if f.rain, err = records.CutStorm(s.Rain, record.Series, p); err != nil {
		return records.Explain(err, f.Warnings)
	}
	const longestEvent = 30 * 24 * time.Hour
	if f.rain.End().Sub(f.rain.Start) > longestEvent {
		f.Warnings.Add("long_record", "the rain lasts over 30 days, but the losses are for one storm "+
			"and never let the soil dry; choose one with --from and --to")
	}
	return nil
}

// searches tells that each return period gets its own flood.
func (s *Settings) searches() bool {
	return s.Rain == "" && s.Depth == nil && (s.Duration == 0 || len(s.ReturnPeriods) > 1)
}

func (f *Flood) openDesign() (err error) {
	s := &f.Settings
	reader := flood.Reader{
		Options: s.Options, Unit: s.RainUnit, FlowUnit: s.FlowUnit,
		AllByDefault: s.searches(), NoStorm: s.Rain != "", OwnDepth: s.Depth != nil,
	}
	f.isEvenByDefault = s.Pattern == "" && s.IDF == ""
	if f.design, err = flood.Open(s.FloodSettings, reader, f.Basin.Rules, &f.Warnings); err == nil {
		s.FloodSettings, f.Gauge = f.design.Settings, f.design.Gauge
	}
	return err
}

// designStorm makes the one storm that was asked for; or searches a table, and takes its rarest critical storm.
func (f *Flood) designStorm(progress *results.Progress) error {
	s := &f.Settings
	start, err := records.ParseTime("start", cmp.Or(s.Start, "2000-01-01"))
	if err != nil {
		return err
	}
	f.TableRead = f.design.Storms.Reading
	if f.basin, _, err = f.design.Adjust(f.basin, &f.Warnings); err != nil {
		return err
	}
	var storm flood.Storm
	if s.searches() {
		storm, err = f.searchDurations(progress)
	} else {
		storm, err = f.oneStorm()
	}
	if err != nil {
		return err
	}
	f.rain = gauge.Series{Start: start.Add(storm.Step.Span()), Step: storm.Step.Span(), Values: storm.Depths}
	f.Reduction = storm.Factor
	// Real storms of over an hour or so are never even, and a basin answers to their wettest part.
	if hours := float64(s.Duration) / units.Hour; f.isEvenByDefault && hours > max(1, min(2*f.Basin.ConstantTc, 5)) {
		f.Warnings.Add("uniform_storm", "the rain is spread evenly over %s, which understates the peak, often several "+
			"times; choose a --pattern such as nrcs-ii, or confirm with --pattern uniform", s.Duration)
	}
	return nil
}

func (f *Flood) oneStorm() (flood.Storm, error) {
	s := &f.Settings
	if s.Duration = cmp.Or(s.Duration, units.Duration(f.design.Storms.FullHours()*units.Hour)); s.Duration == 0 {
		return flood.Storm{}, results.Usage("a design storm of --depth needs --duration")
	}
	request := flood.Request{
		Depth: option.Or(s.Depth, 0), Duration: s.Duration, Step: s.Step, Area: f.Basin.Area, Tc: f.basin.Tc,
	}
	storm, err := f.design.Storms.Make(request)
	f.design.Storms.Review(request, &f.Warnings)
	if err == nil && s.IDF != "" {
		f.design.ReviewGrowth(f.basin, storm, &f.Warnings)
	}
	f.hasGivenDepth = s.Depth != nil
	s.Depth, s.Step = &storm.PointDepth, storm.Step
	return storm, err
}
