package terrain

import (
	"fmt"
	"slices"

	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/voids"
	"github.com/basintime/basintime/internal/warn"
)

// fillVoids interpolates the small voids, and then lets flow cross the seams and the larger ones.
func (t *Terrain) fillVoids() {
	settings := t.site.Settings
	if filled := voids.Fill(t.DEM.Heights, t.DEM.Cols, settings.MaxVoid); len(filled) > 0 {
		t.filled = cellset.New(t.DEM.Cells())
		for _, cell := range filled {
			t.filled.Add(cell)
		}
		t.Warnings.Merge(voidsFilled(len(filled), "the DEM"))
	}
	if !settings.crossesWater() || settings.MaxVoid == 0 {
		return
	}
	cells := 0
	for _, void := range voids.Cross(t.DEM.Heights, t.DEM.Cols, grids.CellSide(t.site.Grid)) {
		if t.crossed == nil {
			t.crossed = cellset.New(t.DEM.Cells())
		}
		for cell := range void.Cells() {
			t.crossed.Add(cell)
		}
		cells += void.Size()
	}
	t.Warnings.Merge(t.voidsCrossed(cells, "the DEM"))
}

func voidsFilled(cells int, where string) warn.Warning {
	return warn.Warning{Code: "voids_filled", Message: fmt.Sprintf("%d cells in small voids of %s were given "+
		"interpolated heights; --max-void 0 lets water leave there instead", cells, where)}
}

// voidsCrossed has no message for no cells.
func (t *Terrain) voidsCrossed(cells int, where string) warn.Warning {
	if cells == 0 {
		return warn.Warning{}
	}
	return warn.Warning{Code: "voids_crossed", Message: fmt.Sprintf("%s km2 of %s have no data, in large voids such as "+
		"lakes and rivers or in gaps between tiles; flow crosses them on heights taken from their shores, so check its "+
		"path there; --max-void 0 lets water leave there instead",
		km2(float64(cells)*grids.MiddleCell(t.DEM.Grid).Area), where)}
}

// noteOwnVoids says of a basin how much of it lies in large voids, in place of how much of the DEM does.
// A basin that only borders one keeps the DEM's warning, since the void may have led its water away.
func (t *Terrain) noteOwnVoids(found *Delineation) {
	inside := t.countIn(found.Basin, t.crossed)
	if inside == 0 && t.crossed != nil && t.borders(found.Basin, t.crossed.Has) {
		return
	}
	found.Warnings = slices.DeleteFunc(found.Warnings, func(w warn.Warning) bool { return w.Code == "voids_crossed" })
	found.Warnings.Merge(t.voidsCrossed(inside, "the basin"))
}
