package tiled

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/results"
)

// Job is the routing of one DEM, and whatever its caller then does tile by tile.
type Job struct {
	layout
	land    Land
	plan    Plan
	scratch Scratch
	workers int
	pace    *results.Pace
	rasters []string // that are written
}

// Begin checks the memory and the disk, and makes the scratch folder or takes up an earlier one.
// The caller ends the job with End. Progress runs from 0 to 99.
func Begin(land Land, plan Plan, scratch Scratch, progress *results.Progress) (*Job, error) {
	side, err := scratch.earlierSide()
	if side == 0 && err == nil {
		if side = plan.Side; side == 0 {
			side, err = chooseSide(land.Grid, plan.Memory, plan.TileBytes)
		}
	}
	if err != nil {
		return nil, err
	}
	workers := min(workersFor(land.Grid, side, plan.Memory), parallel.Workers())
	if workers < 1 {
		return nil, fmt.Errorf("the interrupted job has tiles of %d cells, which need more memory than %s; "+
			"raise --max-memory, or start again with --overwrite", side, memory.FormatSize(plan.Memory))
	}
	cost, disk := plan.costs(land)
	cells := float64(land.Grid.Cells())
	if err := scratch.checkDisk(int64(disk * cells)); err != nil {
		return nil, err
	}
	if err := scratch.create(side); err != nil {
		return nil, scratchError(errors.Join(err, os.RemoveAll(scratch.folder())))
	}
	memory.Confine(plan.Memory)
	return &Job{
		layout: newLayout(land.Grid, side), land: land, plan: plan, scratch: scratch, workers: workers,
		pace: progress.Pace(0, 99, cost*cells),
	}, nil
}

// End takes the job's outcome, and removes the scratch files unless the job can go on from them.
func (j *Job) End(outcome error) error {
	isCancelled := errors.Is(outcome, context.Canceled) || errors.Is(outcome, context.DeadlineExceeded)
	isOfDisk := errors.Is(outcome, errScratch) || errors.Is(outcome, geotiff.ErrWrite) ||
		errors.Is(outcome, syscall.ENOSPC)
	if isCancelled || isOfDisk {
		return fmt.Errorf("%w; the finished tiles are kept, so repeat the command with --resume", outcome)
	}
	_ = os.Remove(j.Path(identityName))  // first, so that a kill cannot leave half a job to be resumed
	_ = os.RemoveAll(j.scratch.folder()) // a folder that is left is no fault of the results
	return outcome
}

// Side is the length of a tile's side in cells.
func (j *Job) Side() int { return j.side }

// Spare is the memory in bytes that is left beside the program and the graphs.
func (j *Job) Spare() int64 { return j.plan.Memory - graphBytes(j.Grid, j.side) }

// Pace is where the caller counts the work that it planned.
func (j *Job) Pace() *results.Pace { return j.pace }

// each works on tiles, as many at once as fit, until one fails or the job is cancelled.
func (j *Job) each(tiles []Tile, work func(Tile) error) error {
	group, failed := errgroup.WithContext(context.Background())
	group.SetLimit(j.workers)
	for _, t := range tiles {
		if failed.Err() != nil || j.pace.Err() != nil {
			break
		}
		group.Go(func() error { return work(t) })
	}
	return cmp.Or(group.Wait(), j.pace.Err())
}

// stage is one pass over the tiles, which leaves a note of type N on each. A tile that has its note is finished.
// No stage changes the files that it reads, so one that is killed can do its other tiles later.
type stage[N any] struct {
	job         *Job
	name, doing string
	cost        float64 // nanoseconds per cell
}

// pending lists the tiles that have no note.
func (s stage[N]) pending() (tiles []Tile) {
	for _, t := range s.job.tiles {
		if _, err := os.Stat(s.job.path("note-"+s.name, t.Number)); err != nil {
			tiles = append(tiles, t)
		} else {
			s.job.pace.Skip(s.cost * float64(grids.Cells(t.Window)))
		}
	}
	return tiles
}

// run does the pending tiles. If there are any, it first calls prepare, unless that is nil.
func (s stage[N]) run(prepare func() error, work func(Tile) (N, error)) error {
	tiles := s.pending()
	if len(tiles) > 0 && prepare != nil {
		s.job.pace.Did(0, s.doing)
		if err := prepare(); err != nil {
			return err
		}
	}
	return s.job.each(tiles, func(t Tile) error {
		note, err := work(t)
		if err != nil {
			return err
		}
		return s.finish(t, note)
	})
}

// envelope lets a note be empty, which gob allows only of a field.
type envelope[N any] struct{ Note N }

func (s stage[N]) finish(t Tile, note N) error {
	var content bytes.Buffer
	if err := gob.NewEncoder(&content).Encode(envelope[N]{note}); err != nil {
		return err
	}
	s.job.pace.Did(s.cost*float64(grids.Cells(t.Window)), s.doing)
	return scratchError(saveWhole(s.job.path("note-"+s.name, t.Number), content.Bytes()))
}

func (s stage[N]) note(t Tile) (N, error) {
	var read envelope[N]
	content, err := os.ReadFile(s.job.path("note-"+s.name, t.Number))
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(content)).Decode(&read)
	}
	if err != nil {
		return read.Note, fmt.Errorf("a scratch file is damaged (%w); repeat the command", err)
	}
	return read.Note, nil
}

// notes visits the notes in the order of the tiles.
func (s stage[N]) notes(visit func(Tile, N)) error {
	for _, t := range s.job.tiles {
		note, err := s.note(t)
		if err != nil {
			return err
		}
		visit(t, note)
	}
	return nil
}

// inOrder computes a result for each tile, several at once, and hands them to take one by one, row by row.
func inOrder[T any](j *Job, doing string, cost float64, compute func(Tile) (T, error), take func(Tile, T) error) error {
	turns := make([]chan bool, len(j.tiles)+1) // each tells whether all went well before
	for i := range turns {
		turns[i] = make(chan bool, 1)
	}
	turns[0] <- true
	return j.each(j.tiles, func(t Tile) error {
		result, err := compute(t)
		isWell := <-turns[t.Number] && err == nil
		if isWell {
			err = take(t, result)
			j.pace.Did(cost*float64(grids.Cells(t.Window)), doing)
		}
		turns[t.Number+1] <- isWell && err == nil
		return err
	})
}
