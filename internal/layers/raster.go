package layers

import (
	"encoding/json"
	"strings"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/geotiff"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/output"
)

// Rasters writes GeoTIFFs that share a compression and the settings in their metadata.
type Rasters struct {
	Folder      *results.Folder
	Compression string
	Threads     int // that compress; 0 for one per core
	Settings    any
}

// metadata tells how a raster was made.
func (to Rasters) metadata() map[string]string {
	items := map[string]string{"TIFFTAG_SOFTWARE": "basintime " + results.Version}
	for _, field := range results.FieldsOf(to.Settings) {
		text, isText := field.Value.(string)
		if !isText {
			encoded, _ := json.Marshal(field.Value)
			text = string(encoded)
		}
		if text != "" && text != "null" {
			items["BASINTIME_"+strings.ToUpper(field.Name)] = text
		}
	}
	return items
}

// WriteRaster writes name.tif and the name.qml that QGIS picks up with it.
func WriteRaster[T output.Value](to Rasters, name string, raster output.Raster[T], style Style) error {
	raster.Compression, raster.Threads, raster.Metadata = to.Compression, to.Threads, to.metadata()
	if err := raster.WriteGeoTIFF(to.Folder.Path(name + ".tif")); err != nil {
		return err
	}
	return to.Folder.WriteText(name+".qml", style.QML())
}

// Styled is all of a raster but its values, which may come at once or window by window.
type Styled[T geotiff.Value] struct {
	Name string
	geotiff.Band[T]
	Style Style
}

// Begin writes the raster's style, and gives the band for name.tif.
func (s Styled[T]) Begin(to Rasters) (geotiff.Band[T], error) {
	s.Compression, s.Threads, s.Metadata = to.Compression, to.Threads, to.metadata()
	return s.Band, to.Folder.WriteText(s.Name+".qml", s.Style.QML())
}

// Write writes name.tif and name.qml.
func (s Styled[T]) Write(to Rasters, values []T) error {
	band, err := s.Begin(to)
	band.Values = values
	if err != nil {
		return err
	}
	return band.Write(to.Folder.Path(s.Name + ".tif"))
}

// Elevation is a raster of heights, styled as a hillshade.
func Elevation(name, description string, g dem.Grid) Styled[float32] {
	band := geotiff.Band[float32]{Grid: g, Nodata: -9999, Description: description, Unit: "m"}
	return Styled[float32]{name, band, Hillshade(g.StepY / grids.MiddleCell(g).Height)}
}

// WriteElevation writes such a raster.
func WriteElevation(to Rasters, name, description string, d *dem.DEM) error {
	return Elevation(name, description, d.Grid).Write(to, d.Heights)
}

// WriteProject writes a QGIS project that opens on the grid's extent, with the first layer on top.
func WriteProject(folder *results.Folder, name, title string, grid dem.Grid, entries []Layer) error {
	var crs gdal.CRS
	if grid.CRS != "" {
		var err error
		if crs, err = gdal.DescribeCRS(grid.CRS); err != nil {
			return err
		}
	}
	system := CRS{WKT: crs.WKT, Code: crs.Code, Name: crs.Name}
	return folder.WriteText(name, Project(title, system, grid.Bound(), entries))
}
