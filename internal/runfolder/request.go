package runfolder

import (
	"cmp"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

// Make times the basin that is asked for, and writes its folder whole or not at all.
func Make(r Request, target results.Target) (*Run, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	// Claiming the folder first shows a fault with it before the long work starts.
	folder, err := results.Begin(target, "run", SummaryFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	run, err := r.Compute()
	if err == nil {
		err = folder.Protect(run.Job.Files()...)
	}
	if err != nil {
		return nil, err
	}
	r.Progress.Stage(70, "writing results")
	if err := run.Write(folder); err != nil {
		return nil, err
	}
	return run, folder.Commit()
}

// Check finds the first fault.
func (r Request) Check() error {
	return cmp.Or(r.CheckFor(job.Use{}), r.Only.Check(), r.Extras.check(r.Only))
}

// Compute finds and times the basin.
func (r Request) Compute() (*Run, error) {
	j, err := r.Open(job.Use{KeepsTravel: len(r.Extras) > 0})
	if err != nil {
		return nil, err
	}
	memory.Confine(j.Site.MemoryLimit)
	found, err := j.Site.Delineate(r.Target(), r.Progress)
	if err = cmp.Or(err, r.Progress.Err()); err != nil {
		return nil, err
	}
	cells := found.DEM.Cols * found.DEM.Rows
	memory.Release(cells)

	r.Progress.Stage(50, "timing the basin")
	basin, err := j.Time(found)
	if err = cmp.Or(err, r.Progress.Err()); err != nil {
		return nil, err
	}
	memory.Release(cells)
	run := New(basin)
	run.Settings.Outlet, run.Settings.ExpectedArea = r.Outlet, r.ExpectedArea
	run.Units, run.Only, run.Extras = r.Units, r.Only, r.Extras
	return run, nil
}

// MarshalJSON gives summary.json.
func (r *Run) MarshalJSON() ([]byte, error) { return results.JSON(r.Summary) }

// Request is a run as its caller sets it up.
type Request struct {
	job.OneBasin
	Progress *results.Progress
	Units    report.System
	Only     Parts
	Extras   Extras
}
