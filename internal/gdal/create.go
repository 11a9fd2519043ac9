package gdal

import (
	"image/color"
	"maps"
	"slices"
	"strings"
	"unsafe"
)

// Create makes a one-band raster with the named driver.
func Create[T Value](driverName, name string, frame Frame, options ...string) (*Raster, error) {
	return CreateBands[T](driverName, name, frame, 1, options...)
}

// CreateBands is Create for any number of bands.
func CreateBands[T Value](driverName, name string, frame Frame, bands int, options ...string) (*Raster, error) {
	r := &Raster{}
	err := call(func() bool {
		cols, rows := int32(frame.Cols), int32(frame.Rows)
		r.dataset = create(driverName, name, cols, rows, int32(bands), dataType[T](), options)
		if r.dataset == 0 {
			return false
		}
		transform := frame.Transform
		placed := c.GDALSetGeoTransform(r.dataset, &transform) == success &&
			(frame.CRS == "" || c.GDALSetProjection(r.dataset, frame.CRS) == success)
		if !placed {
			c.GDALClose(r.dataset)
		}
		return placed
	})
	return r, err
}

// CanWriteZstd tells whether this build of GDAL has that compression.
func CanWriteZstd() bool {
	return start() == nil && strings.Contains(c.GDALGetDriverCreationOptionList(driver("GTiff")), "ZSTD")
}

// Write stores values in a window of the first band.
func Write[T Value](r *Raster, w Window, values []T) error {
	return transfer(local, r.band(), writing, w, values, w.Cols)
}

// WriteBlock stores one whole block past GDAL's cache. Level 0 is the band itself, 1 its first overview.
func WriteBlock[T Value](r *Raster, level, blockCol, blockRow int, block []T) error {
	band := r.band()
	if level > 0 {
		band = c.GDALGetOverview(band, int32(level-1))
	}
	return call(func() bool {
		return c.GDALWriteBlock(band, int32(blockCol), int32(blockRow), unsafe.Pointer(&block[0])) == success
	})
}

// AddOverviews makes room for overviews with square blocks, for WriteBlock to fill.
func (r *Raster) AddOverviews(factors []int, blockSize string) error {
	levels := make([]int32, len(factors))
	for i, factor := range factors {
		levels[i] = int32(factor)
	}
	return call(func() bool {
		defer setThreadOption("GDAL_TIFF_OVR_BLOCKSIZE", blockSize)()
		return c.GDALBuildOverviews(r.dataset, "NONE", int32(len(levels)), levels, 0, 0, 0, 0) == success
	})
}

// BandLabels is what tells a reader what the numbers in a band mean.
type BandLabels struct {
	Description, Unit string
	Nodata            float64
	Colors            []color.NRGBA     // by cell value
	Metadata          map[string]string // of the dataset
	BandMetadata      map[string]string
}

// Label describes the first band.
func (r *Raster) Label(labels BandLabels) error {
	band := r.band()
	setAll := func(object handle, items map[string]string) {
		for _, key := range slices.Sorted(maps.Keys(items)) {
			c.GDALSetMetadataItem(object, key, items[key], nil)
		}
	}
	return call(func() bool {
		c.GDALSetDescription(band, labels.Description)
		c.GDALSetRasterUnitType(band, labels.Unit)
		c.GDALSetRasterNoDataValue(band, labels.Nodata)
		setAll(r.dataset, labels.Metadata)
		setAll(band, labels.BandMetadata)
		if len(labels.Colors) > 0 {
			table := c.GDALCreateColorTable(paletteRGB)
			defer c.GDALDestroyColorTable(table)
			for i, shade := range labels.Colors {
				entry := [4]int16{int16(shade.R), int16(shade.G), int16(shade.B), int16(shade.A)}
				c.GDALSetColorEntry(table, int32(i), &entry)
			}
			c.GDALSetRasterColorTable(band, table)
		}
		return noFailure()
	})
}

// NameCategories gives a name to each cell value from 0. A GeoTIFF keeps them in its .aux.xml.
func (r *Raster) NameCategories(names []string) error {
	return call(func() bool { return c.GDALSetRasterCategoryNames(r.band(), cList(names...)) == success })
}
