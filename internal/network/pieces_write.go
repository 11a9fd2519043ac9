package network

import (
	"cmp"
	"math"

	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/tiled"
)

func (p *piecework) write(folder *results.Folder) error {
	to := layers.Rasters{Folder: folder, Compression: p.Settings.Compress, Settings: p.Settings}
	write := func(raster layers.Styled[float32], atSea float32, pick func(streams.CellFigures) float32) error {
		return tiled.WriteWindow(p.Job, to, raster, p.window, tiled.WriteCost, func(t tiled.Tile) ([]float32, error) {
			return p.gather(t, atSea, pick)
		})
	}
	lag, tc := p.timeRasters()
	err := write(lag, 0, func(f streams.CellFigures) float32 { return f.Lag })
	if err == nil {
		err = write(tc, 0, func(f streams.CellFigures) float32 { return f.Tc })
	}
	if err == nil && p.Settings.SoilGroup != "" {
		err = write(flood.CurveNumberRaster(p.grid), noValue, func(f streams.CellFigures) float32 { return f.CurveNumber })
	}
	if err == nil {
		p.progress.Stage(99, "writing results")
		err = p.Write(folder)
	}
	if err != nil {
		return err
	}
	return p.Deliver(folder)
}

var noValue = float32(math.NaN())

// gather puts together one of the figures on a tile. A cell of the sea, which is in no piece, has a value of its own.
func (p *piecework) gather(t tiled.Tile, atSea float32, pick func(streams.CellFigures) float32) ([]float32, error) {
	directions, err := p.Directions.Read(t.Window)
	values := make([]float32, len(directions))
	for cell, d := range directions {
		values[cell] = atSea
		if d == d8.NoData || p.exit >= 0 {
			values[cell] = noValue
		}
	}
	for _, i := range p.inTile[t.Number] {
		err = cmp.Or(err, tiled.Gather(p.Job, cellsName(i), t,
			func(cell int, f streams.CellFigures) { values[cell] = pick(f) }))
	}
	return values, err
}
