package runfolder

import (
	"cmp"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Make times the basin that the job asks for, and writes its folder whole or not at all.
func Make(job Job, target results.Target) (*Run, error) {
	if err := cmp.Or(job.Check(), job.Only.Check()); err != nil {
		return nil, err
	}
	// Claiming the folder first shows a fault with it before the long work starts.
	folder, err := results.Begin(target, "run", SummaryFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	run, err := job.Compute()
	if err != nil {
		return nil, err
	}
	job.Progress.Stage(70, "writing results")
	if err := run.Write(folder); err != nil {
		return nil, err
	}
	return run, folder.Commit()
}

// Compute finds and times the job's basin.
func (job Job) Compute() (*Run, error) {
	site, method, err := job.Open()
	if err != nil {
		return nil, err
	}
	var warnings warn.List
	design, err := job.OpenDesign(&warnings)
	if err != nil {
		return nil, err
	}
	found, err := site.Delineate(job.Target(), job.Progress)
	if err != nil {
		return nil, err
	}
	if err := job.Progress.Err(); err != nil {
		return nil, err
	}
	found.Warnings.Merge(warnings...)
	cells := found.DEM.Cols * found.DEM.Rows
	memory.Release(cells)

	job.Progress.Stage(50, "timing the basin")
	var floods flood.Outcome
	analysis, err := method.Analyze(found, design.Designer(&floods))
	if err = cmp.Or(err, job.Progress.Err()); err != nil {
		return nil, err
	}
	memory.Release(cells)

	run := New(site, job.OutletSettings, found, analysis)
	run.Settings.Outlet, run.Settings.ExpectedArea = job.Outlet, job.ExpectedArea
	run.Units, run.Only = job.Units, job.Only
	run.AddFloods(job.DesignSettings, floods)
	if design != nil {
		design.ReviewReservoirs(floods.Basin.Reservoirs, &run.Warnings)
	}
	return run, nil
}

// MarshalJSON gives summary.json.
func (r *Run) MarshalJSON() ([]byte, error) { return results.JSON(r.Summary) }
