package plane

import (
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/results"
)

// Cases lists what can be computed.
var Cases = []string{"subsurface", "sheet", "manning", "headwater", "dynamic", "natural", "rills", "valley"}

// Settings are those of `plane`.
type Settings struct {
	Cases            []string  `json:"cases"`
	Length           *float64  `json:"length_m"`
	Slope            float64   `json:"slope"`
	Intensities      []float64 `json:"intensities_mm_h"`
	ChezyC           float64   `json:"chezy_c"`
	OverlandN        float64   `json:"overland_n"`
	SoilConductivity float64   `json:"soil_conductivity_m_h"`
	SoilExponent     float64   `json:"soil_exponent"`
	SoilStorages     []float64 `json:"soil_storage"`
	SoilPorosity     float64   `json:"soil_porosity"`
	ChannelSpeed     float64   `json:"channel_speed_m_s"`
	HeadwaterFlow    float64   `json:"headwater_flow_m3s"`
	Inflow           float64   `json:"inflow_m3s"`
	LateralInflows   []float64 `json:"lateral_inflow_m2s"`
	Velocity         float64   `json:"velocity_m_s"`
	FlowDepths       []float64 `json:"flow_depth_m"`
	Area             float64   `json:"area_km2"`
	Surface          string    `json:"surface"`
}

// DefaultSettings are those of Beven's figures, where he gives them.
func DefaultSettings() Settings {
	return Settings{
		Slope: 0.05, Intensities: []float64{1, 2, 5, 10, 20, 50, 100}, ChezyC: 10, OverlandN: 0.2,
		SoilConductivity: 2, SoilExponent: 1, SoilStorages: []float64{0.01, 0.1}, SoilPorosity: 0.4,
		ChannelSpeed: 1, HeadwaterFlow: 0.233, Inflow: 0.5, Area: 10, Surface: "rural",
		LateralInflows: []float64{0.0005, 0.001, 0.002, 0.005, 0.01, 0.02},
		Velocity:       1, FlowDepths: []float64{0.1, 0.2, 0.5, 1, 2, 5},
	}
}

func (s Settings) check() error {
	var c results.Checks
	for _, name := range s.Cases {
		c.That(slices.Contains(Cases, name), "%q is not a case; choose from %s", name, strings.Join(Cases, ", "))
	}
	for flag, values := range map[string][]float64{
		"slope": {s.Slope}, "intensity": s.Intensities, "chezy-c": {s.ChezyC}, "overland-n": {s.OverlandN},
		"soil-conductivity": {s.SoilConductivity}, "soil-storage": s.SoilStorages, "channel-speed": {s.ChannelSpeed},
		"inflow": {s.Inflow}, "velocity": {s.Velocity}, "flow-depth": s.FlowDepths, "area": {s.Area},
		"lateral-inflow": s.LateralInflows, "length": {s.length(1)},
	} {
		c.Positive(flag, values...)
	}
	c.OneOf("surface", s.Surface, "forest", "rural", "arid", "urban")
	c.NotNegative("soil-exponent", s.SoilExponent)
	c.NotNegative("headwater-flow", s.HeadwaterFlow)
	c.That(slices.Max(s.SoilStorages) <= s.SoilPorosity && s.SoilPorosity <= 1,
		"the soil needs --soil-storage ≤ --soil-porosity ≤ 1")
	return c.Err
}

func (s Settings) length(usual float64) float64 {
	if s.Length != nil {
		return *s.Length
	}
	return usual
}
