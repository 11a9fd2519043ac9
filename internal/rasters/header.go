package rasters

import (
	"fmt"
	"strings"
	"sync"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/parallel"
)

// Raster is what is known of a raster without reading its cells. Its CRS is as the file gives it.
type Raster struct {
	gdal.Header
	Name  string   // that GDAL opens
	Files []string // that it is read from
}

var announced sync.Map // of Raster, by name

// Announce gives the header of a raster that must not be opened before its cells are wanted.
func Announce(name string, header gdal.Header) {
	announced.Store(name, Raster{header, name, []string{name}})
}

// Describe reads the headers of rasters. Those of many files are kept in an index, for as long as they are unchanged.
func Describe(names []string) ([]Raster, error) {
	index := openIndex(names)
	described, problems := make([]Raster, len(names)), make([]error, len(names))
	parallel.Each(len(names), func(i int) {
		if known, found := announced.Load(names[i]); found {
			described[i] = known.(Raster)
		} else if known, found := index.find(names[i]); found {
			described[i] = known
		} else {
			described[i], problems[i] = describe(names[i])
		}
	})
	for i, err := range problems {
		if err != nil {
			return nil, fmt.Errorf("%s: cannot be read as a raster: %w", strings.TrimPrefix(names[i], "./"), err)
		}
	}
	index.update(names, described)
	return described, nil
}

func describe(name string) (Raster, error) {
	raster, err := gdal.OpenRaster(name)
	if err != nil {
		if name, err = heightVariable(name, err); err == nil {
			raster, err = gdal.OpenRaster(name)
		}
	}
	if err != nil {
		return Raster{}, err
	}
	defer raster.Release()
	r := Raster{raster.Header(), name, raster.Files()}
	if r.CRS = raster.CRS(); r.CRS == "" && hasLonLatAxes(raster) {
		r.CRS = gdal.WGS84
	}
	return r, nil
}

// hasLonLatAxes tells a file that follows the CF conventions, which need no CRS for longitude and latitude.
func hasLonLatAxes(raster *gdal.Raster) bool {
	var east, north bool
	for name, value := range raster.FileMetadata() {
		if unit := strings.ToLower(value); strings.HasSuffix(name, "#units") && strings.HasPrefix(unit, "degree") {
			east = east || strings.HasSuffix(unit, "east") || strings.HasSuffix(unit, "_e")
			north = north || strings.HasSuffix(unit, "north") || strings.HasSuffix(unit, "_n")
		}
	}
	return east && north
}

// Tiles describes the files of one raster that the user named, and so tells whether it can be read.
func Tiles(name string) ([]Raster, error) {
	gdal.AllowNetworkFor(name)
	files, err := Expand([]string{name})
	if err != nil {
		return nil, err
	}
	return Describe(files)
}
