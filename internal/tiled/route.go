package tiled

import (
	"errors"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/d8"
)

// Flow is the routed DEM.
type Flow struct {
	*Job
	Findings   Findings
	Heights    *Layer[float32] // repaired, and never burned
	Filled     *Layer[float32] // nil unless the plan wants it
	Directions *Layer[d8.Direction]
	Parts      []Part // tile by tile, and in each row by row

	Openings []culvert.Placed

	raw, repaired *Layer[float32]
	extents       [][4]int32 // of all above each part, once they are needed
	firstPart     []int32    // of each tile, and the number of parts last
}

// ErrNoRelief is the fault of a DEM that has no two different heights.
var ErrNoRelief = errors.New("every cell is nodata or has the same height, so water has no direction; " +
	"check that the file is a DEM, or correct its tag with --nodata")

// Route runs all the stages that are not finished.
func (j *Job) Route() (f *Flow, err error) {
	f = &Flow{Job: j, Findings: noFindings(), Directions: j.directionLayer("directions")}
	if f.Heights, err = j.copyDEM(&f.Findings); err != nil {
		return nil, err
	}
	f.raw, f.repaired = f.Heights, f.Heights
	if j.land.Directions != nil {
		return f, f.findParts(nil, f.importDirections)
	}
	if f.Heights, err = j.repair(f.Heights, &f.Findings); err != nil {
		return nil, err
	}
	if f.Findings.Lowest >= f.Findings.Highest {
		return nil, ErrNoRelief
	}
	f.repaired = f.Heights
	if j.land.CrossesVoids && f.Findings.HasVoids {
		if f.Heights, err = j.crossVoids(f.Heights, &f.Findings); err != nil {
			return nil, err
		}
	}
	var sinks *Layer[uint8]
	if f.Heights, sinks, err = j.findSea(f.Heights, &f.Findings); err != nil {
		return nil, err
	}
	if j.land.Open != nil {
		if err := f.openCulverts(); err != nil {
			return nil, err
		}
	}
	last, err := f.drain(sinks)
	if err != nil {
		return nil, err
	}
	err = f.findParts(last.settle, func(t Tile) ([]d8.Direction, error) { return last.finish(t, f.Directions) })
	if err == nil {
		last.remove()
	}
	return f, err
}

// drain gives every cell a way out, but for the flats that span tiles.
func (f *Flow) drain(sinks *Layer[uint8]) (_ *flats, err error) {
	surface, isBurned := f.Heights, f.land.Burn != nil
	if isBurned {
		if surface, err = f.burnBeside(sinks); err != nil {
			return nil, err
		}
	}
	p, err := f.findPits("pits", surface, sinks)
	if err != nil {
		return nil, err
	}
	if f.land.Fill || (f.plan.WantsFilled && !isBurned) {
		if surface, err = p.fill(); err != nil {
			return nil, err
		}
		if !isBurned {
			f.Filled = surface
		}
	}
	if !f.land.Fill {
		return p.carve()
	}
	p.remove()
	return f.descend("over-filled", surface, sinks)
}

// burnBeside gives the burned surface. The filled heights are those of the true one, and so need stages of their own.
func (f *Flow) burnBeside(sinks *Layer[uint8]) (*Layer[float32], error) {
	if f.plan.WantsFilled {
		p, err := f.findPits("unburned", f.Heights, sinks)
		if err == nil {
			f.Filled, err = p.fill()
		}
		if err != nil {
			return nil, err
		}
		p.remove()
	}
	return f.burn()
}

func (f *Flow) importDirections(t Tile) ([]d8.Direction, error) {
	directions, err := f.land.Directions(t.Window)
	if err == nil {
		err = f.Directions.Write(t, directions, t.Window)
	}
	if err != nil {
		return nil, err
	}
	return f.Directions.readPart(t.withMargin(), t.Window)
}
