package terrain

import (
	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/warn"
)

// screenTile is the part of screen that needs only the land nearby. It gives the doubts.
func (s *Site) screenTile(d *dem.DEM) warn.List {
	if s.checkRelief(d) != nil {
		return nil
	}
	t := &Terrain{DEM: d, site: s}
	t.removeFalseHeights(d)
	t.doubtValues()
	return t.Doubts
}

// findingsOf gathers those of all the tiles.
func (s *Site) findingsOf(flow *tiled.Flow) Findings {
	all, inTiles := s.findings(), flow.Findings
	if s.folder != nil {
		return all
	}
	for _, w := range inTiles.Warnings {
		switch w.Code {
		case "too_steep", "not_heights": // which one tile of cliffs or terraces does not show
			if inTiles.IsUsual(w.Code) {
				all.Doubts.Merge(w)
			}
		case "untagged_nodata":
			all.Doubts.Add(w.Code, "in the first part of the DEM that has any, %s", w.Message)
		default:
			all.Doubts.Merge(w)
		}
	}
	all.Repairs = Repairs{
		FalseHeights: inTiles.False, Filled: inTiles.Filled, Crossed: inTiles.Crossed, TooLarge: inTiles.TooLarge,
		SeaFloor: inTiles.SeaFloor, Sea: inTiles.Sea,
	}
	s.doubtEdge(flow, &all.Doubts)
	return all
}

// doubtEdge warns of a DEM that is mostly one basin amid nodata, since its leaks are mended only in memory.
func (s *Site) doubtEdge(flow *tiled.Flow, warnings *warn.List) {
	const mostData, leastBasin, negligible = 0.85, 0.4, 0.01
	var data float64
	for _, part := range flow.Parts {
		data += float64(part.Own)
	}
	leak := 1 - float64(flow.Largest().Cells)/data
	mayBeClipped := s.Settings.looksForClip() && flow.Findings.HasVoids && flow.Findings.Sea == 0
	if mayBeClipped && data < mostData*float64(s.Grid.Cells()) && leak < 1-leastBasin && leak > negligible {
		warnings.Add("clipped_basin", "the DEM may be clipped to one basin, of which %.0f%% drains out across its edge; "+
			"that is led to the outlet only if the DEM fits in memory, so raise --max-memory or --cell-size, "+
			"or give --edge open if it is not one basin", 100*leak)
	}
}
