package runfolder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
	"github.com/basintime/basintime/output"
)

// With summary.json these rasters rebuild the basin and its flow laws, wherever the folder is moved.
const (
	elevationFile = "basin_elevation"
	directionFile = "basin_flow_direction"
)

// parameterFile is a raster that is written only where its parameter varies.
type parameterFile struct {
	name, flag string
	cells      *[]float32
}

func parameterFiles(laws timing.Model, p *timing.Parameters, lakes *[]float32) []parameterFile {
	return []parameterFile{
		{"basin_hillslope_parameter", cmp.Or(laws.HillslopeFlag(), "surface"), &p.Hillslope},
		{"basin_quick_speed", "surface", &p.QuickSpeed},
		{"basin_channel_parameter", laws.ChannelFlag(), &p.Channel},
		{"basin_channel_width", "channel-width", &p.Widths},
		{"basin_flashy_share", "surface", &p.Flashy},
		{"basin_land_cover", "land-cover", &p.Cover},
		{"basin_lakes", "lakes", lakes},
	}
}

// writeModel takes the travel times to tell which cells are outside the basin.
// It erases their heights, which nothing needs any more, to save a copy of the grid.
func (r *Run) writeModel(to layers.Rasters, hours []float32) error {
	b := r.Analysis.Graph
	for cell, time := range hours {
		if cellset.IsMissing(time) {
			b.Terrain.Heights[cell] = time
		}
	}
	if err := layers.WriteElevation(to, elevationFile, "elevation", b.Terrain); err != nil {
		return err
	}
	if err := layers.WriteDirections(to, directionFile, b.Terrain.Grid, esriCodes(b)); err != nil {
		return err
	}
	var lakes []float32 // 1 in a lake, 0 elsewhere
	for _, isLake := range r.Analysis.Parameters.Lakes {
		lakes = append(lakes, 0)
		if isLake {
			lakes[len(lakes)-1] = 1
		}
	}
	for _, file := range parameterFiles(r.Model, &r.Analysis.Parameters, &lakes) {
		if err := file.write(to, b); err != nil {
			return err
		}
	}
	if r.Floods == nil {
		return nil
	}
	return r.Floods.Ground.Write(to, b)
}

func esriCodes(b *flowroute.Basin) []uint8 {
	cols, byOffset := uint32(b.Terrain.Cols), [3][3]uint8{{32, 64, 128}, {16, 0, 1}, {8, 4, 2}}
	return layers.OnGrid(b, layers.NoDirection, func(k int) uint8 {
		cell, receiver := uint32(b.Cells[k]), uint32(b.Cells[b.Receivers[k]])
		return byOffset[1+receiver/cols-cell/cols][1+receiver%cols-cell%cols]
	})
}

func (f parameterFile) write(to layers.Rasters, b *flowroute.Basin) error {
	cells := *f.cells
	given := slices.DeleteFunc(slices.Clone(cells), cellset.IsMissing)
	if len(given) == 0 {
		return nil
	}
	return layers.WriteRaster(to, f.name, output.Raster[float32]{
		Grid: b.Terrain.Grid, Values: layers.OnGrid(b, float32(math.NaN()), func(k int) float32 { return cells[k] }),
		Nodata: -9999, Description: "--" + f.flag + " where it differs from the default",
	}, layers.RampStyle(cmp.Or(float64(slices.Max(given)), 1), ""))
}

// ReadCells rebuilds the basin of a folder, and the parameters that vary between its cells.
func ReadCells(dir string, s *Summary) (b *flowroute.Basin, p timing.Parameters, err error) {
	if b, err = readBasin(dir); err == nil {
		err = s.Model.Check()
	}
	if err != nil {
		return nil, p, fmt.Errorf("the basin cannot be rebuilt from %s (%w); repeat `basintime run`", dir, err)
	}
	var lakes []float32
	for _, file := range parameterFiles(s.Model, &p, &lakes) {
		path := filepath.Join(dir, file.name+".tif")
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if *file.cells, err = timing.Sample(b, path, "", "", new(warn.List)); err != nil {
			return nil, p, err
		}
	}
	for _, mark := range lakes {
		p.Lakes = append(p.Lakes, mark == 1)
	}
	return b, p, nil
}

// ReadModel rebuilds the basin of a folder, and its flow laws with the run's roughness multiplier applied.
func ReadModel(dir string, s *Summary) (*flowroute.Basin, isochrone.Model, error) {
	b, p, err := ReadCells(dir, s)
	if err != nil {
		return nil, isochrone.Model{}, err
	}
	return b, s.Model.OnCells(s.Settings.ChannelArea, p), nil
}

func readBasin(dir string) (*flowroute.Basin, error) {
	source, err := dem.Open([]string{filepath.Join(dir, elevationFile+".tif")}, dem.Options{})
	if err != nil {
		return nil, err
	}
	d, _, err := source.Read(source.Grid().Whole())
	if err != nil {
		return nil, err
	}
	codes, err := d.Sample(filepath.Join(dir, directionFile+".tif"))
	if err != nil {
		return nil, err
	}
	network, err := flowroute.Import(d.Grid, codes, "esri")
	if err != nil {
		return nil, err
	}
	return network.Basin(d, network.LargestOutlet())
}
