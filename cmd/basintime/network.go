package main

import (
	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/crossings"
	"github.com/basintime/basintime/internal/network"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) networkCommand() *cobra.Command {
	s := network.DefaultSettings()
	command := &cobra.Command{
		Use:   "network DEM... -o DIR",
		Short: "Times on every stream and road crossing, and a model for HEC-HMS",
		Long: "Times the basin above every cell and stream link of the DEM, or of one basin, with the settings of run.\n" +
			"It can add the basins and design peaks of road crossings, and cut a basin into subbasins and reaches.",
		Example: "  basintime network testdata/jacksboro.tif --surface forest -o streams\n" +
			"  basintime network testdata/jacksboro.tif --outlet -84.3225,36.5192 --subbasin-area 5 --cn 70 -o model",
		Args: needs("a DEM"),
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.DEM, s.Defaults = arguments, a.defaults
			return network.Run(s, a.target, a.progress)
		}),
	}
	f := flagsOf(command)
	f.output(a)
	f.toggle(&s.Resume, "resume", "go on with a job that was interrupted while it worked tile by tile")
	f.crossings(&s.CrossingSettings)
	f.heading("Subbasins")
	f.optional(&s.SubbasinArea, "subbasin-area", "give a subbasin to each link of the streams that drain this many `KM2`")
	f.text(&s.Split, "split", "also cut the basin at `X,Y`, or at each point of a file")
	f.choice(&s.HMSTransform, "hms-transform", "clark|scs", "`TRANSFORM` of the subbasins in model.basin")
	f.basin(&s.OneBasin, "only the basin above `X,Y`, or above the one point of a file (default: the whole DEM)")
	f.units(&s.Units)
	f.inUnit("km2", "subbasin-area", "crossing-area")
	f.needs("snap", "outlet")
	f.needs("hms-transform", "subbasin-area", "split")
	f.needs("reservoirs", "crossings", "subbasin-area", "split")
	f.needs("interval")
	f.needs("segment-area")
	f.usual("out", "overwrite", "outlet", "surface", "land-cover", "channel-area", "crossings", "crossing-area",
		"idf", "return-period", "soil-group", "subbasin-area")
	return command
}

func (f flags) crossings(s *crossings.Settings) {
	f.heading("Crossings")
	f.Func("crossings", "`FILE` of roads, or of culverts as points or pipes; each crossing gets its basin and times; "+
		"may be repeated", func(name string) error {
		s.Add(name)
		return nil
	})
	f.optional(&s.CrossingArea, "crossing-area",
		"list the crossings of roads that drain this many `KM2`; it changes no time or peak (default: --channel-area)")
	f.choice(&s.AssumeCulverts, "assume-culverts", "auto|none",
		"`WAY` to treat a stream that ponds against a road; auto lets it through on cells of up to 12 m (default auto)")
}
