package timing

import (
	"errors"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/isochrone"
)

// Model is every number that a basin is timed with, but for those that vary by cell. A run stores it, and is rebuilt
// from it, so that no later default can change the run's floods.
type Model struct {
	Speed     string `json:"speed"`
	Hillslope string `json:"hillslope"`
	Channel   string `json:"channel"`
	Surface   string `json:"surface"`
	// With two paths, the overland n is that of the slow one.
	release.Numbers
	ChannelWidth []float64 `json:"channel_width_m"`
	Multiplier   float64   `json:"roughness_multiplier"`

	FixesOverlandN bool `json:"fixes_overland_n"` // in every cell, whatever its land cover
	FixesChannelN  bool `json:"fixes_channel_n"`  // within the banks of every natural channel
	// HasEffectiveN tells that the overland n is a surface's, which stands for flow through litter and soil too.
	HasEffectiveN bool `json:"has_effective_n"`
	IsMeasured    bool `json:"is_measured"` // it is the model that the release's scatter was measured on

	Constants release.Model `json:"constants"`
}

// Parameters are the values that vary between a basin's cells. Each is nil, or NaN in a cell, where the Model's holds.
type Parameters struct {
	Hillslope, Channel []float32 // each law's own; for rills, the speed of the slow path
	QuickSpeed         []float32 // of rills
	Widths             []float32 // m
	Flashy             []float32 // the share of the ground above the cell that is urban or arid
	Cover              []float32 // the class of land cover
	Lakes              []bool
}

// Check finds what a stored model may have lost.
func (m Model) Check() error {
	hasRural := slices.ContainsFunc(m.Constants.Surfaces, func(s release.Surface) bool {
		return s.Name == landcover.Rural
	})
	if len(m.ChannelWidth) == 0 || !hasRural || (m.Hillslope == "rills" && len(m.Constants.Rills.Speeds) == 0) {
		return errors.New("its model is incomplete")
	}
	return nil
}

// HillslopeFlag names the parameter of the hillslope law. Rills have none but the surface.
func (m Model) HillslopeFlag() string {
	return map[string]string{
		"two-path": "overland-n", "manning": "overland-n", "chezy": "chezy-c", "upland": "overland-k",
		"subsurface": "soil-conductivity", "constant": "hillslope-speed",
	}[m.Hillslope]
}

// ChannelFlag names the parameter of the channel law.
func (m Model) ChannelFlag() string {
	if m.Channel == "manning" || hasBanks(m.Channel) {
		return "channel-n"
	}
	return "channel-speed"
}

// number is the value of a flag of the flow laws.
func (m Model) number(flag string) float64 {
	for _, p := range new(Laws).parameters(&m.Numbers) {
		if p.flag == flag {
			return *p.number
		}
	}
	return math.NaN()
}

// Scatter is the factor by which the true times of a basin of some km2 may be shorter or longer.
// It is NaN if that was not measured for the model.
func (m Model) Scatter(area float64) float64 {
	switch scatter := m.Constants.Scatter; {
	case !m.IsMeasured:
		return math.NaN()
	case area < scatter.SmallArea:
		return scatter.Small
	default:
		return scatter.Large
	}
}

// OnCells puts the model in SI, with the roughness multiplier applied. Channels start at channelArea km2.
func (m Model) OnCells(channelArea float64, p Parameters) isochrone.Model {
	paths := m.Constants.Paths
	si := isochrone.Model{
		Speed: isochrone.Speed(m.Speed), Hillslope: isochrone.Law(m.Hillslope), Channel: isochrone.Law(m.Channel),
		HillslopeParameter: isochrone.Field{Value: m.number(m.HillslopeFlag()), Cells: p.Hillslope},
		ChannelParameter:   isochrone.Field{Value: m.number(m.ChannelFlag()), Cells: p.Channel},
		ChannelArea:        channelArea * units.Km2, WidthAtOneKm2: m.ChannelWidth[0], Widths: p.Widths,
		SoilExponent: m.SoilExponent, SoilStorage: m.SoilStorage, SoilPorosity: m.SoilPorosity,
		HeadwaterFlow: m.HeadwaterFlow, Lakes: p.Lakes, SubGrid: m.Constants.SubGrid,
		Paths: isochrone.Paths{
			QuickN: paths.QuickN, HalfRain: paths.HalfRain * units.MmPerHour,
			RainMemory: paths.RainMemory * units.Hour, RainPerRunoff: paths.RainPerRunoff,
		},
	}
	if si.Hillslope == isochrone.Rills {
		rills := m.Constants.Rills
		speeds := rills.Speeds[m.surfaceNamed(m.Surface).Name]
		si.HillslopeParameter.Value, si.QuickSpeed = speeds.Slow, isochrone.Field{Value: speeds.Quick, Cells: p.QuickSpeed}
		si.Paths.HalfRain, si.Paths.Steepness = rills.HalfRain*units.MmPerHour, rills.Steepness
	}
	if hasBanks(m.Channel) {
		flashy := isochrone.Field{Value: m.surfaceNamed(m.Surface).Flashy, Cells: p.Flashy}
		between := func(usual, allFlashy float64) isochrone.Field {
			return Mapped(flashy, func(share float64) float64 { return usual + (allFlashy-usual)*share })
		}
		si.ChannelN, si.BankHeight = p.Channel, between(1, m.Constants.FlashyBanks)
		roughness := between(1, m.Constants.FlashyRoughness)
		if si.Channel == isochrone.Valley {
			roughness = between(m.Constants.ValleyRoughness, m.Constants.FlashyValleyRoughness)
		}
		si.ChannelParameter = UnlessGiven(roughness, p.Channel)
	}
	if len(m.ChannelWidth) > 1 {
		si.WidthExponent = m.ChannelWidth[1]
	}
	if si.Hillslope == isochrone.Subsurface {
		si.HillslopeParameter = Scaled(si.HillslopeParameter, 1/units.Hour)
	}
	return Multiply(si, m.Multiplier)
}

// hasBanks tells a channel law whose water spills onto a plain.
func hasBanks(channel string) bool { return channel == "natural" || channel == "valley" }
