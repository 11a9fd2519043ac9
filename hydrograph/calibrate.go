package hydrograph

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/basintime/basintime/internal/parallel"
)

// Event is an observed flood. Flow and Baseflow are depths per step, like the rain; Flow may have gaps.
type Event struct {
	StepHours            float64
	Rain, Flow, Baseflow []float64
}

// DirectRunoff is the depth of flow above the baseflow. Across a gap it is taken to change linearly.
func (e Event) DirectRunoff() (depth float64) {
	earlier, earlierAt := 0.0, -1
	for i, flow := range e.Flow {
		if !math.IsNaN(flow) {
			direct := max(0, flow-e.Baseflow[i])
			depth += direct + float64(i-earlierAt-1)*(direct+earlier)/2
			earlier, earlierAt = direct, i
		}
	}
	return depth
}

// Bound is the range of a parameter. One that starts above 0 is searched on a logarithmic scale.
type Bound struct{ Min, Max float64 }

func (b Bound) at(share float64) float64 {
	share = max(0, min(1, share))
	if b.Min > 0 {
		return b.Min * math.Pow(b.Max/b.Min, share)
	}
	return b.Min + share*(b.Max-b.Min)
}

// Reached tells whether a value lies at either end of the range, unless the range is a single value.
func (b Bound) Reached(value float64) bool {
	const near = 0.002
	return b.Min < b.Max && (value <= b.at(near) || value >= b.at(1-near))
}

// Calibration is a search for the parameters that give the best mean Nash-Sutcliffe efficiency.
type Calibration struct {
	Ratio Bound
	// Retention is fitted within its bounds. If it is nil, each event gets the retention that gives its observed volume.
	Retention *Bound
	// Losses, if not nil, take the place of the curve number. Ratio and Retention are then their two parameters, and the
	// excess must rise or fall steadily with the second. Without bounds for it, that is sought within VolumeRange.
	Losses      func(first, second float64, e Event) (excess []float64)
	VolumeRange Bound
	Shape       []Bound
	Transform   func(shape []float64) Transform
	Seed        uint64
	Trials      int // random ones, before the best are polished; 0 for the usual number
}

// Parameters are what a calibration finds.
type Parameters struct {
	Ratio     float64
	Retention float64 // NaN if each event has its own
	Shape     []float64
}

// Simulation is an event under some parameters.
type Simulation struct {
	Retention float64
	// RainFactor is above 1 if more ran off than fell, and the rain had to be scaled up to match.
	RainFactor   float64
	Excess, Flow []float64
}

// Simulate runs one event.
func (c Calibration) Simulate(p Parameters, e Event) Simulation {
	s := c.lose(p, e)
	transform := c.Transform(p.Shape)
	if stores, startsWet := transform.(Storage); startsWet && len(e.Baseflow) > 0 {
		stores.Baseflow = e.Baseflow[0] / e.StepHours
		transform = stores
	}
	s.Flow = Route(transform, Storm{Rain: e.Rain, Excess: s.Excess, StepHours: e.StepHours}, len(e.Flow))
	floats.Add(s.Flow, e.Baseflow)
	return s
}

// lose finds an event's excess.
func (c Calibration) lose(p Parameters, e Event) Simulation {
	s := Simulation{Retention: p.Retention, RainFactor: 1}
	rain, direct := floats.Sum(e.Rain), e.DirectRunoff()
	if c.Retention == nil {
		s.Retention, s.RainFactor = retentionFor(rain, min(rain, direct), p.Ratio), max(1, direct/rain)
	}
	if c.Losses == nil {
		s.Excess = Losses{[]Part{{s.RainFactor, s.Retention}}, p.Ratio}.Excess(e.Rain)
		return s
	}
	if c.Retention == nil {
		excessAt := func(share float64) float64 { return floats.Sum(c.Losses(p.Ratio, c.VolumeRange.at(share), e)) }
		drier, wetter := 0.0, 1.0
		if excessAt(0) > excessAt(1) {
			drier, wetter = 1, 0
		}
		for range 30 {
			if middle := (drier + wetter) / 2; excessAt(middle) < min(rain, direct) {
				drier = middle
			} else {
				wetter = middle
			}
		}
		s.Retention = c.VolumeRange.at(wetter)
	}
	s.Excess = c.Losses(p.Ratio, s.Retention, e)
	floats.Scale(s.RainFactor, s.Excess)
	return s
}

func (c Calibration) parameters(shares []float64) Parameters {
	p := Parameters{Ratio: c.Ratio.at(shares[0]), Retention: math.NaN()}
	for i, bound := range c.Shape {
		p.Shape = append(p.Shape, bound.at(shares[1+i]))
	}
	if c.Retention != nil {
		p.Retention = c.Retention.at(shares[len(shares)-1])
	}
	return p
}

// Fit tries a Latin hypercube over the bounds, then polishes the best trials by the
// Nelder-Mead method. Each event needs rain, and flow that varies. The same seed gives the same result.
func (c Calibration) Fit(events []Event) Parameters {
	size := 1 + len(c.Shape)
	if c.Retention != nil {
		size++
	}
	misfit := func(shares []float64) (sum float64) {
		for _, e := range events {
			sum += 1 - Score(c.Simulate(c.parameters(shares), e).Flow, e.Flow, e.StepHours).NSE
		}
		for _, share := range shares { // leads the simplex back inside the bounds
			sum += math.Pow(share-max(0, min(1, share)), 2)
		}
		return sum
	}
	trials := make([]optimize.Location, cmp.Or(c.Trials, 200*size))
	random := rand.New(rand.NewPCG(c.Seed, 0))
	for range size {
		for i, stratum := range random.Perm(len(trials)) {
			trials[i].X = append(trials[i].X, (float64(stratum)+random.Float64())/float64(len(trials)))
		}
	}
	byMisfit := func(a, b optimize.Location) int { return cmp.Compare(a.F, b.F) }
	parallel.Each(len(trials), func(i int) { trials[i].F = misfit(trials[i].X) })
	slices.SortStableFunc(trials, byMisfit)
	best := trials[:1+min(5, len(trials)/100)]
	parallel.Each(len(best), func(i int) {
		settled := &optimize.FunctionConverge{Absolute: 1e-10, Iterations: 50}
		settings := &optimize.Settings{FuncEvaluations: 2 * len(trials), Converger: settled}
		simplex := &optimize.NelderMead{SimplexSize: 0.08}
		polished, _ := optimize.Minimize(optimize.Problem{Func: misfit}, best[i].X, settings, simplex)
		if polished != nil && polished.F < best[i].F {
			best[i] = polished.Location
		}
	})
	return c.parameters(slices.MinFunc(best, byMisfit).X)
}
