package network

import (
	"cmp"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/results"
)

// Write fills a folder with the network's layers, tables, model and page.
func (n *Network) Write(folder *results.Folder) error {
	to := layers.Rasters{Folder: folder, Compression: n.Settings.Compress, Settings: n.Settings}
	classes := n.timeClasses()
	var vectors []layers.Layer
	var hillshade layers.Layer
	var group errgroup.Group
	group.SetLimit(parallel.Workers())
	group.Go(func() (err error) {
		vectors, err = layers.WriteGeoPackage(folder, "network.gpkg", n.grid.CRS, n.layers(classes))
		return err
	})
	lag, tc := n.timeRasters()
	rasters := []layers.Layer{
		{Title: "Lag above each cell (h)", File: "lag.tif", Hidden: true, Style: lag.Style},
		{Title: "Greatest time above each cell (h)", File: "tc.tif", Hidden: true, Style: tc.Style},
	}
	if n.tc != nil {
		group.Go(func() error { return lag.Write(to, n.lag) })
		group.Go(func() error { return tc.Write(to, n.tc) })
	}
	if n.curveNumbers != nil {
		group.Go(func() error { return flood.WriteCurveNumbers(to, n.grid, n.curveNumbers) })
	}
	group.Go(func() error { return n.writeTables(folder) })
	group.Go(func() error { return n.page(classes).Write(folder) })
	group.Go(func() (err error) {
		hillshade, err = layers.WriteHillshade(to, n.relief)
		return err
	})
	if err := group.Wait(); err != nil {
		return err
	}
	return layers.WriteProject(folder, "network.qgs", n.job.Site.Name(), n.grid,
		append(slices.Concat(vectors, rasters), hillshade))
}

func (n *Network) timeRasters() (lag, tc layers.Styled[float32]) {
	raster := func(name, kind string, most float64) layers.Styled[float32] {
		return layers.Styled[float32]{Name: name, Style: logRamp(most), Band: geotiff.Band[float32]{
			Grid: n.grid, Nodata: -9999, Unit: "h", Description: kind + " travel time of the basin above the cell",
		}}
	}
	return raster("lag", "mean", n.Largest.Mean), raster("tc", "greatest", n.Largest.Tc)
}

func (n *Network) writeTables(folder *results.Folder) error {
	err := cmp.Or(results.WriteCSV(folder, "streams.csv", n.Streams), folder.WriteJSON(SummaryFile, n.Summary))
	if n.roads != nil {
		err = cmp.Or(err, n.roads.WriteTable(folder))
	}
	if n.Model != nil {
		err = cmp.Or(err, n.Model.Write(folder, n.Settings.Units))
	}
	return err
}
