package simulate

import (
	"cmp"
	"math"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
)

// searchDurations finds the flood of each return period by the first transform, and gives the storm of the rarest.
func (f *Flood) searchDurations(progress *results.Progress) (storm flood.Storm, err error) {
	progress.Stage(5, "routing the design storms")
	if f.Design, err = f.design.Peaks(f.basin, &f.Warnings); err != nil {
		return storm, err
	}
	if f.Basin.Rules.PeakScatter == nil {
		parallel.Each(len(f.Design), func(i int) {
			p := &f.Design[i]
			if r := f.rangeOfTimes(p.Peak, f.basin.Lose(p.Storm.Depths, p.Storm.StepHours())); r != nil {
				p.Low, p.High = r.Low, r.High
			}
		})
	}
	return f.Design[len(f.Design)-1].Storm, nil
}

// PeakRange is that of the first transform's peak. One of its factors is NaN.
type PeakRange struct {
	Low        float64 `json:"peak_low_m3s"`
	High       float64 `json:"peak_high_m3s"`
	TimeFactor float64 `json:"time_factor"` // if the range is that of the basin's times
	PeakFactor float64 `json:"peak_factor"` // if it is the scatter of such peaks about gauged ones
}

// rangeOf gives the peak of a return period the scatter of its losses, and any other that of the basin's times.
func (f *Flood) rangeOf(peak float64, storm hydrograph.Storm) *PeakRange {
	if f.TableRead == nil || f.hasGivenDepth || f.Basin.Rules.PeakScatter == nil {
		return f.rangeOfTimes(peak, storm)
	}
	scatter := f.design.Scatter(f.basin, f.TableRead.Years[len(f.TableRead.Years)-1])
	if math.IsNaN(scatter) {
		return nil
	}
	return &PeakRange{Low: peak / scatter, High: peak * scatter, TimeFactor: math.NaN(), PeakFactor: scatter}
}

// rangeOfTimes gives a range only for the times of a run whose model's scatter was measured.
func (f *Flood) rangeOfTimes(peak float64, storm hydrograph.Storm) *PeakRange {
	s, run := &f.Settings, f.Basin.Run
	if run == nil || release.Earlier(s.Defaults, run.Settings.Defaults).Model.Scatter.Large == 0 {
		return nil
	}
	isRunsLaw := s.Method == "recommended" && !f.Basin.hasGivenLaw
	scatter := run.Model.Scatter(run.Basin.Area)
	if math.IsNaN(scatter) || (!isRunsLaw && !TransformNamed(s.Transforms[0]).NeedsTerrain) {
		return nil
	}
	slow, fast := f.basin.PeakIfSlower(storm, scatter), f.basin.PeakIfSlower(storm, 1/scatter)
	return &PeakRange{Low: min(slow, fast, peak), High: max(slow, fast, peak), TimeFactor: scatter, PeakFactor: math.NaN()}
}

type designOrdinate struct {
	Years float64 `json:"return_period_years"`
	Time  float64 `json:"time_h"`
	Rain  float64 `json:"rain_mm"`
	Flow  float64 `json:"flow_m3s"`
}

func (f *Flood) writeDesign(folder *results.Folder) error {
	if f.Design == nil {
		return nil
	}
	var tried []flood.Flood
	var ordinates []designOrdinate
	for _, peak := range f.Design {
		tried = append(tried, peak.Tried...)
		for i, flow := range peak.Flow {
			ordinate := designOrdinate{Years: peak.Years, Time: float64(i) * peak.Storm.StepHours(), Flow: flow}
			if i > 0 && i <= len(peak.Storm.Depths) {
				ordinate.Rain = peak.Storm.Depths[i-1]
			}
			ordinates = append(ordinates, ordinate)
		}
	}
	return cmp.Or(
		results.WriteCSV(folder, "design_peaks.csv", f.Design),
		results.WriteCSV(folder, "design_durations.csv", tried),
		results.WriteCSV(folder, "design_hydrographs.csv", ordinates))
}
