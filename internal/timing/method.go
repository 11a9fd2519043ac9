package timing

import (
	"cmp"
	"fmt"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/table"
)

// Method is the settings made ready for the basins of one DEM, with the tables and layers that they name.
type Method struct {
	// Brief leaves out the comparisons that only a run's page and summary show.
	Brief bool
	// KeepsTravel lets an analysis be timed again, for 8 more bytes a cell.
	KeepsTravel bool

	given, used Settings
	model       Model
	channelArea float64          // km2
	legend      *landcover.Table // nil to recognise it
	survey      Survey
	lakes       []features.Feature
	rasters     map[string]*Raster // those that are read already
}

// For is the method for a basin that has its own runoff or surface. What is not given stays as it is.
func (m *Method) For(runoff Runoff, surface string) (*Method, error) {
	if !runoff.IsGiven() && surface == "" {
		return m, nil
	}
	own := *m
	if runoff.IsGiven() {
		own.given.Runoff = runoff
	}
	own.given.Surface = cmp.Or(surface, m.given.Surface)
	return &own, own.resolve()
}

func (m *Method) resolve() (err error) {
	facts := Facts{SurveyGivesN: m.survey.GivesN(), TableGivesN: m.legend != nil && m.legend.GivesOwnN()}
	m.model, m.used, err = Resolve(m.given, facts, m.given.Defaults.Release().Model)
	return err
}

// Model is the method's numbers.
func (m *Method) Model() Model { return m.model }

// NewMethod reads the files that the settings name, so that their faults show before the long work starts.
// Channels start at channelArea km2.
func NewMethod(settings Settings, grid dem.Grid, channelArea float64, tables table.Options) (*Method, error) {
	settings.Laws = settings.Upgraded()
	m := &Method{given: settings, channelArea: channelArea}
	corner := grid.Crop(dem.Window{Cols: 1, Rows: 1})
	for flag, name := range settings.Rasters() {
		if public.IsLandCover(name) {
			settings.LandCoverTable = cmp.Or(settings.LandCoverTable, "worldcover")
		} else if _, err := corner.Sample(name); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	if settings.LandCoverTable != "" {
		legend, err := landcover.Load(settings.LandCoverTable, tables)
		if err != nil {
			return nil, err
		}
		m.legend = &legend
	}
	var err error
	if settings.hasLakeFile() {
		m.lakes, err = readLakes(settings.Lakes, grid)
	}
	if err != nil || settings.Channels == "" {
		return m, cmp.Or(err, m.resolve())
	}
	const leastReach, reachInCells = 50, 2.5
	usualReach := max(leastReach, reachInCells*grids.CellSide(grid))
	m.given.ChannelsReach = new(option.Or(settings.ChannelsReach, usualReach))
	m.survey, err = ReadSurvey(settings.Channels, grid, tables)
	return m, cmp.Or(err, m.resolve())
}
