package tiled

import (
	"cmp"
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
)

// tally sums up a patch of cells that hang together, such as a sea.
type tally struct {
	Box            dem.Window
	Cells, OnFrame int // the latter in sides of cells
	// These are as the kind of patch defines them.
	Marked, OnEdge int
	Lowest         float32
}

func (t *tally) add(other tally) {
	t.Box, t.Lowest = t.Box.Union(other.Box), min(t.Lowest, other.Lowest)
	t.Cells, t.OnFrame = t.Cells+other.Cells, t.OnFrame+other.OnFrame
	t.Marked, t.OnEdge = t.Marked+other.Marked, t.OnEdge+other.OnEdge
}

// changes count the cells that were changed, and those that could not be changed as they would be in memory.
type changes struct{ Cells, Doubtful int }

func (c *changes) add(other changes) {
	c.Cells, c.Doubtful = c.Cells+other.Cells, c.Doubtful+other.Doubtful
}

// view is the heights of a tile and of the cells around it.
type view struct {
	dem.Window
	heights []float32
	step    [8]int
}

// patches finds the patches of a layer across all tiles.
type patches struct {
	job         *Job
	name, doing string
	heights     *Layer[float32]
	belongs     func(height float32) bool
	count       func(v *view, cell int, into *tally)
	// change is given the cells of a patch that are in one tile, with the tally of the whole. It counts its changes.
	change                     func(v *view, cells cellset.Patch, whole tally, sinks []uint8) (changes, error)
	changesHeights, marksSinks bool

	first  []int32 // of each tile, the number of its first part
	roots  []int32
	totals []tally // by root
}

// patchNote lists the parts of patches that reach a tile's rim.
type patchNote struct {
	Parts []tally
	Rim   []int32 // each cell's part, from 1
}

// run changes the patches in two stages. It gives the new heights and the sinks.
func (p *patches) run() (heights *Layer[float32], sinks *Layer[uint8], all changes, err error) {
	j := p.job
	heights, sinks = p.heights.overlay(p.name), &Layer[uint8]{job: j, name: p.name + "-sinks", isSparse: true}
	surveying := stage[patchNote]{j, p.name + "-survey", p.doing, 0}
	changing := stage[changes]{j, p.name, p.doing, 0}
	if err = surveying.run(nil, p.survey); err == nil {
		err = changing.run(func() error { return p.join(surveying) }, func(t Tile) (changes, error) {
			return p.changeTile(t, heights, sinks)
		})
	}
	if err == nil {
		err = changing.notes(func(_ Tile, own changes) { all.add(own) })
	}
	return heights, sinks, all, err
}

func (p *patches) changeTile(t Tile, heights *Layer[float32], sinks *Layer[uint8]) (all changes, failure error) {
	part, isSink := p.first[t.Number], make([]uint8, grids.Cells(t.Grow(1)))
	v, err := p.visit(t, func(v *view, cells cellset.Patch, whole tally, reachesRim bool) {
		if reachesRim {
			whole, part = p.totals[p.root(part)], part+1
		}
		own, err := p.change(v, cells, whole, isSink)
		failure = cmp.Or(failure, err)
		all.add(own)
	})
	if err = cmp.Or(err, failure); err == nil && all.Cells > 0 && p.marksSinks {
		err = sinks.Write(t, isSink, v.Window)
	}
	if err == nil && all.Cells > 0 && p.changesHeights {
		err = heights.Write(t, v.heights, v.Window)
	}
	return all, err
}

// sidesOnFrame counts those of a line of cells.
func sidesOnFrame(line, whole dem.Window) (sides int) {
	for _, beside := range [4]dem.Window{
		{Col: line.Col, Row: line.Row - 1, Cols: line.Cols}, {Col: line.Col, Row: line.Row + 1, Cols: line.Cols},
		{Col: line.Col - 1, Row: line.Row, Cols: 1}, {Col: line.Col + line.Cols, Row: line.Row, Cols: 1},
	} {
		if !holds(whole, beside.Col, beside.Row) {
			sides += beside.Cols
		}
	}
	return sides
}

// visit passes over a tile's parts of patches, always in the same order.
func (p *patches) visit(t Tile, each func(v *view, cells cellset.Patch, own tally, reachesRim bool)) (*view, error) {
	w, grid := t.Grow(1), p.job.Grid
	heights, err := p.heights.Read(w)
	if err != nil {
		return nil, err
	}
	v, seen := &view{w, heights, d8.Steps(w.Cols)}, cellset.New(len(heights))
	for col, row := range (d8.Rim{Cols: w.Cols, Rows: w.Rows}).All() {
		seen.Add(row*w.Cols + col)
	}
	belongs := func(cell int) bool { return p.belongs(heights[cell]) }
	for seed, height := range heights {
		if !p.belongs(height) || seen.Has(seed) {
			continue
		}
		cells, own, reachesRim := seen.Flood(w.Cols, w.Rows, seed, belongs), tally{}, false
		for _, run := range cells {
			line := dem.Window{Col: w.Col + run.From%w.Cols, Row: w.Row + run.From/w.Cols, Cols: run.To - run.From, Rows: 1}
			reachesRim = reachesRim || t.Union(line.Grow(1)) != t.Window
			if own.Cells == 0 {
				own.Box, own.Lowest = line, float32(math.Inf(1))
			}
			own.add(tally{Box: line, Cells: line.Cols, OnFrame: sidesOnFrame(line, grid.Whole()), Lowest: own.Lowest})
			for cell := run.From; cell < run.To; cell++ {
				p.count(v, cell, &own)
			}
		}
		each(v, cells, own, reachesRim)
	}
	return v, nil
}

func (p *patches) survey(t Tile) (note patchNote, err error) {
	_, err = p.visit(t, func(v *view, cells cellset.Patch, own tally, reachesRim bool) {
		if !reachesRim {
			return
		}
		note.Parts = append(note.Parts, own)
		if note.Rim == nil {
			note.Rim = make([]int32, t.rim().Len())
		}
		for _, run := range cells {
			row := run.From/v.Cols - 1
			for col := run.From%v.Cols - 1; col < (run.To-1)%v.Cols; col++ {
				if row == 0 || row == t.Rows-1 || col == 0 || col == t.Cols-1 {
					note.Rim[t.rim().Index(col, row)] = int32(len(note.Parts))
				}
			}
		}
	})
	return note, err
}

// join sums the parts that touch across the seams.
func (p *patches) join(surveying stage[patchNote]) error {
	l := &p.job.layout
	parts := make(rims[int32], len(l.tiles))
	p.totals = make([]tally, 1)
	err := surveying.notes(func(t Tile, note patchNote) {
		first := int32(len(p.totals))
		for i, own := range note.Rim {
			if own > 0 {
				note.Rim[i] = first + own - 1
			}
		}
		parts[t.Number], p.first, p.totals = note.Rim, append(p.first, first), append(p.totals, note.Parts...)
	})
	p.roots = make([]int32, len(p.totals))
	for i := range p.roots {
		p.roots[i] = int32(i)
	}
	for _, t := range l.tiles {
		if parts[t.Number] == nil {
			continue
		}
		for s := range l.stepsOut(t, forwards) {
			col, row := s.to()
			if a, b := p.root(parts.at(l, s.col, s.row)), p.root(parts.at(l, col, row)); a != b && a != 0 && b != 0 {
				p.roots[max(a, b)] = min(a, b)
				p.totals[min(a, b)].add(p.totals[max(a, b)])
			}
		}
	}
	return err
}

func (p *patches) root(part int32) int32 {
	for p.roots[part] != part {
		part = p.roots[part]
	}
	return part
}
