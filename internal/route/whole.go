package route

import (
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/terrain"
)

// inMemory routes a DEM that fits.
func (r *routing) inMemory() error {
	network, err := r.network()
	if err == nil {
		err = r.Progress.Err()
	}
	if err != nil {
		return err
	}
	memory.Release(network.Cells())

	r.Progress.Stage(70, "writing results")
	largest := network.LargestOutlet()
	r.noteLargest(network.Center(largest), int(network.Accumulation[largest]))
	if err := r.writeFlow(network); err != nil {
		return err
	}
	if err := r.to.Folder.WriteJSON(terrain.RouteFile, r.summary); err != nil {
		return err
	}
	return r.to.Folder.Commit()
}

// network does all that needs the heights, so that they can be freed afterwards.
func (r *routing) network() (*flowroute.Network, error) {
	s := r.summary
	if len(r.DEM) == 0 {
		return r.site.Directions()
	}
	routed, err := r.site.Load(r.site.Extent, r.Progress, 70)
	if err != nil {
		return nil, err
	}
	s.DEM = routed.Info()
	r.noteFindings(routed.Findings)
	if r.noteHeights(routed) {
		if err := elevationRaster(routed.DEM.Grid).Write(r.to, routed.DEM.Heights); err != nil {
			return nil, err
		}
	}
	if kinds := routed.MadeUp(); kinds != nil {
		if err := madeUpRaster(routed.DEM.Grid).Write(r.to, kinds); err != nil {
			return nil, err
		}
	}
	if !r.wants("filled") {
		return routed.Network, nil
	}
	filled, err := routed.Filled()
	if err != nil {
		return nil, err
	}
	return routed.Network, filledRaster(filled.Grid).Write(r.to, filled.Heights)
}

func (r *routing) writeFlow(n *flowroute.Network) error {
	var group errgroup.Group
	group.SetLimit(parallel.Workers())
	group.Go(func() error {
		return accumulationRaster[uint32](n.Grid, r.summary.LargestBasin.Cells).Write(r.to, n.Accumulation)
	})
	group.Go(func() error {
		codes := d8.Recast[uint8](n.Directions) // recoded in place, if no other raster needs them
		if r.wants("area") || r.wants("streams") || r.wants("basins") {
			codes = memory.Make[uint8](n.Cells())
		}
		d8.ToEsri(d8.Recast[d8.Direction](n.Directions), codes)
		return layers.WriteDirections(r.to, terrain.DirectionRaster, n.Grid, codes)
	})
	if r.wants("area") || r.wants("streams") {
		group.Go(func() error { return r.writeAreas(n) })
	}
	if r.wants("basins") {
		group.Go(func() error {
			labels := n.Labels()
			return basinRaster(n.Grid, int(slices.Max(labels))).Write(r.to, labels)
		})
	}
	return group.Wait()
}

func (r *routing) writeAreas(n *flowroute.Network) error {
	areas := n.Areas()
	if r.wants("area") {
		if err := areaRaster(n.Grid, r.summary.LargestBasin.Cells).Write(r.to, areas); err != nil || !r.wants("streams") {
			return err
		}
	}
	return streamRaster(n.Grid, r.ChannelArea).Write(r.to, streamClasses(areas, r.ChannelArea))
}
