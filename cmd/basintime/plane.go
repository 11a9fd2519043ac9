package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/plane"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) planeCommand() *cobra.Command {
	s := plane.DefaultSettings()
	command := &cobra.Command{
		Use:   "plane [CASE...]",
		Short: "Closed forms for one hillslope or reach",
		Long: "Time to equilibrium and particle travel time after Beven (2020). Plots and files are written only with -o.\n" +
			"The cases are " + strings.Join(plane.Cases, ", ") + ".\n" +
			"With none named, the first five are computed. The last two are the default laws of `run`.",
		Example:   "  basintime plane sheet --length 100 --slope 0.05 --intensity 5,10,50",
		ValidArgs: plane.Cases,
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.Cases = arguments
			return plane.Compute(s, a.target)
		}),
	}
	f := flagsOf(command)
	f.optional(&s.Length, "length", "length in `M` (default 100 for a hillslope, 500 for a reach)")
	f.number(&s.Slope, "slope", "slope in `M/M`")
	f.numbers(&s.Intensities, "intensity", "input rates in `MM_H`")
	f.choice(&s.Surface, "surface", "forest|rural|arid|urban", "`KIND` of ground, for rills and valley")
	f.heading("Hillslope")
	f.number(&s.ChezyC, "chezy-c", "`C` in m^0.5/s, for sheet")
	f.number(&s.OverlandN, "overland-n", "`N`, for manning")
	f.number(&s.SoilConductivity, "soil-conductivity", "`K0` in m/h, for subsurface")
	f.number(&s.SoilExponent, "soil-exponent", "`B` of v = K0·S·h^b")
	f.numbers(&s.SoilStorages, "soil-storage", "effective storages, as `SHARES` of the soil's volume")
	f.number(&s.SoilPorosity, "soil-porosity", "porosity, a `SHARE` of the soil's volume")
	f.heading("Channel")
	f.number(&s.ChannelSpeed, "channel-speed", "`A` in m/s of v = aQ/(Q+k), for headwater")
	f.number(&s.HeadwaterFlow, "headwater-flow", "its `K` in m3/s")
	f.number(&s.Inflow, "inflow", "flow in `M3S` from upstream")
	f.numbers(&s.LateralInflows, "lateral-inflow", "inflows in `M2S` per metre of reach")
	f.number(&s.Area, "area", "drainage area in `KM2`, which sets the width and depth for natural and valley")
	f.number(&s.Velocity, "velocity", "water's speed in `M_S`, for dynamic")
	f.numbers(&s.FlowDepths, "flow-depth", "depths in `M`, for dynamic")
	f.output(a)
	f.usual("length", "slope", "intensity", "out", "overwrite")
	return command
}
