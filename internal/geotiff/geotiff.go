// Package geotiff writes GeoTIFFs that are ready for a GIS, from memory or window by window.
package geotiff

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"strconv"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/parallel"
)

// Value is a type of cell that can be written.
type Value interface {
	uint8 | uint16 | uint32 | float32 | float64
}

// Class is the label and colour of one cell value.
type Class struct {
	Label string
	Color color.NRGBA
}

// Band is a raster to be written.
type Band[T Value] struct {
	Grid              dem.Grid
	Values            []T // NaN is stored as Nodata
	Nodata            T
	Description, Unit string
	Classes           []Class           // by cell value, from 0; optional
	Metadata          map[string]string // how it was made; optional
	Compression       string            // deflate (the default), zstd or none
	Threads           int               // that compress; 0 for one per core
}

const (
	blockSize     = 256
	overviewsFrom = 2048 // cells on the longer side
)

// ErrWrite is the fault of a file that cannot be written, as on a full disk.
var ErrWrite = errors.New("cannot write")

// Write writes a tiled GeoTIFF with statistics, and with overviews if it is large.
func (b Band[T]) Write(path string) error {
	g := b.Grid
	if g.Cells() == 0 || len(b.Values) != g.Cells() {
		return fmt.Errorf("%d values do not fill a grid of %d by %d", len(b.Values), g.Cols, g.Rows)
	}
	options, err := b.creationOptions()
	if err != nil {
		return err
	}
	packsItself := g.Cells() >= ownPackingFrom && (b.Compression == "" || b.Compression == "deflate")
	if packsItself {
		err = b.create(path, append(options, "SPARSE_OK=TRUE"), func(*gdal.Raster) error { return nil })
		if err == nil {
			err = b.appendTiles(path, b.tiles(b.factors()))
		}
	}
	if !packsItself || errors.Is(err, errLayout) {
		err = b.create(path, options, b.writeBlocks)
	}
	if err != nil {
		return fmt.Errorf("%w %s: %w", ErrWrite, path, err)
	}
	return nil
}

func (b Band[T]) create(path string, options []string, fill func(*gdal.Raster) error) error {
	file, err := gdal.Create[T]("GTiff", path, b.frame(), options...)
	if err != nil {
		return err
	}
	if err = b.describe(file, b.sums(b.Values)); err == nil {
		err = fill(file)
	}
	return cmp.Or(err, file.Close())
}

func (b Band[T]) frame() gdal.Frame {
	g := b.Grid
	transform := [6]float64{g.West, g.StepX, 0, g.North, 0, -g.StepY}
	return gdal.Frame{Cols: g.Cols, Rows: g.Rows, CRS: g.CRS, Transform: transform}
}

func (b Band[T]) creationOptions() ([]string, error) {
	options := []string{"TILED=YES", "BIGTIFF=IF_SAFER"}
	switch b.Compression {
	case "none":
		return options, nil
	case "", "deflate":
		options = append(options, "COMPRESS=DEFLATE", "ZLEVEL=1") // higher levels take twice as long to save a tenth
	case "zstd":
		options = append(options, "COMPRESS=ZSTD", "ZSTD_LEVEL=1")
	default:
		return nil, fmt.Errorf("unknown compression %q; use deflate, zstd or none", b.Compression)
	}
	if _, isFloat := any(b.Nodata).(float32); isFloat {
		options = append(options, "PREDICTOR=2")
	}
	return append(options, "NUM_THREADS="+strconv.Itoa(cmp.Or(b.Threads, parallel.Workers()))), nil
}

// describe gives the file its labels, and room for its overviews.
func (b Band[T]) describe(file *gdal.Raster, all sums) error {
	if err := b.label(file, all); err != nil {
		return err
	}
	if factors := b.factors(); len(factors) > 1 {
		return file.AddOverviews(factors[1:], strconv.Itoa(blockSize))
	}
	return nil
}

func (b Band[T]) label(file *gdal.Raster, all sums) error {
	labels := gdal.BandLabels{
		Description: b.Description, Unit: b.Unit, Nodata: float64(b.Nodata),
		Metadata: b.Metadata, BandMetadata: all.statistics(b.Grid.Cells()),
	}
	var names []string
	for _, class := range b.Classes {
		names, labels.Colors = append(names, class.Label), append(labels.Colors, class.Color)
	}
	if err := file.Label(labels); err != nil || len(names) == 0 {
		return err
	}
	return file.NameCategories(names)
}

// factors are 1, and those of the overviews. Starting them at 4 adds a twelfth to the file, not a third.
func (b Band[T]) factors() []int {
	factors := []int{1}
	for factor, side := 4, max(b.Grid.Cols, b.Grid.Rows); side > overviewsFrom && side/factor >= blockSize; factor *= 2 {
		factors = append(factors, factor)
	}
	return factors
}

func (b Band[T]) writeBlocks(file *gdal.Raster) error {
	block := make([]T, blockSize*blockSize)
	for _, t := range b.tiles(b.factors()) {
		b.cutBlock(block, t)
		if err := gdal.WriteBlock(file, t.level, t.col, t.row, block); err != nil {
			return err
		}
	}
	return nil
}

// cutBlock copies a tile's cells, padding with Nodata.
func (b Band[T]) cutBlock(block []T, t tile) {
	col, row, factor := t.col*blockSize*t.factor, t.row*blockSize*t.factor, t.factor
	for y := range blockSize {
		line, filled := block[y*blockSize:][:blockSize], 0
		if sourceRow := row + y*factor; sourceRow < b.Grid.Rows {
			source := b.Values[sourceRow*b.Grid.Cols+col : (sourceRow+1)*b.Grid.Cols]
			if factor == 1 {
				filled = copy(line, source)
			}
			for ; filled < blockSize && filled*factor < len(source); filled++ {
				line[filled] = source[filled*factor]
			}
		}
		for x := filled; x < blockSize; x++ {
			line[x] = b.Nodata
		}
	}
	b.storeNaN(block)
}

// storeNaN puts Nodata in place of NaN.
func (b Band[T]) storeNaN(block []T) {
	_, isFloat := any(b.Nodata).(float32)
	for i := 0; isFloat && i < len(block); i++ {
		if value := block[i]; value != value { //nolint:gocritic // NaN, without widening every cell
			block[i] = b.Nodata
		}
	}
}
