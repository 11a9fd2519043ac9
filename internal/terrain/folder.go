// This file opens the results of `route` as a site, whose flow is read and not found again.

package terrain

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/warn"
)

// The files of a routed folder. The rasters' names lack their extension.
const (
	RouteFile          = "route.json"
	DirectionRaster    = "flow_direction"
	AccumulationRaster = "accumulation"
	MadeUpRaster       = "made_up_heights"
	ElevationRaster    = "elevation"
)

// Heights tell where a routed folder's heights are.
type Heights struct {
	// Stored is true if they are in the folder. Otherwise they are the DEM's, which no repair has changed.
	Stored bool `json:"stored"`
	// DEM has each of its names as a full path, and from the folder, so that the two can be moved together.
	DEM             [][2]string   `json:"dem"`
	Stamp           rasters.Stamp `json:"stamp"`
	LacksPartOfMask bool          `json:"lacks_part_of_mask"`
}

// HeightsFor describes the site's heights for a routed folder. The terrain is nil if it was routed in tiles.
func (s *Site) HeightsFor(dir string, repairs Repairs, routed *Terrain) *Heights {
	h := &Heights{Stamp: rasters.StampOf(s.Files()), LacksPartOfMask: routed != nil && routed.lacksPartOfMask}
	h.Stored = s.isCoarsened() || s.mask != nil || repairs.ChangedHeights()
	folder, _ := filepath.Abs(dir)
	for _, name := range s.Settings.DEM {
		names := [2]string{name, name}
		if matches, _ := filepath.Glob(name); len(matches) > 0 || exists(name) { // and so no URL
			names[0], _ = filepath.Abs(name)
			names[1], _ = filepath.Rel(folder, names[0])
		}
		h.DEM = append(h.DEM, names)
	}
	return h
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// routedFolder is what route.json says.
type routedFolder struct {
	Largest  struct{ X, Y float64 } `json:"largest_basin"`
	DEM      Info                   `json:"dem"`
	Heights  *Heights               `json:"heights"`
	Repairs  *Repairs               `json:"repairs"` // nil as release 1.2 wrote it
	Settings Settings               `json:"settings"`
	Warnings warn.List              `json:"warnings"`

	dir string
}

func isRoutedFolder(name string) bool {
	return exists(filepath.Join(name, RouteFile)) || tiled.Interrupted(name)
}

// IsRouted tells that the site is a routed folder.
func (s *Site) IsRouted() bool { return s.folder != nil }

// InputFiles are all that the heights and the flow are made from.
func (s *Site) InputFiles() []string {
	if s.folder == nil {
		return append(s.Files(), s.Settings.Files()...)
	}
	return append(s.Files(), s.folder.raster(DirectionRaster))
}

func (f *routedFolder) raster(name string) string { return filepath.Join(f.dir, name+".tif") }

func openRouted(given Settings) (*Site, error) {
	if len(given.DEM) > 1 {
		return nil, results.Usage("a routed folder cannot be joined with other DEMs; name it alone")
	}
	f := &routedFolder{dir: given.DEM[0]}
	text, err := os.ReadFile(filepath.Join(f.dir, RouteFile))
	if err != nil && tiled.Interrupted(f.dir) {
		if busy := results.CheckIdle(f.dir); busy != nil {
			return nil, busy
		}
		return nil, fmt.Errorf("%s holds a job that is not finished; "+
			"repeat its command, as in `basintime route --resume`", f.dir)
	}
	if err == nil {
		err = json.Unmarshal(text, f)
	}
	if err == nil && f.Heights == nil {
		err = errors.New("it was routed without a DEM, or by a release before 1.2")
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be used as a routed folder: %w; route the DEM again", f.dir, err)
	}
	s := &Site{folder: f, info: f.DEM, MemoryLimit: given.MemoryLimit()}
	if s.Settings, err = f.adopt(given); err != nil {
		return nil, err
	}
	var changes warn.List
	if s.Source, err = f.openHeights(&changes); err != nil {
		return nil, err
	}
	s.Grid, s.Extent = s.Source.Grid(), s.Source.Grid().Whole()
	s.Warnings = append(f.separateRepairs(s.Grid), changes...)
	return s, f.checkRasters(s.Grid)
}

// adopt takes the settings that shaped the flow from the folder, and refuses others for them.
func (f *routedFolder) adopt(given Settings) (Settings, error) {
	refuse := func(setting string) error {
		return results.Usage("%s is routed already, so its setting %s cannot be changed; "+
			"give that to `basintime route`, or name the DEM in place of the folder", f.dir, setting)
	}
	wanted, fixed := reflect.ValueOf(given.FlowSettings), reflect.ValueOf(f.Settings.FlowSettings)
	usual := reflect.ValueOf(DefaultSettings().FlowSettings)
	for i := range wanted.NumField() {
		value, inFolder := wanted.Field(i).Interface(), fixed.Field(i).Interface()
		isUnsaid := reflect.DeepEqual(value, usual.Field(i).Interface())
		isSame := reflect.DeepEqual(value, inFolder) || (value == any("auto") && inFolder == any(""))
		if !isUnsaid && !isSame {
			name, _, _ := strings.Cut(wanted.Type().Field(i).Tag.Get("json"), ",")
			return given, refuse(name)
		}
	}
	// Coarse cells have the height of the valley floor only under the channels.
	if f.Settings.CellSize > 0 && given.ChannelArea != f.Settings.ChannelArea {
		if given.ChannelArea != DefaultSettings().ChannelArea {
			return given, refuse("channel_area_km2")
		}
		given.ChannelArea = f.Settings.ChannelArea
	}
	given.FlowSettings = f.Settings.FlowSettings
	return given, nil
}

func (f *routedFolder) openHeights(warnings *warn.List) (*dem.Source, error) {
	if f.Heights.Stored {
		return dem.Open([]string{f.raster(ElevationRaster)}, dem.Options{ZUnit: "m"})
	}
	var names []string
	for _, name := range f.Heights.DEM {
		beside := filepath.Join(f.dir, name[1])
		if matches, _ := filepath.Glob(beside); name[1] != "" && (len(matches) > 0 || exists(beside)) {
			name[0] = beside
		}
		names = append(names, name[0])
	}
	if err := gdal.CheckNames(names...); err != nil {
		return nil, fmt.Errorf("%s: %w", f.dir, err)
	}
	const advice = "route it again; with `basintime route --write elevation` the folder holds its own heights"
	source, err := dem.Open(names, dem.Options{CRS: f.Settings.CRS, ZUnit: f.Settings.ZUnit, Nodata: f.Settings.Nodata})
	if err != nil {
		return nil, fmt.Errorf("%s needs the DEM that it was routed from: %w; put it back, or %s", f.dir, err, advice)
	}
	switch stamp := rasters.StampOf(source.Files()); {
	case stamp.Sizes != f.Heights.Stamp.Sizes:
		return nil, fmt.Errorf("the DEM %s has changed since %s was routed from it; %s", names[0], f.dir, advice)
	case stamp.Times != f.Heights.Stamp.Times:
		warnings.Add("dem_changed", "the DEM %s has been copied or changed since %s was routed from it; "+
			"if its heights were changed, route it again", names[0], f.dir)
	}
	return source, nil
}

func (f *routedFolder) checkRasters(grid dem.Grid) error {
	described, err := rasters.Describe([]string{f.raster(DirectionRaster), f.raster(AccumulationRaster)})
	for _, raster := range described {
		if err == nil && (raster.Cols != grid.Cols || raster.Rows != grid.Rows) {
			err = fmt.Errorf("%s is not on the grid of the heights", raster.Name)
		}
	}
	if err != nil {
		return f.damaged(err)
	}
	return nil
}

func (f *routedFolder) damaged(cause error) error {
	return fmt.Errorf("the routed folder %s is not as `basintime route` left it (%w); route the DEM again", f.dir, cause)
}
