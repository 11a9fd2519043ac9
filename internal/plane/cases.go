package plane

import (
	"math"
	"slices"

	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
)

func (s Settings) rows(name string) (rows []Row) {
	const hillslope, reach = 100, 500 // m, as in Beven's figures
	nan, area, model := math.NaN(), s.Area*units.Km2, release.Current.Release().Model
	blank := Row{Case: name, Length: s.length(reach), Intensity: nan, Storage: nan, Lateral: nan, FlowDepth: nan}
	add := func(r Row, waveSlowness, waterSlowness float64) {
		r.Equilibrium, r.Particle = r.Length*waveSlowness, r.Length*waterSlowness
		r.Celerity, r.Ratio = 1/waveSlowness, waterSlowness/waveSlowness
		rows = append(rows, r)
	}
	onSlope := func(r Row, law hydraulics.Law, parameter float64) {
		r.Length = s.length(hillslope)
		for _, r.Intensity = range s.Intensities {
			strip := hydraulics.Reach{Slope: s.Slope, Width: 1, Parameter: parameter}
			outflow := r.Intensity * units.MmPerHour * r.Length
			add(r, law.WaveSlowness(strip, 0, outflow), law.WaterSlowness(strip, 0, outflow))
		}
	}
	inChannel := func(r Row, law hydraulics.Law, channel hydraulics.Reach) {
		for _, r.Lateral = range s.LateralInflows {
			outflow := s.Inflow + r.Lateral*r.Length
			add(r, law.WaveSlowness(channel, s.Inflow, outflow), law.WaterSlowness(channel, s.Inflow, outflow))
		}
	}
	switch r := blank; name {
	case "subsurface":
		for _, r.Storage = range s.SoilStorages {
			onSlope(r, hydraulics.Subsurface(s.SoilExponent, r.Storage, s.SoilPorosity), s.SoilConductivity/units.Hour)
		}
	case "sheet":
		onSlope(r, hydraulics.ChezySheet, s.ChezyC)
	case "manning":
		onSlope(r, hydraulics.ManningSheet, s.OverlandN)
	case "headwater":
		inChannel(r, hydraulics.Headwater{HalfSpeedFlow: s.HeadwaterFlow}, hydraulics.Reach{Parameter: s.ChannelSpeed})
	case "rills":
		onSlope(r, hydraulics.Rills, model.Rills.Speeds[s.Surface].Quick)
	case "natural":
		inChannel(r, hydraulics.NaturalChannel{}, s.channel(1, hydraulics.NewBanks(s.Slope, area, 1, 0)))
	case "valley":
		roughness, banks := model.ValleyRoughness, 1.0
		if slices.ContainsFunc(model.Surfaces, func(k release.Surface) bool { return k.Name == s.Surface && k.Flashy > 0 }) {
			roughness, banks = model.FlashyValleyRoughness, model.FlashyBanks
		}
		inChannel(r, hydraulics.NaturalChannel{}, s.channel(roughness, hydraulics.NewValley(s.Slope, area, banks, 0)))
	case "dynamic":
		for _, r.FlowDepth = range s.FlowDepths {
			add(r, 1/hydraulics.DynamicCelerity(s.Velocity, r.FlowDepth), 1/s.Velocity)
		}
	}
	return rows
}

// channel has the usual width for the area, and a factor on its n.
func (s Settings) channel(roughness float64, banks hydraulics.Banks) hydraulics.Reach {
	return hydraulics.Reach{Slope: s.Slope, Width: hydraulics.UsualWidth(s.Area * units.Km2), Parameter: roughness,
		Banks: banks}
}
