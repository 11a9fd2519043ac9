package isochrone

import "math"

// Curve is T97 against the runoff intensity, quick enough to be solved for. It is not safe for concurrent use.
//
// It follows only those of the cells of Estimate that are among the slowest under light or under heavy runoff.
// It times them at the rungs of a ladder of intensities, and is a power law between the rungs.
type Curve struct {
	travel  *Travel
	slowest *census
	rungs   map[int]float64 // the logarithm of the seconds
}

// Curve prepares the curve of a basin.
func (t *Travel) Curve() *Curve {
	const light, heavy = 0.5e-3 / 3600, 50e-3 / 3600 // m/s
	all := t.census()
	isSlow := make([]bool, len(all.cells))
	for _, intensity := range []float64{light, heavy} {
		times := t.timesOf(all, intensity)
		least := all.lastToArrive(times, 3*lateShare)
		for i, seconds := range times {
			isSlow[i] = isSlow[i] || seconds >= least
		}
	}
	return &Curve{t, all.keeping(func(i int) bool { return isSlow[i] }), map[int]float64{}}
}

// At is the seconds within which 97% of the area arrives at an intensity.
func (c *Curve) At(intensity float64) float64 {
	const rungsPerDoubling = 2
	rung := func(number int) float64 {
		if _, isKnown := c.rungs[number]; !isKnown {
			times := c.travel.timesOf(c.slowest, math.Exp2(float64(number)/rungsPerDoubling))
			c.rungs[number] = math.Log(c.slowest.lastToArrive(times, lateShare))
		}
		return c.rungs[number]
	}
	place := rungsPerDoubling * math.Log2(intensity)
	below := math.Floor(place)
	return math.Exp((below+1-place)*rung(int(below)) + (place-below)*rung(int(below)+1))
}
