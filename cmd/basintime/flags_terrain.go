package main

import "github.com/basintime/basintime/internal/terrain"

func (f flags) terrain(s *terrain.Settings) {
	f.heading("Terrain")
	f.number(&s.CellSize, "cell-size", "work on coarser cells of `M` metres, which keep the valley floors")
	f.choice(&s.ZUnit, "z-unit", "m|dm|cm|mm|ft|us-ft", "`UNIT` of heights (default: from the file)")
	f.text(&s.CRS, "crs", "`CRS` of the DEM (default: from the file)")
	f.optional(&s.Nodata, "nodata", "nodata `VALUE` of the DEM (default: from the file)")
	f.choice(&s.Sea, "sea", "auto|below-zero|none", "`WAY` to find the sea, where rivers end")
	f.whole(&s.MaxVoid, "max-void",
		"interpolate voids of up to `N` cells, and lead flow across larger ones; 0 for neither")
	f.choice(&s.Repair, "repair", "auto|none",
		"`WAY` to treat false heights, large voids, embankments, clipped basins and lakes (default auto)")
	f.text(&s.Mask, "mask", "`FILE` with the polygon of a known basin; all of it drains to one outlet")
	f.choice(&s.Edge, "edge", "auto|open|closed",
		"`WAY` water meets the edge of the data; closed is for a DEM clipped to its basin (default auto)")

	f.heading("Routing")
	f.number(&s.ChannelArea, "channel-area", "drainage area in `KM2` at which a channel starts")
	f.choice(&s.Depressions, "depressions", "carve|fill", "`WAY` through closed hollows")
	f.text(&s.Burn, "burn", "`FILE` of mapped rivers or culverts for flow to follow; slopes are not changed")
	f.number(&s.BurnDepth, "burn-depth", "depth in `M` of the trench along them")
	f.StringArrayVar(&s.Sinks, "sink", nil,
		"keep the closed basin at `X,Y`, or at each point of a file; may be repeated")
	f.number(&s.SinkDepth, "sink-depth", "keep closed basins at least `M` deep")
	f.text(&s.FlowDirection, "flow-direction", "take the D8 directions from this `RASTER`")
	f.choice(&s.FlowEncoding, "flow-encoding", "esri|taudem|grass|whitebox|pcraster|richdem", "its `CODES`")
	f.optional(&s.FlowNodata, "flow-nodata", "its nodata `VALUE`, if untagged")

	f.needs("burn-depth", "burn")
	f.needs("flow-encoding", "flow-direction")
	f.needs("flow-nodata", "flow-direction")
	f.heading("Output")
	f.choice(&s.Compress, "compress", "deflate|zstd|none", "`METHOD` for GeoTIFFs")
	f.text(&s.MaxMemory, "max-memory", "memory limit, a `SIZE` such as 8G (default: what is available)")
	f.tables(&s.Options)
}

func (f flags) outlets(s *terrain.OutletSettings) {
	f.heading("Outlet")
	f.text(&s.OutletCRS, "outlet-crs",
		"`CRS` of outlets and of tables of culverts, such as EPSG:4326 (default: the file's, or the DEM's)")
	f.optional(&s.Snap, "snap",
		"look for the stream within `M` metres (default: 5 cells or 50 m, and further for a known area)")
	f.inUnit("m", "snap")
}
