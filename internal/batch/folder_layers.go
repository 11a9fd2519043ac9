package batch

import (
	"image/color"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

var (
	drawnStatuses = []string{OK, Truncated, AreaMismatch}
	statusColors  = map[string]color.NRGBA{
		OK: report.Blue, Truncated: report.Purple, AreaMismatch: report.Orange,
	}
)

func statusFill(status string) color.NRGBA {
	fill := statusColors[status]
	fill.A = 45
	return fill
}

// writeLayers writes the GeoPackage, the hillshade if there is a relief, and the QGIS project.
func (s *Summary) writeLayers(folder *results.Folder, drawn []basin, crs string, relief *report.Relief) error {
	entries, err := layers.WriteGeoPackage(folder, "basins.gpkg", crs, vectors(drawn))
	if err != nil {
		return err
	}
	if relief != nil {
		rasters := layers.Rasters{Folder: folder, Compression: s.Settings.Compress, Settings: s.Settings}
		hillshade, err := layers.WriteHillshade(rasters, relief)
		if err != nil {
			return err
		}
		entries = append(entries, hillshade)
	}
	extent := extentOf(drawn)
	view := dem.Grid{Cols: 1, Rows: 1, West: extent.Left(), North: extent.Top(), CRS: crs}
	view.StepX, view.StepY = extent.Right()-extent.Left(), extent.Top()-extent.Bottom()
	return layers.WriteProject(folder, "basins.qgs", "Basins", view, entries)
}

func vectors(drawn []basin) []layers.Vector {
	var outlets []orb.Point
	var outlines []orb.MultiPolygon
	for _, b := range drawn {
		outlets, outlines = append(outlets, b.outlet), append(outlines, b.outline)
	}
	var fills, dots []layers.Category
	for _, status := range drawnStatuses {
		fill, dot := layers.Fill(statusFill(status), report.Ink, 0.25), layers.Dot(statusColors[status], 2.6)
		fills = append(fills, layers.Category{Value: status, Label: status, Symbol: fill})
		dots = append(dots, layers.Category{Value: status, Label: status, Symbol: dot})
	}
	outletStyle := layers.Categorized("status", dots).Labelled(`"id"`, layers.AroundPoint)
	basinStyle := layers.Categorized("status", fills)
	attributes := records(drawn)
	return append(culvert.EmbankmentLayers(embankmentsOf(drawn)),
		layers.With(layers.Vector{Table: "outlets", Title: "Outlets", Style: outletStyle}, outlets, attributes),
		layers.With(layers.Vector{Table: "basins", Title: "Basins", Style: basinStyle}, outlines, attributes))
}

// embankmentsOf lists each embankment once, though nested basins share it.
func embankmentsOf(basins []basin) (all []culvert.Embankment) {
	seen := map[[2]float32]bool{} // by place, which windows round differently
	for _, b := range basins {
		for _, e := range b.Embankments {
			if len(e.Toes) == 0 {
				continue
			}
			if place := [2]float32{float32(e.Toes[0].X()), float32(e.Toes[0].Y())}; !seen[place] {
				seen[place], all = true, append(all, e)
			}
		}
	}
	return all
}

func extentOf(drawn []basin) (extent orb.Bound) {
	for i, b := range drawn {
		if i == 0 {
			extent = b.outline.Bound()
		}
		extent = extent.Union(b.outline.Bound())
	}
	return extent
}

// reliefUnder shades the terrain under an extent. It is nil if there is none.
func reliefUnder(d *dem.DEM, extent orb.Bound) *report.Relief {
	if d == nil {
		return nil
	}
	left, top := d.Locate(extent.LeftTop())
	right, bottom := d.Locate(extent.RightBottom())
	window := dem.Window{Col: int(left), Row: int(top), Cols: int(right-left) + 1, Rows: int(bottom-top) + 1}
	if window = window.Intersect(d.Whole()); grids.Cells(window) == 0 {
		return nil
	}
	return report.NewRelief(d, window)
}
