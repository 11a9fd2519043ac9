package runfolder

import (
	"cmp"
	"fmt"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/timing"
)

func assumptions(s job.OneBasin, m timing.Model, speedName string) []string {
	overlandN, overlandK := cmp.Or(s.OverlandN.Raster, fmt.Sprint(m.OverlandN)), s.OverlandK.String()+" m/s"
	if s.LandCover != "" {
		overlandK = "that of the land cover (" + s.LandCoverTable + " table)"
	}
	if s.LandCover != "" && !m.FixesOverlandN && s.OverlandN.Raster == "" {
		overlandN = overlandK
	} else if m.HasEffectiveN && s.OverlandN.Raster == "" {
		overlandN += ", the effective value for " + m.Surface + " ground"
	}
	list := []string{
		"Runoff is steady and the same everywhere. " +
			"The histogram describes the response around that steady flow, not the rise from dry ground.",
		"Wave celerity times how fast a change in flow travels, which shapes the hydrograph. " +
			"Water velocity times a drop of water, which is slower. The map uses " + speedName + ".",
		"Off the channels, flow follows " + hillslopeLaw(s, m, overlandN, overlandK) + ".",
		fmt.Sprintf("Channels start at %g km² and follow %s.", s.ChannelArea, channelLaw(s.Laws)),
		"Each cell drains to one of its eight neighbours. " + routing(s.TerrainSettings),
		"Slopes are taken along the flow path over at least 100 m and 2 m of fall, and are never below 0.0001.",
		"The segment method uses v = k·√S at the top, with k = " + overlandK + ", and Manning's equation below, " +
			"with n = " + cmp.Or(s.ChannelN.Raster, fmt.Sprint(m.ChannelN)) +
			" and no flood plain. The surface does not change it.",
	}
	if s.Channels != "" {
		list = append(list, "Widths and roughness from "+s.Channels+" replace the above where they were surveyed.")
	}
	if factor := s.RoughnessMultiplier; factor != 1 {
		list = append(list, fmt.Sprintf("Every n is multiplied, and every speed coefficient divided, by %g.", factor))
	}
	return list
}

func hillslopeLaw(s job.OneBasin, m timing.Model, overlandN, overlandK string) string {
	l, paths := s.Laws, m.Constants.Paths
	switch l.Hillslope {
	case "rills":
		speed := fmt.Sprintf("%g m/s on %s ground", m.Constants.Rills.Speeds[m.Surface].Quick, m.Surface)
		if s.LandCover != "" {
			speed = "that of each cell's cover"
		}
		return "rills, in which a wave has the speed V·(i·x/100)^0.25·(S/0.1)^0.45 under a runoff of i mm/h, x metres " +
			"from the divide and on a slope S. V is " + speed + ". Water that passes through the soil is not timed, " +
			"and makes the tail of a flood"
	case "two-path":
		return fmt.Sprintf("two paths. Under rain of r mm/h, the share r/(r + %g) runs over the surface with n = %g, and "+
			"the rest passes through litter and soil with n = %s. A cell's time is the mean of both",
			paths.HalfRain, paths.QuickN, overlandN)
	case "manning":
		return "Manning's equation for sheet flow, with n = " + overlandN
	case "chezy":
		return "Chézy's equation, with C = " + l.ChezyC.String()
	case "upland":
		return "v = k·√S, with k = " + overlandK
	case "subsurface":
		return "Darcy flow through the soil, with a conductivity in m/h of " + l.SoilConductivity.String()
	}
	return "a constant speed in m/s of " + l.HillslopeSpeed.String()
}

func channelLaw(l timing.Laws) string {
	width := fmt.Sprintf("%g m wide", l.ChannelWidth[0])
	if len(l.ChannelWidth) > 1 {
		width = fmt.Sprintf("%g × (area in km²)^%g m wide", l.ChannelWidth[0], l.ChannelWidth[1])
	}
	switch l.Channel {
	case "valley":
		return "Manning's equation in a rectangle " + width + ", with valley sides of 1 in 5 above its banks, " +
			"and an n that grows with the slope and the shallowness (Jarrett) wherever none is given"
	case "natural":
		return "Manning's equation in a rectangle " + width + ", with a flood plain above its banks, " +
			"and an n that grows with the slope and the shallowness (Jarrett) wherever none is given"
	case "manning":
		return fmt.Sprintf("Manning's equation with n = %s, in a rectangle %s with no flood plain", l.ChannelN, width)
	case "headwater":
		return fmt.Sprintf("v = aQ/(Q + k), with a = %s m/s and k = %g m³/s", l.ChannelSpeed, *l.HeadwaterFlow)
	}
	return "a constant speed in m/s of " + l.ChannelSpeed.String()
}

func routing(s terrain.Settings) string {
	switch {
	case s.FlowDirection != "":
		return "The directions are those of " + s.FlowDirection + "."
	case s.Depressions == "fill":
		return "Closed hollows are filled and store nothing."
	}
	return "Closed hollows are crossed along their lowest line and store nothing."
}
