package gdal

import (
	"errors"
	"unsafe"
)

// Value is a type of cell that can be read or written.
type Value interface {
	uint8 | uint16 | uint32 | float32 | float64
}

// Frame places a grid of cells: Transform is GDAL's affine geotransform, CRS is WKT or empty.
type Frame struct {
	Cols, Rows int
	Transform  [6]float64
	CRS        string
}

// Window is a rectangle of cells.
type Window struct{ Col, Row, Cols, Rows int }

// Header describes a raster and its first band.
type Header struct {
	Frame
	Driver        string
	DataType      string // such as Int16
	Georeferenced bool
	Paletted      bool
	Picture       bool // colour bands rather than measurements
	BlockRows     int
	Nodata        float64
	HasNodata     bool
	HasMask       bool // a mask or alpha band marks missing cells
	Scale, Offset float64
	Unit          string
}

// Raster is an open raster dataset.
type Raster struct {
	dataset handle
	reach   reach
	block   []float32 // room to read one
	index   int32     // of the band that is read and written, from 0

}

// OpenRaster opens a raster for reading.
func OpenRaster(name string) (*Raster, error) {
	dataset, err := open(name, openRaster)
	if err != nil {
		return nil, err
	}
	r := &Raster{dataset: dataset, reach: reachOf(name)}
	if c.GDALGetRasterCount(dataset) == 0 {
		defer r.Release()
		if first := c.GDALGetMetadataItem(dataset, "SUBDATASET_1_NAME", "SUBDATASETS"); first != "" {
			return nil, errors.New("it holds several rasters; name one, such as " + first)
		}
		return nil, errors.New("it has no raster band")
	}
	return r, nil
}

// ListArchive names the files below a virtual folder such as /vsizip/tiles.zip.
func ListArchive(folder string) []string {
	if CheckNames(folder) != nil {
		return nil
	}
	return ask(reachOf(folder), func() []string { return takeList(c.VSIReadDirRecursive(folder)) })
}

// Close writes out what is pending and closes the dataset.
func (r *Raster) Close() error { return closeDataset(r.dataset) }

// Release closes a dataset that has nothing to write.
func (r *Raster) Release() { _ = r.Close() }

func (r *Raster) band() handle { return c.GDALGetRasterBand(r.dataset, r.index+1) }

// UseBand turns all that concerns the first band to another, counted from 0.
func (r *Raster) UseBand(index int) { r.index = int32(index) }

// Header reads the description, all but the CRS, which is slow to look up.
func (r *Raster) Header() Header { return ask(r.reach, r.header) }

func (r *Raster) header() Header {
	band := r.band()
	var hasNodata, blockCols, blockRows int32
	c.GDALGetBlockSize(band, &blockCols, &blockRows)
	looksLikeColor := c.GDALGetRasterColorInterpretation(band) == redBand || c.GDALGetRasterDataType(band) == typeByte
	header := Header{
		Frame:     Frame{Cols: int(c.GDALGetRasterXSize(r.dataset)), Rows: int(c.GDALGetRasterYSize(r.dataset))},
		Driver:    c.GDALGetDriverShortName(c.GDALGetDatasetDriver(r.dataset)),
		DataType:  c.GDALGetDataTypeName(c.GDALGetRasterDataType(band)),
		Paletted:  c.GDALGetRasterColorTable(band) != 0,
		BlockRows: int(blockRows),
		Nodata:    c.GDALGetRasterNoDataValue(band, &hasNodata),
		HasMask:   c.GDALGetMaskFlags(band)&(maskAllValid|maskNodata) == 0 || r.alphaBand() != 0,
		Scale:     c.GDALGetRasterScale(band, nil),
		Offset:    c.GDALGetRasterOffset(band, nil),
		Unit:      c.GDALGetRasterUnitType(band),
		Picture:   c.GDALGetRasterCount(r.dataset) >= 3 && looksLikeColor,
	}
	header.HasNodata = hasNodata != 0
	header.Georeferenced = c.GDALGetGeoTransform(r.dataset, &header.Transform) == success
	return header
}

// CRS is the raster's coordinate system as WKT, or empty.
func (r *Raster) CRS() string {
	return ask(r.reach, func() string { return exportWKT(c.GDALGetSpatialRef(r.dataset)) })
}

// Files lists what the dataset is read from, such as the sources of a VRT.
func (r *Raster) Files() []string {
	return ask(r.reach, func() []string { return takeList(c.GDALGetFileList(r.dataset)) })
}

// alphaBand finds an alpha band of any type; GDAL's own mask knows only Byte and UInt16 ones.
func (r *Raster) alphaBand() handle {
	if c.GDALGetRasterCount(r.dataset) == 2 {
		if last := c.GDALGetRasterBand(r.dataset, 2); c.GDALGetRasterColorInterpretation(last) == alphaBand {
			return last
		}
	}
	return 0
}

// Read fills values, whose rows are stride cells apart, from a window of the first band.
func (r *Raster) Read(w Window, values []float32, stride int) error {
	switch r.plainBlockType() {
	case "Float32":
		return readBlocks[float32](r, w, values, stride)
	case "Int16":
		return readBlocks[int16](r, w, values, stride)
	}
	return ReadAs(r, w, values, stride)
}

// ReadAs is Read for any type of value. One that the type cannot hold becomes the nearest that it can.
func ReadAs[T Value](r *Raster, w Window, values []T, stride int) error {
	err := transfer(r.reach, r.band(), reading, w, values, stride)
	c.GDALFlushRasterCache(r.band()) // the next blocks then reuse memory that is still in the CPU's cache
	return err
}

// ReadMask fills valid with 0 where the mask or alpha band hides a cell.
func (r *Raster) ReadMask(w Window, valid []uint8) error {
	mask := r.alphaBand()
	if mask == 0 {
		mask = ask(r.reach, func() handle { return c.GDALGetMaskBand(r.band()) })
	}
	return transfer(r.reach, mask, reading, w, valid, w.Cols)
}

func transfer[T Value](r reach, band handle, way int32, w Window, values []T, stride int) error {
	_ = values[(w.Rows-1)*stride+w.Cols-1] // C does not check bounds
	size := int64(unsafe.Sizeof(values[0]))
	return r.call(func() bool {
		cols, rows := int32(w.Cols), int32(w.Rows)
		code := c.GDALRasterIOEx(band, way, int32(w.Col), int32(w.Row), cols, rows, unsafe.Pointer(&values[0]),
			cols, rows, dataType[T](), size, size*int64(stride), 0)
		return code == success && noFailure()
	})
}

func dataType[T Value]() int32 {
	switch any(T(0)).(type) {
	case uint8:
		return typeByte
	case uint16:
		return typeUInt16
	case uint32:
		return typeUInt32
	case float64:
		return typeFloat64
	}
	return typeFloat32
}
