package flood

import (
	"cmp"
	"fmt"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/warn"
)

// Settings are all that a flood needs besides its basin.
type Settings struct {
	StormSettings
	LossSettings
	GaugeSettings
	Reservoirs string `json:"reservoirs"`
}

// Files names the inputs that the settings may read.
func (s Settings) Files() []string {
	return []string{s.IDF, s.Pattern, s.CN.Raster, s.SoilGroup, s.CNTable, s.AnnualPeaks, s.Reservoirs}
}

// Design is the settings made ready for any basin, with the files that they name. Goroutines may share it.
type Design struct {
	Settings Settings // with their defaults filled in
	Rules    release.Floods
	Storms   *Storms   // nil for a record of rain
	Kind     *LossKind // nil if no losses were given
	Gauge    *Gauge    // nil unless the losses are adjusted to one

	given      LossSettings
	soil       *soil
	raster     *timing.Raster // of curve numbers or soil groups, if it is read already
	reservoirs *lakes.Reservoirs
}

// Open checks the settings and reads their files, so that faults show before the long work starts.
func Open(s Settings, reader Reader, rules release.Floods, warnings *warn.List) (d *Design, err error) {
	d = &Design{Settings: s, Rules: rules, given: s.LossSettings}
	if !reader.LossesByBasin {
		if err := d.settleLosses(); err != nil {
			return nil, err
		}
	}
	if s.SoilGroup != "" {
		if d.soil, err = openSoil(s.CurveNumberSettings, reader.Options, warnings); err != nil {
			return nil, err
		}
	}
	if s.Reservoirs != "" {
		if d.reservoirs, err = lakes.ReadReservoirs(s.Reservoirs, reader.Options, warnings); err != nil {
			return nil, fmt.Errorf("--reservoirs: %w", err)
		}
	}
	if !reader.NoStorm {
		if d.Storms, err = d.Settings.Open(reader, rules, warnings); err != nil {
			return nil, err
		}
	}
	d.Gauge, err = s.openGauge(d.Storms, reader, warnings)
	return d, err
}

// settleLosses chooses their kind, and fills in its defaults.
func (d *Design) settleLosses() (err error) {
	s := &d.Settings.LossSettings
	if d.Kind, err = s.Kind(); err != nil {
		return err
	}
	if d.Kind == &curveNumberKind && s.CN.IsZero() && s.SoilGroup == "" {
		return results.Usage("%s needs curve numbers; give --cn or --soil-group", d.Kind.given(s)[0])
	}
	return cmp.Or(d.Kind, LossKinds[0]).Settle(s)
}

// For is the design for a basin that may have its own losses, and its own index flood in m3/s.
func (d *Design) For(losses LossSettings, indexFlood *float64) (own *Design, err error) {
	own = new(*d)
	if own.Settings.LossSettings, err = d.given.Overlaid(losses); err != nil {
		return nil, err
	}
	if indexFlood != nil {
		if own.Gauge, err = (GaugeSettings{IndexFlood: indexFlood}).openGauge(d.Storms, Reader{}, nil); err != nil {
			return nil, err
		}
	}
	return own, own.settleLosses()
}

// ByCurveNumber tells that the losses are curve numbers, or that there are none.
func (d *Design) ByCurveNumber() bool {
	return d.Kind == &curveNumberKind || (d.Kind == nil && d.Gauge == nil)
}

// HasLosses is false if all the rain runs off for want of any.
func (d *Design) HasLosses() bool { return d.Kind != nil || d.Gauge != nil }

// LossesOn makes the losses of a basin of some km2. The ground may be nil.
func (d *Design) LossesOn(area float64, g *Ground, warnings *warn.List) (Losses, error) {
	switch {
	case d.Kind == nil && d.Gauge != nil: // any share will do, since the gauge sets it
		return humid{0.3, 0.3 * d.Rules.Humid.Baseflow, d.Rules.Humid.Growth}.Wetter(d.Gauge.Wetter()), nil
	case d.Kind == nil:
		warnings.Add("no_losses", NoLosses)
	}
	l, err := cmp.Or(d.Kind, LossKinds[0]).New(d.Settings.LossSettings, Site{area, g, d.Rules}, warnings)
	if err == nil && d.Gauge.Wetter() != 1 {
		l = l.Wetter(d.Gauge.Wetter())
	}
	return l, err
}

// Stores is a basin as the storage transform has it.
type Stores struct {
	hydrograph.Storage
	Reservoirs []lakes.Placed
}

// StoresOn builds them, with the basin's lakes and reservoirs as pools. The ground may be nil.
func (d *Design) StoresOn(t Terrain, g *Ground) (s Stores, err error) {
	options := hydrograph.StorageOptions{Condensed: d.Rules.Condensed}
	if g != nil && d.Rules.ExcessByGround {
		options.Grounds = g.Kinds
	}
	var found []lakes.Lake
	if t.Model.Constants.LakesStore {
		found = lakes.Find(t.Basin, t.Lakes, t.Travel.ChannelWidth)
	}
	if s.Reservoirs, found, err = d.reservoirs.In(t.Basin, found); err != nil {
		return s, fmt.Errorf("--reservoirs: %w", err)
	}
	for _, lake := range found {
		options.Pools = append(options.Pools, lake.Pool())
	}
	for _, reservoir := range s.Reservoirs {
		options.Pools = append(options.Pools, reservoir.Pool)
	}
	s.Storage = hydrograph.NewStorageWith(t.Basin, t.Travel, options)
	return s, nil
}

// CheckReservoirs requires places of reservoirs that serve many basins.
func (d *Design) CheckReservoirs() error {
	if d.reservoirs != nil && !d.reservoirs.HavePlaces() {
		return results.Usage("--reservoirs needs the place of each dam here, as the columns x,y or lon,lat")
	}
	return nil
}

// Reservoirs counts those that were given. The design may be nil.
func (d *Design) Reservoirs() int {
	if d == nil || d.reservoirs == nil {
		return 0
	}
	return len(d.reservoirs.List)
}
