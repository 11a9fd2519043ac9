package dem

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
)

// tile is one raster file and its place in the mosaic.
type tile struct {
	name    string
	header  gdal.Header
	crs     gdal.CRS
	grid    Grid    // north-up, without Sizes
	southUp bool    // the file's first row is the southern one
	metres  float64 // per unit of height
	assumed bool    // nothing states the unit of height
	place   Window  // in the mosaic
	aligned bool    // its cells are the mosaic's, so it needs no resampling
	files   []string
}

// tileMaker turns headers into tiles. Tiles mostly share one CRS, so it keeps those already described.
type tileMaker struct {
	Options
	known map[string]gdal.CRS
}

func (m tileMaker) make(r rasters.Raster) (*tile, error) {
	t := &tile{name: r.Name, header: r.Header, files: r.Files}
	if m.Nodata != nil {
		t.header.Nodata, t.header.HasNodata = *m.Nodata, true
	}
	err := t.layOut()
	if err == nil {
		err = m.setCRS(t)
	}
	if err == nil {
		err = t.setHeightUnit(m.ZUnit)
	}
	if err != nil {
		return nil, fileError(r.Name, err)
	}
	return t, nil
}

func (t *tile) layOut() error {
	h := t.header
	west, stepX, skewX := h.Transform[0], h.Transform[1], h.Transform[2]
	north, skewY, stepY := h.Transform[3], h.Transform[4], h.Transform[5]
	const mostSkew = 0.01 // cells, over the whole grid
	isRotated := math.Abs(skewX)*float64(h.Rows) > mostSkew*math.Abs(stepX) ||
		math.Abs(skewY)*float64(h.Cols) > mostSkew*math.Abs(stepY)
	switch size := stepX * stepY; {
	case h.Picture:
		return errors.New("this is a colour picture, not heights; use the single-band DEM it was drawn from")
	case !h.Georeferenced:
		return errors.New("it has no georeferencing, so the cell size is unknown; " +
			"add a world file or use gdal_translate -a_ullr")
	case isRotated || stepX < 0:
		return errors.New("the grid is rotated or mirrored; make it north-up with: gdalwarp -r bilinear IN OUT.tif")
	case size == 0 || math.IsNaN(size+west+north) || math.IsInf(size, 0):
		return errors.New("its cell size is zero or not a number; set it with gdal_translate -a_ullr")
	}
	t.grid = Grid{Cols: h.Cols, Rows: h.Rows, West: west, North: north, StepX: stepX, StepY: math.Abs(stepY)}
	if t.southUp = stepY > 0; t.southUp {
		t.grid.North += float64(h.Rows) * t.grid.StepY
	}
	return nil
}

func (m tileMaker) setCRS(t *tile) error {
	extent := t.grid.Bound()
	fitsGlobe := extent.Left() >= -181 && extent.Right() <= 361 && extent.Bottom() >= -91 && extent.Top() <= 91
	definition := cmp.Or(m.CRS, t.header.CRS)
	if definition == "" {
		t.crs = (gdal.CRS{Unit: 1})
		if fitsGlobe && t.grid.StepX < 0.5 {
			return fmt.Errorf("it has no CRS, and cells of %.4g look like degrees; "+
				"say so with --crs EPSG:4326, or give its true CRS", t.grid.StepX)
		}
		return nil
	}
	crs, found := m.known[definition]
	if !found {
		var err error
		if crs, err = gdal.DescribeCRS(definition); err != nil {
			return err
		}
		m.known[definition] = crs
	}
	t.crs, t.grid.CRS = crs, crs.WKT
	// A scanned plot or flume has cells as small, but is measured from its own corner.
	isPlot := extent.Pad(1).Contains(orb.Point{})
	if !crs.Geographic && fitsGlobe && t.grid.StepX < 0.05 && !isPlot && (crs.Projected || m.CRS == "") {
		return fmt.Errorf("its CRS, %s, is a map's, but cells of %.4g at x %.6g, y %.6g look like degrees of longitude "+
			"and latitude; give --crs EPSG:4326 if they are", crs.Name, t.grid.StepX, extent.Left(), extent.Top())
	}
	return nil
}

// cellArea is roughly that on the ground, in m2.
func (t *tile) cellArea() float64 {
	width, height := t.grid.StepX*t.crs.Unit, t.grid.StepY*t.crs.Unit
	if t.crs.Geographic {
		east, north := metresPerRadian(t.crs, t.grid.Bound().Center().Lat()*t.crs.Unit)
		return math.Abs(width * east * height * north)
	}
	return width * height
}

func (g Grid) frame() gdal.Frame {
	transform := [6]float64{g.West, g.StepX, 0, g.North, 0, -g.StepY}
	return gdal.Frame{Cols: g.Cols, Rows: g.Rows, CRS: g.CRS, Transform: transform}
}
