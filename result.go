package basintime

import (
	"errors"
	"slices"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/regional"
)

// Result is a timed basin. As JSON it is the summary.json of its folder, which has further figures.
type Result struct {
	Measures  Measures
	Times     Times // of the maps
	Design    DesignTimes
	Floods    []Flood             // by rising return period, if a [DesignStorm] was given
	Histogram isochrone.Histogram // in seconds and m2
	// The laws are tc = T0·i^−Beta, in hours and mm/h: of the slowest cell, and by the segment method.
	CellLaw, SegmentLaw regional.PowerLaw
	Warnings            []Warning
	DesignLaw           regional.PowerLaw // of the design tc; NaN under the defaults of release 1.2 or earlier

	run *runfolder.Run
}

// Measures describe the basin's size and shape. Slopes are in m/m.
type Measures struct {
	OutletX, OutletY  float64 // on the stream, in the DEM's CRS
	AreaKm2           float64
	LongestFlowPathKm float64
	MainStreamSlope   float64
	MeanSlope         float64
	ReliefM           float64
	Truncated         bool // the basin probably continues beyond the data
}

// Times condense the travel times to the outlet, which hold for one steady runoff: that of the [DesignTimes].
// Under the defaults of release 1.2 or earlier it may be an ordinary flood's, which is too slow to design with.
type Times struct {
	RunoffMmPerHour float64
	MeanHours       float64 // weighted by area: the lag
	T97Hours        float64 // within which 97% of the area arrives
	GreatestHours   float64
}

// DesignTimes are those to design with: for the design storm, or the runoff that was given, or else a rare storm.
type DesignTimes struct{ RunoffMmPerHour, TcHours, LagHours float64 }

// Warning is a doubt about a result, under a code that programs can rely on.
type Warning struct{ Code, Message string }

func newResult(run *runfolder.Run) *Result {
	b, t := run.Basin, run.TravelTime
	r := &Result{
		Measures: Measures{
			OutletX: b.Outlet.X, OutletY: b.Outlet.Y, AreaKm2: b.Area, LongestFlowPathKm: b.LongestFlowPath,
			MainStreamSlope: b.MainSlope, MeanSlope: b.MeanSlope, ReliefM: b.Relief, Truncated: b.Truncated,
		},
		Times:     Times{RunoffMmPerHour: t.Intensity, MeanHours: t.Mean, T97Hours: t.T97, GreatestHours: t.Tc},
		Histogram: run.Analysis.Histogram,
		CellLaw:   regional.PowerLaw(run.PowerLaws.Cells), SegmentLaw: regional.PowerLaw(run.PowerLaws.Segments),
		run: run,
	}
	r.Design = DesignTimes{run.Recommended.Intensity, run.Recommended.Tc, run.Recommended.Lag}
	r.DesignLaw = regional.PowerLaw(run.PowerLaws.Recommended.PowerLaw)
	if run.Floods != nil {
		r.Floods = floodsOf(run.Floods.Peaks)
	}
	r.Histogram.Areas = slices.Clone(r.Histogram.Areas)
	r.Warnings = warningsOf(run.Warnings)
	return r
}

func warningsOf(all warn.List) (warnings []Warning) {
	for _, warning := range all {
		warnings = append(warnings, Warning(warning))
	}
	return warnings
}

// String is what the command prints.
func (r *Result) String() string { return r.run.Text() }

// MarshalJSON implements json.Marshaler.
func (r *Result) MarshalJSON() ([]byte, error) { return results.JSON(r.run.Summary) }

// Write saves the rasters, layers, tables and report in a folder, all or none. It replaces earlier results only if
// told to overwrite. To save memory it gives up the travel-time map, so a result can be written once.
func (r *Result) Write(dir string, overwrite bool) error {
	if r.run.Analysis.Times == nil {
		return errors.New("this result was written already; copy its folder, or call Run again")
	}
	target := results.Target{Dir: dir, Overwrite: overwrite, Inputs: r.run.Job.Files()}
	return writeFolder(target, "run", runfolder.SummaryFile, r.run.Write)
}

func writeFolder(target results.Target, command, summaryFile string, fill func(*results.Folder) error) error {
	folder, err := results.Begin(target, command, summaryFile)
	if err != nil {
		return err
	}
	defer folder.Discard()
	if err := fill(folder); err != nil {
		return err
	}
	return folder.Commit()
}
