package basintime

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/runfolder"
)

// Option changes a setting from its default.
type Option func(*runfolder.Request) error

// Intensity times the basin under steady runoff of so many mm/h.
func Intensity(mmPerHour float64) Option { return Setting("intensity_mm_h", mmPerHour) }

// Depth times the basin under the runoff that delivers so many mm in one time of concentration.
func Depth(mm float64) Option { return Setting("depth_mm", mm) }

// PeakFlow times the basin under the runoff that gives so many m3/s at the outlet.
func PeakFlow(m3PerSecond float64) Option { return Setting("peak_flow_m3s", m3PerSecond) }

// Surface says what the ground is like: forest, rural, arid or urban.
func Surface(name string) Option { return Setting("surface", name) }

// LandCover gives each cell its surface from a raster of classes, whose legend is recognised.
func LandCover(raster string) Option { return Setting("land_cover", raster) }

// ChannelArea is the drainage area at which a channel starts.
func ChannelArea(km2 float64) Option { return Setting("channel_area_km2", km2) }

// CellSize works on coarser cells than the DEM's, which keep the valley floors.
func CellSize(metres float64) Option { return Setting("cell_size_m", metres) }

// Snap is how far an outlet may be moved to its stream.
func Snap(metres float64) Option { return Setting("snap_m", metres) }

// Defaults takes the model of an earlier release, such as "1.1".
func Defaults(release string) Option { return Setting("defaults", release) }

// MaxMemory limits what the terrain may take. A DEM that would need more is read in parts, or refused.
func MaxMemory(bytes int64) Option {
	return func(request *runfolder.Request) error {
		request.MaxMemory = strconv.FormatInt(bytes, 10)
		return nil
	}
}

// DesignStorm names a file of rain by duration and return period. It gives the flood of each period in years, or of
// all in the file, and times the basin for the rarest.
func DesignStorm(designRain string, years ...float64) Option {
	return both(Setting("idf", designRain), Setting("return_period_years", years))
}

// CurveNumber gives a design storm the losses of one SCS curve number.
func CurveNumber(number float64) Option { return Setting("cn", number) }

// SoilGroup gives it TR-55's curve numbers, from a hydrologic soil group such as "C", or from a raster or polygons.
func SoilGroup(letterOrFile string) Option { return Setting("soil_group", letterOrFile) }

// HumidLosses gives it the losses of a humid region, from the baseflow index and the mean annual rain.
func HumidLosses(baseflowIndex, annualRainMm float64) Option {
	return both(Setting("bfi", baseflowIndex), Setting("annual_rain_mm", annualRainMm))
}

// IndexFlood adjusts its losses so that the 2-year peak is so many m3/s.
func IndexFlood(m3PerSecond float64) Option { return Setting("index_flood_m3s", m3PerSecond) }

func both(first, second Option) Option {
	return func(request *runfolder.Request) error { return cmp.Or(first(request), second(request)) }
}

// Setting gives any setting by the name that it has under "settings" in summary.json,
// such as Setting("overland_n", 0.4) or Setting("land_cover", "nlcd.tif"). A nil value is one that is not given.
func Setting(name string, value any) Option {
	return func(request *runfolder.Request) error {
		pair, err := json.Marshal(map[string]any{name: value})
		if err == nil {
			decoder := json.NewDecoder(bytes.NewReader(pair))
			decoder.DisallowUnknownFields()
			err = decoder.Decode(&request.OneBasin)
		}
		if err != nil {
			return fmt.Errorf("the setting %q cannot be %v: %w", name, value, err)
		}
		if text, isText := value.(string); isText {
			gdal.AllowNetworkFor(text)
		}
		return nil
	}
}
