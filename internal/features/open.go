package features

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/gdal"
)

// FilePart is the file in a name such as rivers.gpkg|layername=main.
func FilePart(name string) string {
	file, _, _ := strings.Cut(name, "|layername=")
	return file
}

// Read reads a table with coordinates, or a vector file, in which FILE|layername=NAME picks a layer.
// A vector file may also be a folder of shapefiles, or be zipped with or without its folder.
func Read(name string, options Options) (*Set, error) {
	if strings.Contains(name, "|subset=") {
		return nil, fmt.Errorf("%s: a filter of QGIS cannot be applied here; export the filtered features to a file", name)
	}
	if IsTable(name) {
		return readTable(name, options)
	}
	file, asked, _ := strings.Cut(name, "|layername=")
	layers, err := readLayers(file)
	if err != nil {
		return nil, err
	}
	for _, layer := range layers {
		if layer.Name == cmp.Or(asked, options.Layer) {
			return fromLayer(name, layer, options), nil
		}
	}
	likely := likelyLayers(layers, options.Shape)
	if asked == "" && len(likely) == 1 {
		return fromLayer(name, likely[0], options), nil
	}
	return nil, errChooseLayer(name, namesOf(layers))
}

func errChooseLayer(name string, layers []string) error {
	return fmt.Errorf("%s: choose a layer as '%s|layername=NAME'; it has: %s",
		name, FilePart(name), strings.Join(layers, ", "))
}

var tableExtensions = []string{".csv", ".tsv", ".tab", ".txt", ".dat", ".rdb", ".xlsx", ".xls", ".gz", ""}

// IsTable tells a table of coordinates from a vector file.
func IsTable(name string) bool {
	extension := filepath.Ext(name)
	_, noMap := os.Stat(strings.TrimSuffix(name, extension) + ".map")
	isMapInfo := noMap == nil && strings.EqualFold(extension, ".tab")
	info, err := os.Stat(FilePart(name))
	isFolder := err == nil && info.IsDir()
	return slices.Contains(tableExtensions, strings.ToLower(extension)) && !gdal.IsURL(name) && !isMapInfo && !isFolder
}

func readLayers(file string) ([]gdal.Layer, error) {
	datasets := []string{file}
	if !gdal.IsURL(file) && !strings.HasPrefix(file, "/vsi") {
		if _, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s: no such file; check the path", file)
		}
		if strings.EqualFold(filepath.Ext(file), ".zip") {
			datasets = datasetsIn("/vsizip/" + file)
		}
	}
	var layers []gdal.Layer
	for _, dataset := range datasets {
		found, err := gdal.ReadLayers(dataset)
		if err != nil {
			return nil, fmt.Errorf("%s: cannot be read as a vector file: %w", file, err)
		}
		layers = append(layers, found...)
	}
	return layers, nil
}

var vectorExtensions = []string{".shp", ".gpkg", ".geojson", ".gpx", ".kml", ".gml", ".fgb", ".gdb", ".tab", ".mif"}

// datasetsIn finds the vector files at any depth of an archive. If there is none, GDAL may know the archive itself.
func datasetsIn(archive string) (datasets []string) {
	for _, member := range slices.Sorted(slices.Values(gdal.ListArchive(archive))) {
		member = strings.TrimSuffix(member, "/")
		isHidden := strings.HasPrefix(filepath.Base(member), ".") || strings.HasPrefix(member, "__MACOSX")
		if !isHidden && slices.Contains(vectorExtensions, strings.ToLower(filepath.Ext(member))) {
			datasets = append(datasets, archive+"/"+member)
		}
	}
	if datasets == nil {
		return []string{archive}
	}
	return datasets
}

// likelyLayers drops the layers that hold nothing of the wanted shape, and the vertices of a GPX file's tracks.
func likelyLayers(layers []gdal.Layer, wanted Shape) []gdal.Layer {
	if len(layers) == 1 {
		return layers
	}
	isWanted := func(f gdal.Feature) bool {
		return f.Geometry != nil && (wanted == AnyShape || shapeOf(f.Geometry) == wanted)
	}
	return slices.DeleteFunc(slices.Clone(layers), func(layer gdal.Layer) bool {
		areVertices := layer.Name == "route_points" || layer.Name == "track_points"
		return areVertices || !slices.ContainsFunc(layer.Features, isWanted)
	})
}
