package tiled

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
)

// bySize orders parts from that through which most cells drain, and equal ones row by row.
func bySize(a, b Part) int {
	return cmp.Or(cmp.Compare(b.Cells, a.Cells), cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col))
}

// Basins numbers the basin of each exit, from 1 for the one with most cells. It gives their count, and the function
// that gives the number at each cell of a tile, which is 0 on nodata.
func (f *Flow) Basins() (count int, numbersIn func(Tile) ([]uint32, error), err error) {
	// The exits that drain only themselves come last, row by row. It is enough to count them in each row of a tile.
	lone := make([][]int, len(f.tiles))
	if err := f.partsStage().notes(func(t Tile, note partsNote) { lone[t.Number] = note.Lone }); err != nil {
		return 0, nil, err
	}
	var exits []int32
	for i, p := range f.Parts {
		if t := f.tileAt(int(p.Col), int(p.Row)); p.Next < 0 && p.Cells == 1 {
			lone[t.Number][int(p.Row)-t.Row]++
		} else if p.Next < 0 {
			exits = append(exits, int32(i))
		}
	}
	slices.SortFunc(exits, func(a, b int32) int { return bySize(f.Parts[a], f.Parts[b]) })
	numbers := make([]uint32, len(f.Parts))
	for i, exit := range exits {
		numbers[exit] = uint32(i + 1)
	}
	for i := range f.upstream() {
		if next := f.Parts[i].Next; next >= 0 {
			numbers[i] = numbers[next]
		}
	}
	count = len(exits)
	for row := range f.Grid.Rows {
		for _, own := range lone[row/f.side*f.across:][:f.across] {
			own[row%f.side], count = count, count+own[row%f.side] // from here on, the basins before
		}
	}
	if count > math.MaxUint32 {
		return 0, nil, errors.New("the DEM has more exits than basins.tif can number; clip off some of its sea")
	}
	return count, func(t Tile) ([]uint32, error) {
		return f.basinsIn(t, numbers[f.firstPart[t.Number]:], slices.Clone(lone[t.Number]))
	}, nil
}

// basinsIn takes the number of each of the tile's parts, and the last number used before each of its rows.
func (f *Flow) basinsIn(t Tile, numbers []uint32, before []int) ([]uint32, error) {
	directions, err := f.Directions.readPart(t.withMargin(), t.Window)
	if err != nil {
		return nil, err
	}
	ends, endsOfRow := d8.NewTile(f.gridOf(t.withMargin()), nil, directions).Ends()
	parts, byEnd := f.partsIn(t), make([]uint32, 1+len(ends))
	for i, end := range ends {
		if len(parts) > 0 && int(parts[0].Col) == t.Col+end.Col && int(parts[0].Row) == t.Row+end.Row {
			byEnd[1+i], parts, numbers = numbers[0], parts[1:], numbers[1:]
		}
		if byEnd[1+i] == 0 {
			before[end.Row]++
			byEnd[1+i] = uint32(before[end.Row])
		}
	}
	basins := make([]uint32, 0, grids.Cells(t.Window))
	for row := range t.Rows {
		for _, end := range endsOfRow(row) {
			basins = append(basins, byEnd[1+end])
		}
	}
	return basins, nil
}
