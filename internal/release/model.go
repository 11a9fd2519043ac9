package release

import "math"

// Model is how a release times a basin, wherever the user does not say otherwise. A run stores it.
type Model struct {
	Hillslope string  `json:"hillslope"`
	Channel   string  `json:"channel"`
	Surface   string  `json:"surface"` // empty: no surface is assumed, and land cover keeps its table's own n
	Lakes     string  `json:"lakes"`
	SubGrid   bool    `json:"sub_grid"`
	Numbers   Numbers `json:"numbers"`

	Surfaces []Surface `json:"surfaces"`
	Paths    Paths     `json:"paths"`
	Rills    Rills     `json:"rills"`
	// A channel whose basin is all flashy has these factors on its n and its bankfull depth.
	FlashyRoughness float64 `json:"flashy_roughness"`
	FlashyBanks     float64 `json:"flashy_banks"`
	// A valley's channel has these factors on its n, where none and where all of its basin is flashy.
	ValleyRoughness       float64 `json:"valley_roughness"`
	FlashyValleyRoughness float64 `json:"flashy_valley_roughness"`

	Intensity float64 `json:"intensity_mm_h"` // of the maps; 0 for that of the Ordinary storm
	Ordinary  Storm   `json:"ordinary_storm"`
	Rare      Storm   `json:"rare_storm"` // zero if the maps' own runoff is the one to design with
	Scatter   Scatter `json:"scatter"`

	// OneCurve gives the maps and the design one storm, and makes t97 the tc of every depth and of the law.
	OneCurve bool `json:"one_curve"`

	BandsSpanBulk    bool `json:"bands_span_bulk"`   // the isochrones' interval ignores the slowest cells
	SurveyRectangles bool `json:"survey_rectangles"` // one surveyed n makes every channel a rectangle
	CoverBeatsN      bool `json:"cover_beats_n"`     // a number for --overland-n only fills the land cover's gaps
	LakesStore       bool `json:"lakes_store"`
}

// Numbers are the parameters of the flow laws, in the units of their flags.
type Numbers struct {
	OverlandN        float64 `json:"overland_n"`
	OverlandK        float64 `json:"overland_k_m_s"`
	ChezyC           float64 `json:"chezy_c"`
	HillslopeSpeed   float64 `json:"hillslope_speed_m_s"`
	SoilConductivity float64 `json:"soil_conductivity_m_h"`
	SoilExponent     float64 `json:"soil_exponent"`
	SoilStorage      float64 `json:"soil_storage"`
	SoilPorosity     float64 `json:"soil_porosity"`
	ChannelN         float64 `json:"channel_n"`
	ChannelSpeed     float64 `json:"channel_speed_m_s"`
	HeadwaterFlow    float64 `json:"headwater_flow_m3s"`
}

// Surface is how a kind of ground makes its runoff. Its n are effective, not measured: under plants, storm runoff
// passes through litter and soil.
type Surface struct {
	Name      string  `json:"name"`
	OverlandN float64 `json:"overland_n"` // of a hillslope with one path
	SlowN     float64 `json:"slow_n"`     // of the slow one of two
	Flashy    float64 `json:"flashy"`     // 1 where the ground drains to built or incised channels, and otherwise 0
}

// Rills are the constants of that law: how rain parts the runoff, and the V in m/s of both paths on each surface.
type Rills struct {
	HalfRain  float64               `json:"half_rain_mm_h"`
	Steepness float64               `json:"steepness"`
	Speeds    map[string]RillSpeeds `json:"speeds_m_s"`
}

// RillSpeeds are the V of a surface's two paths.
type RillSpeeds struct {
	Quick float64 `json:"quick"`
	Slow  float64 `json:"slow"`
}

// Paths are isochrone.Paths in the users' units.
type Paths struct {
	QuickN        float64 `json:"quick_n"`
	HalfRain      float64 `json:"half_rain_mm_h"`
	RainMemory    float64 `json:"rain_memory_h"`
	RainPerRunoff float64 `json:"rain_per_runoff"`
}

// Storm fits itself to a basin: it lasts twice the lag, and gives HourDepth·hours^Growth of runoff within two bounds.
type Storm struct {
	HourDepth float64 `json:"hour_depth_mm"`
	Growth    float64 `json:"growth"`
	Deepest   float64 `json:"deepest_mm"`
	Heaviest  float64 `json:"heaviest_mm_h"`
}

// Runoff is the storm's intensity in mm/h if it lasts so many hours.
func (s Storm) Runoff(hours float64) float64 {
	return min(s.Heaviest, min(s.Deepest, s.HourDepth*math.Pow(hours, s.Growth))/hours)
}

// Scatter is the factor within which the default model matched the times of three in four gauged basins; 0 if unknown.
type Scatter struct {
	SmallArea float64 `json:"small_area_km2"`
	Small     float64 `json:"small"`
	Large     float64 `json:"large"`
	// LargestArea is that of the largest gauged basin, beyond which a result warns. It is 0 for no such warning.
	LargestArea float64 `json:"largest_area_km2"`
}

// The soil and the headwater stream are the examples of Beven (2020).
var numbers10 = Numbers{
	OverlandN: 0.2, OverlandK: 1.5, ChezyC: 10, HillslopeSpeed: 0.1,
	SoilConductivity: 2, SoilExponent: 1, SoilStorage: 0.1, SoilPorosity: 0.4,
	ChannelN: 0.04, ChannelSpeed: 1, HeadwaterFlow: 0.233,
}

// Releases 1.0 and 1.1 had one path, and take these only when asked for two.
// The quick n is TR-55's for a smooth surface.
var paths12 = Paths{QuickN: 0.011, HalfRain: 15, RainMemory: 0.25, RainPerRunoff: 2}

// Water comes last: only land cover has it, and it sheds rain at once but makes no channel.
var surfaces11 = []Surface{
	{Name: "forest", OverlandN: 1.5, SlowN: 5},
	{Name: "rural", OverlandN: 0.6, SlowN: 0.5},
	{Name: "arid", OverlandN: 0.02, SlowN: 0.02, Flashy: 1},
	{Name: "urban", OverlandN: 0.02, SlowN: 0.05, Flashy: 1},
	{Name: "water", OverlandN: 0.02, SlowN: 0.02},
}

var model10 = Model{
	Hillslope: "manning", Channel: "manning", Lakes: "none", Numbers: numbers10,
	Surfaces: surfaces11, Paths: paths12, FlashyRoughness: 0.6, FlashyBanks: 3,
	Intensity: 10, CoverBeatsN: true,
}

var model11 = Model{
	Hillslope: "manning", Channel: "natural", Surface: "rural", Lakes: "auto", SubGrid: true, Numbers: numbers10,
	Surfaces: surfaces11, Paths: paths12, FlashyRoughness: 0.6, FlashyBanks: 3,
	Ordinary:      Storm{HourDepth: 25, Deepest: 25, Heaviest: 100},
	Scatter:       Scatter{Small: 1.5, Large: 1.5},
	BandsSpanBulk: true, SurveyRectangles: true, CoverBeatsN: true,
}

var model12 = Model{
	Hillslope: "two-path", Channel: "natural", Surface: "rural", Lakes: "auto", SubGrid: true, Numbers: numbers10,
	Surfaces: surfaces11, Paths: paths12, FlashyRoughness: 0.5, FlashyBanks: 2,
	Ordinary:      Storm{HourDepth: 9.3, Growth: 0.2, Deepest: 25, Heaviest: 5},
	Rare:          Storm{HourDepth: 25, Growth: 0.4, Deepest: 75, Heaviest: 100},
	Scatter:       Scatter{SmallArea: 10, Small: 2, Large: 1.5, LargestArea: 1000},
	BandsSpanBulk: true, LakesStore: true,
}

var model13 = Model{
	Hillslope: "rills", Channel: "valley", Surface: "rural", Lakes: "auto", SubGrid: true, Numbers: numbers10,
	Surfaces: surfaces11, Paths: paths12, FlashyRoughness: 0.5, FlashyBanks: 2,
	Rills: Rills{HalfRain: 13, Steepness: 1.5, Speeds: map[string]RillSpeeds{
		"forest": {Quick: 0.3, Slow: 0.007},
		"rural":  {Quick: 0.5, Slow: 0.044},
		"arid":   {Quick: 0.8, Slow: 0.3},
		"urban":  {Quick: 0.8, Slow: 0.3},
		"water":  {Quick: 0.8, Slow: 0.3},
	}},
	ValleyRoughness: 1.7, FlashyValleyRoughness: 0.53,
	Rare:     model12.Rare,
	Scatter:  Scatter{SmallArea: 10, Small: 2, Large: 1.5, LargestArea: 1000},
	OneCurve: true, BandsSpanBulk: true, LakesStore: true,
}
