// Package isochrone computes travel times to a basin's outlet under steady runoff,
// cell by cell, and the time-area histogram. All is SI: runoff intensity is in m/s.
package isochrone

import (
	"errors"
	"fmt"
	"math"

	"github.com/basintime/basintime/internal/hydraulics"
)

// Speed chooses what is timed.
type Speed string

// A wave shapes the hydrograph; a particle carries a tracer, and is slower.
const (
	Celerity Speed = "celerity"
	Velocity Speed = "velocity"
)

// Law names a flow law.
type Law string

// The flow laws, with the meaning of their parameter.
const (
	Manning    Law = "manning"    // hillslope or channel; n
	TwoPath    Law = "two-path"   // hillslope; the n of its slow path. See Paths
	Rills      Law = "rills"      // hillslope; the speed V of its slow path, in m/s. See Model.QuickSpeed
	Chezy      Law = "chezy"      // hillslope; C in m^0.5/s
	Upland     Law = "upland"     // hillslope; k of v = k·√S, in m/s
	Subsurface Law = "subsurface" // hillslope; the conductivity K0 in m/s
	Natural    Law = "natural"    // channel; a factor on every n, which follows from the slope and depth
	Valley     Law = "valley"     // channel; as Natural, but above its banks the valley keeps widening
	Headwater  Law = "headwater"  // channel; the limiting speed a in m/s
	Constant   Law = "constant"   // hillslope or channel; the speed in m/s
)

// Field is a positive number that may differ from cell to cell.
type Field struct {
	Value float64   // wherever Cells is nil or NaN
	Cells []float32 // by the basin's numbering
}

// At is the field's value in cell k.
func (f Field) At(k int) float64 {
	if f.Cells == nil || math.IsNaN(float64(f.Cells[k])) {
		return f.Value
	}
	return float64(f.Cells[k])
}

// Model says how water moves. Start from DefaultModel.
type Model struct {
	Speed              Speed
	Hillslope, Channel Law
	HillslopeParameter Field
	ChannelParameter   Field
	ChannelArea        float64 // m2 at which a channel starts

	Paths Paths // of TwoPath and Rills
	// In Rills a wave has the speed V·(i·x/q0)^0.25·(S/0.1)^0.45, at x metres down the longest flow line from the divide,
	// where q0 is 1 mm/h on 100 m. QuickSpeed is the V of surface runoff, which alone is timed. The slow path serves
	// floods.
	QuickSpeed Field

	// A channel is WidthAtOneKm2·(area in km2)^WidthExponent metres wide, except where Widths has a number.
	WidthAtOneKm2, WidthExponent float64
	Widths                       []float32

	SoilExponent, SoilStorage, SoilPorosity float64 // b, ε and n of Subsurface
	HeadwaterFlow                           float64 // k of Headwater, m3/s

	// A Natural or Valley channel spills onto its flood plain at a depth of BankHeight times the usual one for its area.
	// Within its banks it has the n of ChannelN, where that has a number.
	BankHeight Field
	ChannelN   []float32

	Lakes []bool // the cells of open water, which a wave crosses fast; may be nil
	// SubGrid keeps the time of what coarse cells hide: hillslopes, and the bends of a Natural channel.
	SubGrid bool
}

// DefaultModel is wave celerity by Manning's equation, with the channel widths of
// Bieger et al. (2015) and the soil and headwater examples of Beven (2020).
func DefaultModel() Model {
	return Model{
		Speed: Celerity, Hillslope: Manning, Channel: Manning,
		HillslopeParameter: Field{Value: 0.2}, ChannelParameter: Field{Value: 0.04}, ChannelArea: 1e5,
		WidthAtOneKm2: hydraulics.WidthAtOneKm2, WidthExponent: hydraulics.WidthExponent,
		SoilExponent: 1, SoilStorage: 0.1, SoilPorosity: 0.4, HeadwaterFlow: 0.233, BankHeight: Field{Value: 1},
	}
}

func (m *Model) hillslopeLaw() (*hydraulics.Sheet, error) {
	switch m.Hillslope {
	case Manning:
		return hydraulics.ManningSheet, nil
	case TwoPath:
		return hydraulics.ManningSheet, m.Paths.check(m.Hillslope)
	case Rills:
		return hydraulics.Rills, m.Paths.check(m.Hillslope)
	case Chezy:
		return hydraulics.ChezySheet, nil
	case Upland:
		return hydraulics.Upland, nil
	case Constant:
		return hydraulics.Constant, nil
	case Subsurface:
		if m.SoilExponent >= 0 && m.SoilStorage > 0 && m.SoilStorage <= m.SoilPorosity && m.SoilPorosity <= 1 {
			return hydraulics.Subsurface(m.SoilExponent, m.SoilStorage, m.SoilPorosity), nil
		}
		return nil, errors.New("the soil needs an exponent of at least 0, and 0 < storage ≤ porosity ≤ 1")
	}
	return nil, fmt.Errorf("%q is not a hillslope law", m.Hillslope)
}

func (m *Model) channelLaw() (hydraulics.Law, error) {
	switch m.Channel {
	case Manning:
		return hydraulics.ManningChannel{}, nil
	case Natural, Valley:
		return hydraulics.NaturalChannel{}, nil
	case Constant:
		return hydraulics.Constant, nil
	case Headwater:
		if m.HeadwaterFlow >= 0 {
			return hydraulics.Headwater{HalfSpeedFlow: m.HeadwaterFlow}, nil
		}
		return nil, errors.New("the headwater law's k cannot be negative")
	}
	return nil, fmt.Errorf("%q is not a channel law", m.Channel)
}

func (m *Model) check(cells int) error {
	if m.Speed != Celerity && m.Speed != Velocity {
		return fmt.Errorf("the speed must be celerity or velocity, not %q", m.Speed)
	}
	if math.IsNaN(m.ChannelArea+m.WidthExponent) || m.ChannelArea < 0 {
		return errors.New("the channel area must be at least 0, and the width exponent a number")
	}
	if m.Lakes != nil && len(m.Lakes) != cells {
		return fmt.Errorf("the lakes have %d values for %d cells", len(m.Lakes), cells)
	}
	if m.Hillslope == Rills {
		if err := m.QuickSpeed.check("quick path's speed", cells); err != nil {
			return err
		}
	}
	if m.hasBanks() {
		err := errors.Join(m.BankHeight.check("bank height", cells), Field{1, m.ChannelN}.check("channel's n", cells))
		if err != nil {
			return err
		}
	}
	return errors.Join(
		m.HillslopeParameter.check("hillslope parameter", cells),
		m.ChannelParameter.check("channel parameter", cells),
		Field{m.WidthAtOneKm2, m.Widths}.check("channel width", cells),
	)
}

func (f Field) check(name string, cells int) error {
	if f.Cells != nil && len(f.Cells) != cells {
		return fmt.Errorf("the %s has %d values for %d cells", name, len(f.Cells), cells)
	}
	for k := range max(1, len(f.Cells)) {
		if value := f.At(k); math.IsNaN(value) || math.IsInf(value, 0) || value <= 0 {
			return fmt.Errorf("the %s must be positive, not %g", name, value)
		}
	}
	return nil
}

func (m *Model) hasBanks() bool { return m.Channel == Natural || m.Channel == Valley }

func (m *Model) hasTwoPaths() bool { return m.Hillslope == TwoPath || m.Hillslope == Rills }
