package main

import "github.com/basintime/basintime/internal/timing"

func (f flags) timing(s *timing.Settings) {
	f.heading("Runoff")
	f.optional(&s.Intensity, "intensity",
		"runoff in `MM_H` for the times (default: that of the design storm, or of an assumed rare one)")
	f.optional(&s.Depth, "depth", "or a runoff depth in `MM`, delivered in one time of concentration")
	f.optional(&s.PeakFlow, "peak-flow", "or the design flow in `M3S` at the outlet")
	f.numbers(&s.Depths, "depths", "runoff depths in `MM` of the tc curve")
	f.choice(&s.Speed, "speed", "celerity|velocity", "`WHAT` is timed, a wave or the water")

	f.heading("Roughness")
	f.choice(&s.Surface, "surface", "forest|rural|arid|urban", "`KIND` of ground (default: rural, with a warning)")
	f.Var(&s.OverlandN, "overland-n",
		"Manning's n off the channels, where water then takes one path (default: the surface's two)")
	f.Var(&s.ChannelN, "channel-n", "a fixed n in them, which are then rectangles unless --channel is given")
	f.text(&s.Lakes, "lakes", "`FILE` of lakes' polygons; or auto, the default, for level water in the DEM; or none")
	f.Var(&s.OverlandK, "overland-k", "k in m/s of v = k·√S, for upland and the segment method (default 1.5)")
	f.number(&s.RoughnessMultiplier, "roughness-multiplier",
		"multiply every n, and divide every speed, by this `FACTOR` from calibrate")
	f.text(&s.LandCover, "land-cover", "`RASTER` of classes that gives each cell its surface")
	f.text(&s.LandCoverTable, "land-cover-table",
		"`TABLE` for it: corine, corine-grid, nlcd, worldcover or a file (default: by its classes)")
	f.numbers(&s.ChannelWidth, "channel-width", "a width in metres, or `A,B` for A·(area in km2)^B")
	f.text(&s.Channels, "channels", "`FILE` of lines or points with surveyed width_m and n")
	f.optional(&s.ChannelsReach, "channels-reach",
		"match them to streams within `M` metres (default 2.5 cells, at least 50)")

	f.heading("Other flow laws")
	f.choice(&s.Hillslope, "hillslope", "rills|two-path|manning|chezy|upland|subsurface|constant",
		"flow `LAW` off the channels (default rills)")
	f.choice(&s.Channel, "channel", "valley|natural|manning|headwater|constant", "flow `LAW` in them (default valley)")
	f.Var(&s.ChezyC, "chezy-c", "Chézy's C in m^0.5/s (default 10)")
	f.Var(&s.HillslopeSpeed, "hillslope-speed", "m/s, for --hillslope constant (default 0.1)")
	f.Var(&s.ChannelSpeed, "channel-speed", "m/s, for --channel constant, and a of headwater (default 1)")
	f.optional(&s.HeadwaterFlow, "headwater-flow", "k in `M3S` of the headwater law v = aQ/(Q+k) (default 0.233)")
	f.Var(&s.SoilConductivity, "soil-conductivity", "K0 in m/h, for subsurface (default 2)")
	f.optional(&s.SoilExponent, "soil-exponent", "`B` of v = K0·S·h^b (default 1)")
	f.optional(&s.SoilStorage, "soil-storage", "effective storage, a `SHARE` of the soil's volume (default 0.1)")
	f.optional(&s.SoilPorosity, "soil-porosity", "porosity, a `SHARE` of the soil's volume (default 0.4)")
	f.optional(&s.SegmentArea, "segment-area",
		"threshold in `KM2` of the segment method (default 0.5% of the basin, at least --channel-area)")

	f.heading("Output")
	f.Var(&s.Interval, "interval", "spacing of the isochrones, such as 15m (default: 8 to 20 round bands)")
	f.inUnit("mm/h", "intensity")
	f.inUnit("mm", "depth", "depths")
	f.inUnit("m3/s", "peak-flow")
	f.inUnit("km2", "segment-area")
}
