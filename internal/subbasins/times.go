package subbasins

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/isochrone"
)

// Time gives the subbasins and reaches their times under one steady runoff on the whole basin,
// so that the lags and the reaches' times add up to the basin's own lag.
func (m *Lumped) Time(b *flowroute.Basin, travel *isochrone.Travel, intensity float64) {
	times, profile := travel.Times(intensity), b.Profile()
	steps, least := map[int]isochrone.Step{}, m.leastJunctionArea(b)
	for i := range travel.Steps() {
		if step := travel.Step(i); b.Areas[step.Cell()] >= least {
			steps[step.Cell()] = step
		}
	}
	toOutlet := make([]float64, len(m.Junctions)) // unlike a coarse cell's time, without any hillslope
	for j := 1; j < len(m.Junctions); j++ {
		r := &m.Junctions[j].Reach
		foot := r.Cells[len(r.Cells)-1]
		for _, k := range r.Cells[:len(r.Cells)-1] {
			seconds := steps[int(k)].Time(intensity)
			r.Time += seconds
			// Hayami: a wave of celerity c and diffusivity D spreads by 2·D·L/c³.
			celerity := float64(b.Steps[k]) / seconds
			r.Variance += 2 * steps[int(k)].Diffusivity(intensity) * seconds / (celerity * celerity)
		}
		r.Slope = float64(profile[r.Cells[0]]-profile[foot]) / r.Length
		toOutlet[j] = toOutlet[r.To] + r.Time
	}

	cellTimes := make([][]float64, len(m.Subbasins))
	distances := make([]float32, len(b.Cells))
	for k, label := range m.Labels {
		s := &m.Subbasins[label]
		junction := m.Junctions[s.Junction].Cell
		seconds := times[k] - toOutlet[s.Junction]
		s.Lag += seconds * b.OwnArea(k) / s.Area
		cellTimes[label] = append(cellTimes[label], seconds)
		distances[k] = distances[b.Receivers[k]] + b.Steps[k]
		if length := float64(distances[k] - distances[junction]); length > s.LongestPath {
			s.LongestPath, s.MainSlope = length, float64(profile[k]-profile[junction])/length
		}
	}
	parallel.Each(len(cellTimes), func(i int) {
		slices.Sort(cellTimes[i]) // a subbasin's cells are much of a size
		m.Subbasins[i].Tc = stat.Quantile(0.97, stat.Empirical, cellTimes[i], nil)
	})
}

// holdSlowWater lengthens the lags of subbasins with two paths. A map gives the slow path little or no weight, but a
// unit hydrograph wants the mean of all the water, unless the slow part comes too late to add to the crest.
func (m *Lumped) holdSlowWater(b *flowroute.Basin, travel *isochrone.Travel, intensity float64) {
	const mostTimesLonger = 1.8 // chosen to match the storage transform on two basins
	paths := travel.Paths()
	share := paths.QuickShare(paths.RainPerRunoff * intensity)
	if share == 0 {
		return
	}
	slowWeight, quickWeight := travel.PathWeights(intensity, paths.RainPerRunoff*intensity)
	moved := (1-share)*(slowWeight+quickWeight) - slowWeight
	added := make([]float64, len(m.Subbasins))
	for k, label := range m.Labels {
		slow, quick := travel.PathTimes(k)
		added[label] += moved * (slow - quick) * b.OwnArea(k)
	}
	for i := range m.Subbasins {
		s := &m.Subbasins[i]
		s.Lag = min(s.Lag+added[i]/s.Area, mostTimesLonger*s.Lag)
	}
}

func (m *Lumped) leastJunctionArea(b *flowroute.Basin) float64 {
	least := b.Areas[0]
	for _, j := range m.Junctions {
		least = min(least, b.Areas[j.Cell])
	}
	return least
}

// Storage is the coefficient of Clark's reservoir. His time-area curve delays runoff by half of Tc, and the reservoir
// adds the rest. A storm on dry ground is held longer than the lag of steady flow, by a factor that was chosen to
// match the storage transform on three basins.
func (s LumpedSubbasin) Storage(fromDry float64) float64 {
	return max(fromDry*s.Lag-s.Tc/2, s.Lag/10)
}

// Muskingum is a reach as linear stores in a row.
type Muskingum struct {
	X     float64
	Steps int
}

// Muskingum cuts the reach into stores of about one time step each, and gives them the x that spreads a wave as
// the channel does (Cunge 1969): n stores spread it by K²·(1 − 2x)/n. It lowers x as far as stability needs.
func (r LumpedReach) Muskingum(step float64) Muskingum {
	const mostSteps = 100
	count := max(1, min(mostSteps, math.Round(r.Time/step)))
	ratio := step / (2 * r.Time / count)
	x := min((1-count*r.Variance/(r.Time*r.Time))/2, ratio, 1-ratio)
	return Muskingum{X: max(0, math.Floor(100*x)/100), Steps: int(count)}
}

// Step is a round time step for the model, in seconds. It resolves the quickest subbasin (the NRCS asks for
// 0.29 of its lag), and is short enough for the shortest reach to be stable, unless that would be under a minute.
func (m *Lumped) Step() float64 {
	longest := math.Inf(1)
	for _, s := range m.Subbasins {
		longest = min(longest, 0.29*s.Lag)
	}
	for _, j := range m.Junctions[1:] {
		longest = min(longest, 2*j.Reach.Time)
	}
	for _, minutes := range []float64{360, 180, 120, 60, 30, 20, 15, 10, 5, 3, 2} {
		if 60*minutes <= longest {
			return 60 * minutes
		}
	}
	return 60
}
