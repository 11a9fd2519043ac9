package terrain

import (
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/voids"
)

// fillVoids interpolates the small voids, and then lets flow cross the seams and the larger ones.
func (t *Terrain) fillVoids() {
	settings := t.site.Settings
	if filled := voids.Fill(t.DEM.Heights, t.DEM.Cols, settings.MaxVoid); len(filled) > 0 {
		t.filled = cellset.New(t.DEM.Cells())
		for _, cell := range filled {
			t.filled.Add(cell)
		}
		t.Repairs.Filled = len(filled)
	}
	if !settings.crossesWater() || settings.MaxVoid == 0 {
		return
	}
	for _, void := range voids.Cross(t.DEM.Heights, t.DEM.Cols, grids.CellSide(t.site.Grid)) {
		if t.crossed == nil {
			t.crossed = cellset.New(t.DEM.Cells())
		}
		for cell := range void.Cells() {
			t.crossed.Add(cell)
		}
		t.Repairs.Crossed += void.Size()
	}

}

// MadeUp gives the kind of each cell whose height was made up, as tiled.Flow does; nil if there is none.
func (t *Terrain) MadeUp() (kinds []uint8) {
	if t.filled == nil && t.crossed == nil {
		return nil
	}
	kinds = make([]uint8, t.DEM.Cells())
	for cell := range t.filled.All() {
		kinds[cell] = tiled.InSmallVoid
	}
	for cell := range t.crossed.All() {
		kinds[cell] = tiled.InLargeVoid
	}
	return kinds
}

func (t *Terrain) noteMadeUp(kinds []uint8) {
	if kinds == nil {
		return
	}
	t.filled, t.crossed = cellset.New(len(kinds)), cellset.New(len(kinds))
	for cell, kind := range kinds {
		switch kind {
		case tiled.InSmallVoid:
			t.filled.Add(cell)
		case tiled.InLargeVoid:
			t.crossed.Add(cell)
		}
	}
}
