package tiled

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/trench"
)

// Burn is the lines that the flow must follow.
type Burn struct {
	Lines   []orb.LineString
	Depth   float64                         // m
	Bridges func(*dem.DEM) []orb.LineString // further short lines that a window calls for; may be nil
}

// burn is the stage that cuts the trenches. A bed depends on both ends of its line, however far they are from a tile,
// so the ground along all the lines is gathered first.
func (f *Flow) burn() (*Layer[float32], error) {
	burn, whole := f.land.Burn, f.Grid.Whole()
	tileOf := func(cell int) int { return f.TileAt(cell%whole.Cols, cell/whole.Cols).Number }
	paths, stations := trench.Paths(f.Grid, burn.Lines), make([][]*trench.Station, len(f.tiles))
	for _, path := range paths {
		for i, station := range path {
			stations[tileOf(station.Cell)] = append(stations[tileOf(station.Cell)], &path[i])
		}
	}
	err := f.each(f.tiles, func(t Tile) error {
		if len(stations[t.Number]) == 0 {
			return nil
		}
		ground, err := f.Heights.Read(t.Window)
		if err != nil {
			return err
		}
		for _, station := range stations[t.Number] {
			station.Height = ground[grids.Number(t.Window, grids.CellIn(whole, station.Cell))]
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	beds := make([][]trench.Station, len(f.tiles))
	for _, path := range paths {
		for _, bed := range trench.Dig(path, burn.Depth) {
			beds[tileOf(bed.Cell)] = append(beds[tileOf(bed.Cell)], bed)
		}
	}
	burned, _, err := f.alter(f.Heights, "burned", "burning lines", lineMargin, repairCost,
		func(d *dem.DEM, t Tile, w dem.Window) *dem.DEM {
			if burn.Bridges != nil {
				d = flowroute.Burn(d, burn.Bridges(d), burn.Depth)
			}
			for _, bed := range beds[t.Number] {
				cell := grids.Number(w, grids.CellIn(whole, bed.Cell))
				d.Heights[cell] = min(d.Heights[cell], bed.Height)
			}
			return d
		})
	return burned, err
}
