package tiled

import (
	"errors"
	"iter"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
)

// Part is the cells of a tile that leave it at one cell, its end, into another tile or off the terrain.
// An exit inside a tile that drains only itself, as each cell of a sea does, makes no part.
type Part struct {
	Cells, Area uint64 // of all that drains through the end, in any tile; see d8.Km2 for the area
	Col, Row    int32  // of the end
	Own         int32  // cells of the part itself
	Next        int32  // the part that it flows into; -1 at an exit
	// The columns and rows of its own cells reach so far from the end.
	West, North, East, South uint16
	Direction                d8.Direction
}

// Box is the smallest window that holds the part's own cells.
func (p Part) Box() dem.Window {
	return dem.Window{
		Col: int(p.Col) - int(p.West), Row: int(p.Row) - int(p.North),
		Cols: int(p.West+p.East) + 1, Rows: int(p.North+p.South) + 1,
	}
}

// receiver is the cell that the end flows into.
func (p Part) receiver() (col, row int) { return step{int(p.Col), int(p.Row), p.Direction}.to() }

// partsNote is a tile's parts, as far as they can be known from the tile alone.
type partsNote struct {
	Parts []Part
	Rim   []int32 // each cell's part; -1 on nodata
	Lone  []int   // for each row, the exits that make no part
}

func (f *Flow) partsStage() stage[partsNote] {
	return stage[partsNote]{f.Job, "parts", "following the flow", endsCost}
}

// findParts is the stage that follows the final directions through each tile. It then sums the parts downstream.
func (f *Flow) findParts(prepare func() error, directionsOf func(Tile) ([]d8.Direction, error)) error {
	err := f.partsStage().run(prepare, func(t Tile) (partsNote, error) {
		directions, err := directionsOf(t)
		if err != nil {
			return partsNote{}, err
		}
		return f.partsOf(t, directions), nil
	})
	if err != nil {
		return err
	}
	return f.joinParts(nil)
}

func (f *Flow) partsOf(t Tile, directions []d8.Direction) partsNote {
	ends, endsOfRow := d8.NewTile(f.gridOf(t.withMargin()), nil, directions).Ends()
	type sum struct {
		area                     uint64
		cells                    int32
		left, top, right, bottom uint16
	}
	sums, note := make([]sum, len(ends)), partsNote{Lone: make([]int, t.Rows)}
	for row := range t.Rows {
		line, cellArea := endsOfRow(row), d8.AreaWeight(f.Grid.Sizes[t.Row+row])
		for from, to := 0, 0; from < len(line); from = to {
			for to < len(line) && line[to] == line[from] {
				to++
			}
			if line[from] < 0 {
				continue
			}
			s := &sums[line[from]]
			if s.cells == 0 {
				s.left, s.top = uint16(from), uint16(row)
			}
			s.cells, s.area = s.cells+int32(to-from), s.area+uint64(to-from)*cellArea
			s.left, s.right, s.bottom = min(s.left, uint16(from)), max(s.right, uint16(to-1)), uint16(row)
		}
		if row == 0 || row == t.Rows-1 {
			note.Rim = append(note.Rim, line...)
		} else {
			note.Rim = append(note.Rim, line[0], line[t.Cols-1])[:len(note.Rim)+min(2, t.Cols)]
		}
	}
	numbers := make([]int32, len(ends))
	for i, end := range ends {
		s, col, row := sums[i], uint16(end.Col), uint16(end.Row)
		if s.cells == 1 && holds(t.Grow(-1), t.Col+end.Col, t.Row+end.Row) {
			note.Lone[row]++
			continue
		}
		numbers[i] = int32(len(note.Parts))
		note.Parts = append(note.Parts, Part{
			Cells: uint64(s.cells), Area: s.area, Own: s.cells, Direction: end.Direction,
			Col: int32(t.Col + end.Col), Row: int32(t.Row + end.Row),
			West: col - s.left, North: row - s.top, East: s.right - col, South: s.bottom - row,
		})
	}
	for i, end := range note.Rim {
		if end >= 0 {
			note.Rim[i] = numbers[end]
		}
	}
	return note
}

// joinParts links each part to the next, and hands the totals downstream (Barnes 2017).
// The notes of some tiles may be replaced.
func (f *Flow) joinParts(replaced map[int]partsNote) error {
	partAt, count := make(rims[int32], len(f.tiles)), 0
	if err := f.partsStage().notes(func(_ Tile, note partsNote) { count += len(note.Parts) }); err != nil {
		return err
	}
	f.Parts, f.firstPart = make([]Part, 0, count+len(replaced)), []int32{0}
	err := f.partsStage().notes(func(t Tile, note partsNote) {
		if other, isReplaced := replaced[t.Number]; isReplaced {
			note = other
		}
		partAt[t.Number], f.Parts = note.Rim, append(f.Parts, note.Parts...)
		f.firstPart = append(f.firstPart, int32(len(f.Parts)))
	})
	if err != nil {
		return err
	}
	for i := range f.Parts {
		p := &f.Parts[i]
		p.Next = -1
		if p.Direction != d8.Exit {
			col, row := p.receiver()
			p.Next = f.firstPart[f.tileAt(col, row).Number] + partAt.at(&f.layout, col, row)
		}
	}
	count = len(f.Parts)
	for i := range f.Downstream() {
		if p := f.Parts[i]; p.Next >= 0 {
			f.Parts[p.Next].Cells += p.Cells
			f.Parts[p.Next].Area += p.Area
		}
		count--
	}
	if count > 0 {
		return errors.New("the flow directions form a cycle")
	}
	return nil
}

// Downstream gives the numbers of the parts, each after all that flow into it.
func (f *Flow) Downstream() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		waiting := make([]int32, len(f.Parts))
		for _, p := range f.Parts {
			if p.Next >= 0 {
				waiting[p.Next]++
			}
		}
		for first := range int32(len(f.Parts)) {
			for i := first; i >= 0 && waiting[i] == 0; {
				if !yield(i) {
					return
				}
				if waiting[i], i = -1, f.Parts[i].Next; i >= 0 {
					waiting[i]--
				}
			}
		}
	}
}

// upstream gives them in the opposite order.
func (f *Flow) upstream() iter.Seq[int32] {
	order := slices.Collect(f.Downstream())
	slices.Reverse(order)
	return slices.Values(order)
}

// Largest is the exit through which most cells drain, and of equal ones the first.
func (f *Flow) Largest() Part {
	return slices.MinFunc(f.Parts, bySize)
}

func (f *Flow) partsIn(t Tile) []Part { return f.Parts[f.firstPart[t.Number]:f.firstPart[t.Number+1]] }

// totals sums a weight down the flow in a tile with its margin, where what enters is some total of the parts.
func (f *Flow) totals(t Tile, weight func(dem.CellSize) uint64, total func(Part) uint64) ([]uint64, error) {
	w := t.withMargin()
	directions, err := f.Directions.readPart(w, t.Window)
	if err != nil {
		return nil, err
	}
	inflows := map[int][]d8.Inflow[uint64]{}
	for other := range f.meeting(t.Grow(1)) {
		for _, p := range f.partsIn(other) {
			if p.Next >= f.firstPart[t.Number] && p.Next < f.firstPart[t.Number+1] {
				col, row := p.receiver()
				inflows[row-w.Row] = append(inflows[row-w.Row], d8.Inflow[uint64]{Col: col - w.Col, Total: total(p)})
			}
		}
	}
	grid, totals := f.gridOf(w), make([]uint64, len(directions))
	d8.Accumulate(&grid, directions, totals, func(row int) uint64 { return weight(grid.Sizes[row]) }, inflows)
	for row := range t.Rows {
		copy(totals[row*t.Cols:][:t.Cols], totals[indexIn(w, t.Col, t.Row+row):])
	}
	return totals[:grids.Cells(t.Window)], nil
}

// Accumulation gives the number of cells that drain through each cell of a tile, itself included; 0 on nodata.
func (f *Flow) Accumulation(t Tile) ([]uint64, error) {
	return f.totals(t, func(dem.CellSize) uint64 { return 1 }, func(p Part) uint64 { return p.Cells })
}

// Areas gives the area in km2 that drains through each cell of a tile; NaN on nodata.
func (f *Flow) Areas(t Tile) ([]float32, error) {
	totals, err := f.totals(t, d8.AreaWeight, func(p Part) uint64 { return p.Area })
	areas := make([]float32, len(totals))
	for cell, total := range totals {
		areas[cell] = d8.Km2(total)
		if total == 0 {
			areas[cell] = missing
		}
	}
	return areas, err
}
