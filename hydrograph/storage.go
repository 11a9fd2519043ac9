package hydrograph

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/isochrone"
)

// Storage routes a storm through a basin's hillslopes, reaches and pools as nonlinear stores.
//
// Each store holds what its cells hold under steady runoff by the basin's own flow laws, and no water is lost.
// So with one path down the hillslopes and no pool, a small change of flow has the mean of the travel-time map as lag.
type Storage struct {
	// Baseflow is the steady runoff in mm/h that the basin carries before the storm. It is not part of the result,
	// but a wet basin responds faster.
	Baseflow float64
	// Roughness multiplies every n, and divides every speed.
	Roughness float64

	stores                  []store // each after the one it drains to
	hillslopes              []hillslope
	paths                   isochrone.Paths
	isCondensed, hasGrounds bool
}

// StorageOptions refine a Storage.
type StorageOptions struct {
	Grounds []uint8 // each cell's kind of ground, which has its own excess in a Storm; may be nil
	Pools   []Pool
	// Condensed routes like hillslopes once for the whole basin, samples the channels more thinly, and hurries
	// through light and steady rain. It is many times faster.
	Condensed bool
}

// Pool is a lake or a reservoir with a level surface. Beyond its table, the last row's gradient goes on.
type Pool struct {
	Cell              int       // of the basin, through which it lets out its water
	Volumes, Outflows []float64 // m3 and m3/s, both rising from 0
}

// NewStorage prepares a basin with the flow laws of its travel times, which should be by celerity.
func NewStorage(b *flowroute.Basin, travel *isochrone.Travel) Storage {
	return NewStorageWith(b, travel, StorageOptions{})
}

// NewStorageWith is NewStorage with options.
func NewStorageWith(b *flowroute.Basin, travel *isochrone.Travel, options StorageOptions) Storage {
	s := Storage{Roughness: 1, paths: travel.Paths(), isCondensed: options.Condensed, hasGrounds: options.Grounds != nil}
	reaches, reachOf := cutReaches(b, travel, options.Pools)
	var inlets [][]inlet
	s.hillslopes, inlets = sortHillslopes(b, travel, reachOf, len(reaches), options)
	tables := make([][]float64, 2*len(reaches))
	parallel.Each(len(reaches), func(i int) {
		tables[2*i] = tabulate(travel, reaches[i].trunk, options.Condensed)
		tables[2*i+1] = tabulate(travel, reaches[i].brooks, options.Condensed)
	})
	trunks := make([]int, len(reaches)) // each reach's store
	for i, r := range reaches {
		below := trunks[r.receiver]
		if r.pool != nil {
			rates := floats.ScaleTo(make([]float64, len(r.pool.Outflows)), 1/r.area, r.pool.Outflows)
			pool := store{rates: rates, volumes: r.pool.Volumes, area: r.area, receiver: below}
			pool.isPool, pool.cell = true, r.pool.Cell
			below, s.stores = len(s.stores), append(s.stores, pool)
		}
		trunks[i] = len(s.stores)
		s.stores = append(s.stores,
			store{rates: storeRates, volumes: tables[2*i], area: r.area, receiver: below},
			store{rates: storeRates, volumes: tables[2*i+1], area: r.ownArea, receiver: trunks[i], inlets: inlets[i]})
	}
	return s
}

// tabulate sums the water in some steps of channel at each rate. Of many steps, an even sample stands for all.
// A condensed table is worked out at every third rate, and is a power law between those.
func tabulate(travel *isochrone.Travel, steps []int32, isCondensed bool) []float64 {
	mostSteps, stride := 128, 1
	if isCondensed {
		mostSteps, stride = 12, 3
	}
	volumes, count := make([]float64, len(storeRates)), min(len(steps), mostSteps)
	for i := range count {
		step := travel.Step(int(steps[(2*i+1)*len(steps)/(2*count)]))
		for j := 1; j < len(storeRates); j += stride {
			volumes[j] += step.Volume(storeRates[j]) * float64(len(steps)) / float64(count)
		}
	}
	for j := 1; isCondensed && count > 0 && j+stride < len(storeRates); j += stride {
		growth := math.Cbrt(volumes[j+stride] / volumes[j])
		volumes[j+1], volumes[j+2] = volumes[j]*growth, volumes[j]*growth*growth
	}
	return volumes
}

// lag is the seconds of runoff that the basin holds at a rate in m/s, by its quickest path and without its pools.
func (s Storage) lag(rate float64) float64 {
	at, _ := slices.BinarySearch(storeRates, rate*s.Roughness)
	at = max(1, min(at, len(storeRates)-1))
	var volume float64
	for _, own := range s.stores {
		if !own.isPool {
			volume += own.volumes[at]
		}
	}
	for _, h := range s.hillslopes {
		if h.isQuick || s.paths.HalfRain == 0 {
			volume += 2 * h.half.volumes[at] * h.area
		}
	}
	return volume / (s.stores[0].area * storeRates[at]) * s.Roughness
}

// Runoff implements Transform.
func (s Storage) Runoff(excess []float64, stepHours float64, count int) []float64 {
	if floats.Sum(excess) <= 0 {
		return newResponse(excess, count).runoff
	}
	return s.routeStorm(stormOf(excess, stepHours, s.Baseflow, s.paths), count)
}

// PoolPeaks gives the highest outflow in m3/s of each pool in a storm, baseflow included, by the pool's cell.
func (s Storage) PoolPeaks(storm Storm) map[int]float64 {
	peaks := map[int]float64{}
	if floats.Sum(storm.Excess) > 0 {
		s.solve(storm, 0, func(pool *store, volumes, seconds []float64) {
			flows := floats.DivTo(make([]float64, len(volumes)), volumes, seconds)
			peaks[pool.cell] = floats.Max(flows) + s.Baseflow/1000/3600*pool.area
		})
	}
	return peaks
}

func (s Storage) routeStorm(storm Storm, count int) []float64 {
	return s.solve(storm, count, func(*store, []float64, []float64) {})
}

// solve works down the stores, and shows each pool's outflow to a watcher.
func (s Storage) solve(storm Storm, count int, watch func(pool *store, volumes, seconds []float64)) []float64 {
	const mostSteps = 20_000
	stepsPerLag := 60.0
	if s.isCondensed {
		stepsPerLag = 20
	}
	step, base := storm.StepHours*3600, s.Baseflow/1000/3600
	lag := max(1, s.lag(slices.Max(storm.Excess)/1000/step))
	wanted := max(lag/stepsPerLag, float64(len(storm.Excess))*step/mostSteps)
	c := newClock(storm.Excess, step, count, 2*lag, wanted, s.isCondensed)
	drain := s.hillslopeRouter(storm, c, base)
	inflows := make([][]float64, len(s.stores))
	var spare []float64
	for i := len(s.stores) - 1; ; i-- {
		own, volumes := &s.stores[i], inflows[i]
		inflows[i] = nil
		if volumes == nil {
			volumes, spare = slices.Grow(spare[:0], len(c.seconds))[:len(c.seconds)], nil
			clear(volumes)
		}
		for _, in := range own.inlets {
			floats.AddScaled(volumes, in.area, drain(in.hillslope))
		}
		if own.area > 0 && own.volumes[len(own.volumes)-1] > 0 {
			own.route(volumes, c.seconds, base, s.Roughness)
		}
		if own.isPool {
			watch(own, volumes, c.seconds)
		}
		switch {
		case i == 0:
			return c.runoff(volumes, own.area)
		case inflows[own.receiver] == nil:
			inflows[own.receiver] = volumes
		default:
			floats.Add(inflows[own.receiver], volumes)
			spare = volumes
		}
	}
}
