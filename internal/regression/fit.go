// Package regression fits times across the basins of a region, and says how well the result predicts another basin.
//
// Its one form is ln t = Σ b·term − β0·J^−β1·ln i, where a term is a logarithm, a constant 1, or 1 within a region
// and 0 outside it. Times that have no runoff i are taken at i = 1, which leaves out β0 and β1.
package regression

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/warn"
)

// Sample is one basin.
type Sample struct {
	Terms    []float64
	LogSlope float64 // ln J
	Family   int     // shared by the basins that lie in one another

	n, x, y, xx, xy, yy float64 // sums over its points, with x = ln i and y = ln t
}

// Add gives the basin a time at a runoff.
func (s *Sample) Add(runoff, time float64) {
	x, y := math.Log(runoff), math.Log(time)
	s.n, s.x, s.y, s.xx, s.xy, s.yy = s.n+1, s.x+x, s.y+y, s.xx+x*x, s.xy+x*y, s.yy+y*y
}

// IsSound tells that the basin has a time, and a finite value for everything.
func (s *Sample) IsSound() bool {
	isNotFinite := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
	return s.n > 0 && !isNotFinite(s.xy) && !slices.ContainsFunc(s.Terms, isNotFinite)
}

// Fit is the parameters β0, β1 and then the b of each term, and how far they can be trusted.
type Fit struct {
	Parameters   []float64
	Lower, Upper []float64 // the 95% interval of each, from resampling whole families
	R2, Error    float64   // on logarithms; the error is a root mean square
	// LeftOut is each basin's error under the fit to the other families, and Bias is the mean of ln(fitted/own) then.
	// They are NaN where the others do not suffice.
	LeftOut, Bias []float64
	Families      int
	// IsByBasin tells that the families were too few, so that basins were resampled and left out singly.
	IsByBasin bool
}

// Run fits all parameters at once to every point of every basin, by least squares. The resampling has a fixed seed.
func Run(samples []Sample) (f Fit, err error) {
	const usualBeta, leastFamilies = 0.294, 5
	start := make([]float64, 2+len(samples[0].Terms))
	start[0] = usualBeta
	if f.Parameters, err = solve(samples, start); err != nil {
		return f, err
	}
	var all Sample
	for _, s := range samples {
		all.n, all.y, all.yy = all.n+s.n, all.y+s.y, all.yy+s.yy
	}
	squares, _, _ := linearize(samples, f.Parameters)
	squares = max(0, squares)
	f.R2, f.Error = 1-squares/(all.yy-all.y*all.y/all.n), math.Sqrt(squares/all.n)

	families := group(samples, func(i int) int { return samples[i].Family })
	f.Families, f.IsByBasin = len(families), len(families) < min(leastFamilies, len(samples))
	if f.IsByBasin {
		families = group(samples, func(i int) int { return i })
	}
	f.leaveOut(samples, families)
	f.resample(samples, families)
	return f, nil
}

// group lists the places of the samples that share a key.
func group(samples []Sample, keyOf func(i int) int) (groups [][]int) {
	places := map[int]int{}
	for i := range samples {
		place, isKnown := places[keyOf(i)]
		if !isKnown {
			place, groups = len(groups), append(groups, nil)
			places[keyOf(i)] = place
		}
		groups[place] = append(groups[place], i)
	}
	return groups
}

func appendFamily(to, samples []Sample, family []int) []Sample {
	for _, i := range family {
		to = append(to, samples[i])
	}
	return to
}

func (f *Fit) leaveOut(samples []Sample, families [][]int) {
	f.LeftOut = slices.Repeat([]float64{math.NaN()}, len(samples))
	f.Bias = slices.Clone(f.LeftOut)
	parallel.Each(len(families), func(left int) {
		var others []Sample
		for other, family := range families {
			if other != left {
				others = appendFamily(others, samples, family)
			}
		}
		parameters, err := solve(others, f.Parameters)
		if err != nil {
			return
		}
		for _, i := range families[left] {
			s := samples[i]
			squares, _, _ := linearize(samples[i:i+1], parameters)
			intercept, slope := s.line(parameters)
			f.LeftOut[i], f.Bias[i] = math.Sqrt(max(0, squares)/s.n), intercept+(slope*s.x-s.y)/s.n
		}
	})
}

func (f *Fit) resample(samples []Sample, families [][]int) {
	const resamples = 1000
	fits := make([][]float64, resamples)
	parallel.Each(resamples, func(i int) {
		random := rand.New(rand.NewPCG(1, uint64(i)))
		var drawn []Sample
		for range families {
			drawn = appendFamily(drawn, samples, families[random.IntN(len(families))])
		}
		fits[i], _ = solve(drawn, f.Parameters) // a draw of too few different basins has no fit
	})
	for j, best := range f.Parameters {
		values := []float64{best}
		for _, fit := range fits {
			if fit != nil && fit[j] != 0 { // it is 0 where a draw lacks the region
				values = append(values, fit[j])
			}
		}
		slices.Sort(values)
		f.Lower = append(f.Lower, stat.Quantile(0.025, stat.Empirical, values, nil))
		f.Upper = append(f.Upper, stat.Quantile(0.975, stat.Empirical, values, nil))
	}
}

// Review warns if the errors could not be found on whole families.
func (f Fit) Review(warnings *warn.List) {
	if f.IsByBasin {
		warnings.Add("nested_basins", "the %d basins lie in one another, and make only %d independent families; they were "+
			"left out and resampled singly, so the intervals and the errors are optimistic", len(f.LeftOut), f.Families)
	}
}
