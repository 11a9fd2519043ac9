package timing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
)

// Laws are the flow laws and their parameters as the user gave them, in the users' units. What is empty is not given.
type Laws struct {
	Speed               string          `json:"speed"`
	Hillslope           string          `json:"hillslope"`
	Channel             string          `json:"channel"`
	OverlandN           option.Quantity `json:"overland_n"`
	OverlandK           option.Quantity `json:"overland_k_m_s"`
	ChezyC              option.Quantity `json:"chezy_c"`
	HillslopeSpeed      option.Quantity `json:"hillslope_speed_m_s"`
	SoilConductivity    option.Quantity `json:"soil_conductivity_m_h"`
	SoilExponent        *float64        `json:"soil_exponent"`
	SoilStorage         *float64        `json:"soil_storage"`
	SoilPorosity        *float64        `json:"soil_porosity"`
	ChannelN            option.Quantity `json:"channel_n"`
	ChannelSpeed        option.Quantity `json:"channel_speed_m_s"`
	HeadwaterFlow       *float64        `json:"headwater_flow_m3s"`
	ChannelWidth        []float64       `json:"channel_width_m"`
	RoughnessMultiplier float64         `json:"roughness_multiplier"`
	Surface             string          `json:"surface"`
	Defaults            release.Name    `json:"defaults"`
	// OldFormat is null, except in what earlier releases stored. See Upgraded.
	OldFormat *string `json:"roughness_given"`
}

func defaultLaws() Laws {
	return Laws{
		Speed: "celerity", RoughnessMultiplier: 1,
		ChannelWidth: []float64{hydraulics.WidthAtOneKm2, hydraulics.WidthExponent},
	}
}

// FirstLaws are what stored laws are read over, since release 1.0 wrote neither its name nor a mark of its format.
func FirstLaws() Laws {
	l := defaultLaws()
	l.Defaults, l.OldFormat = release.First, new("")
	return l
}

// A parameter is a flag of the flow laws: where it is given, where its number goes, and which laws read it.
type parameter struct {
	flag     string
	quantity *option.Quantity // if it may be a raster
	optional **float64        // if not
	number   *float64
	lawFlag  string
	laws     []string // none if the segment method reads it, whatever the laws
}

func (l *Laws) parameters(n *release.Numbers) []parameter {
	soil := []string{"subsurface"}
	return []parameter{
		{"overland-n", &l.OverlandN, nil, &n.OverlandN, "hillslope", []string{"manning"}},
		{"overland-k", &l.OverlandK, nil, &n.OverlandK, "", nil},
		{"chezy-c", &l.ChezyC, nil, &n.ChezyC, "hillslope", []string{"chezy"}},
		{"hillslope-speed", &l.HillslopeSpeed, nil, &n.HillslopeSpeed, "hillslope", []string{"constant"}},
		{"soil-conductivity", &l.SoilConductivity, nil, &n.SoilConductivity, "hillslope", soil},
		{"soil-exponent", nil, &l.SoilExponent, &n.SoilExponent, "hillslope", soil},
		{"soil-storage", nil, &l.SoilStorage, &n.SoilStorage, "hillslope", soil},
		{"soil-porosity", nil, &l.SoilPorosity, &n.SoilPorosity, "hillslope", soil},
		{"channel-n", &l.ChannelN, nil, &n.ChannelN, "", nil},
		{"channel-speed", &l.ChannelSpeed, nil, &n.ChannelSpeed, "channel", []string{"constant", "headwater"}},
		{"headwater-flow", nil, &l.HeadwaterFlow, &n.HeadwaterFlow, "channel", []string{"headwater"}},
	}
}

func (p parameter) isGiven() bool {
	if p.quantity != nil {
		return !p.quantity.IsZero()
	}
	return *p.optional != nil
}

func (p parameter) isReadBy(hillslope, channel string) bool {
	law := map[string]string{"hillslope": hillslope, "channel": channel}[p.lawFlag]
	return p.laws == nil || slices.Contains(p.laws, law)
}

// take puts what was given in the place of the default number.
func (p parameter) take() {
	if p.quantity != nil {
		*p.number = cmp.Or(p.quantity.Value, *p.number)
	} else {
		*p.number = option.Or(*p.optional, *p.number)
	}
}

// state writes the number into the settings, unless they name a raster.
func (p parameter) state() {
	if p.quantity == nil {
		*p.optional = new(*p.number)
	} else if p.quantity.Raster == "" {
		p.quantity.Value = *p.number
	}
}

func (p parameter) clear() {
	if p.quantity != nil {
		*p.quantity = option.Quantity{}
	} else {
		*p.optional = nil
	}
}

// Upgraded reads laws as releases 1.0 and 1.1 stored them. They wrote a number for every parameter, whether used
// or not, and 1.1 listed those n that the user gave.
func (l Laws) Upgraded() Laws {
	if l.OldFormat == nil {
		return l
	}
	usual := l.Defaults.Release().Model
	given, numbers := strings.Split(*l.OldFormat, ","), usual.Numbers
	for _, p := range l.parameters(&numbers) {
		isN := p.flag == "overland-n" || p.flag == "channel-n"
		isUnlisted := isN && p.quantity.Raster == "" && !slices.Contains(given, p.flag)
		isTakenFromSurface := usual.Surface != "" || l.Surface != ""
		isDefault := isUnlisted && (p.quantity.Value == *p.number || (isTakenFromSurface && p.flag == "overland-n"))
		if isDefault || !p.isReadBy(l.Hillslope, l.Channel) {
			p.clear()
		}
	}
	l.OldFormat = nil
	return l
}

func (l Laws) check() error {
	var c results.Checks
	c.OneOf("speed", l.Speed, "celerity", "velocity")
	c.OneOf("hillslope", l.Hillslope, "", "rills", "two-path", "manning", "chezy", "upland", "subsurface", "constant")
	c.OneOf("channel", l.Channel, "", "valley", "natural", "manning", "headwater", "constant")
	c.OneOf("surface", l.Surface, "", "forest", "rural", "arid", "urban")
	c.Positive("roughness-multiplier", l.RoughnessMultiplier)
	c.NotNegative("soil-exponent", option.Or(l.SoilExponent, 0))
	c.NotNegative("headwater-flow", option.Or(l.HeadwaterFlow, 0))
	terms := len(l.ChannelWidth)
	c.That(terms == 1 || terms == 2, "--channel-width takes a width in metres, or A,B for A·area^B")
	if c.Err == nil {
		c.Positive("channel-width", l.ChannelWidth[0])
		c.NotNegative("channel-width", l.ChannelWidth[terms-1])
	}
	return c.Err
}
