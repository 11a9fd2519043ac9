package gauge

import (
	"cmp"
	"slices"
	"time"

	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/units"
)

// leapsOf lists the seconds from each row to the next.
func leapsOf(rows []span) []int64 {
	leaps := make([]int64, max(0, len(rows)-1))
	for i := range leaps {
		leaps[i] = rows[i+1].to - rows[i].to
	}
	return leaps
}

// commonest is the number that comes most often, and its share of them all.
func commonest(numbers []int64) (number int64, share float64) {
	counts := map[int64]int{}
	for _, own := range numbers {
		if counts[own]++; counts[own] > counts[number] {
			number = own
		}
	}
	return number, float64(counts[number]) / float64(len(numbers))
}

// commonDivisor is the longest step of which every leap is a multiple.
func commonDivisor(leaps []int64) (divisor int64) {
	for _, leap := range leaps {
		for leap != 0 {
			divisor, leap = leap, divisor%leap
		}
	}
	return divisor
}

// pace is how often a record has a row, in seconds.
type pace struct {
	step, bridged    int64 // the usual leap, and the longest that is not a gap
	finest, coarsest int64 // of the leaps that come several times running, as a logger's steps do; or 0
	restIsDry        bool  // what no row of rain covers is dry, and not a gap
	ofTips           bool  // each row is a moment
}

var roundSteps = []int64{day, day / 2, day / 4, 3 * hour, 2 * hour, hour, 1800, 900, 720, 600, 360, 300, 120, 60, 10, 1}

func paceOf(rows []span) (p pace) {
	leaps := leapsOf(rows)
	const running = 6
	for i, same := 1, 1; i < len(leaps); i++ {
		same++
		if leaps[i] != leaps[i-1] {
			same = 1
		} else if same == running {
			p.finest, p.coarsest = min(cmp.Or(p.finest, leaps[i]), leaps[i]), max(p.coarsest, leaps[i])
		}
	}
	slices.Sort(leaps)
	quantile := func(share float64) int64 { return leaps[int(share*float64(len(leaps)-1))] }
	switch p.step = quantile(0.25); {
	case p.step == quantile(0.75):
		p.bridged = max(p.coarsest, p.step+p.step/2)
	case commonDivisor(leaps)%p.step == 0 && p.coarsest > p.step:
		p.bridged = p.coarsest
	default: // an irregular record notes changes, so it has long spans of steady flow
		p.step = roundSteps[slices.IndexFunc(roundSteps, func(step int64) bool { return step <= p.step })]
		p.bridged = max(p.coarsest, 4*quantile(0.9))
	}
	// A logger that speeds up in floods has its peaks at the finer step. A few such rows do not set the pace.
	if p.finest > 0 && p.finest < p.step && quantile(0.02) <= p.finest {
		p.step = p.finest
	}
	return p
}

// chooseStep takes the user's step, or the record's own. It refuses a series too long to hold, or nearly all gap.
func (r *reader) chooseStep(p pace, first, last int64) (int64, error) {
	step := cmp.Or(max(0, int64(r.options.Step/time.Second)), min(p.step, 366*day))
	r.record.Step = time.Duration(step) * time.Second
	if p.finest != p.coarsest && r.options.Step == 0 {
		fate := "the coarser parts were divided"
		if p.finest < step {
			fate = "what the finer rows show is lost, so give --step to keep it"
		}
		r.record.doubt("mixed_steps", "it has mixed steps, from %s to %s, and was put on %s: %s",
			units.Duration(p.finest), units.Duration(p.coarsest), units.Duration(step), fate)
	}
	const mostSteps, bytesPerStep, small, mostPerRow = 60_000_000, 48, 1_000_000, 2000
	count, leaps := (last-first)/step+1, leapsOf(r.rows)
	i := slices.Index(leaps, slices.Max(leaps))
	isMostlyGap := count > mostPerRow*int64(len(r.rows)) && 2*leaps[i] > last-first
	if count < small || (count <= mostSteps && !isMostlyGap && count*bytesPerStep <= cmp.Or(memory.Available(), 1<<62)) {
		return step, nil
	}
	return 0, r.Errorf(r.rows[i+1].row, "the longest leap, from %s to %s, is here; at a step of %s, the record "+
		"has %d steps for %d rows, which is too many to hold; check the dates, split the file, or give a longer --step",
		stamp(r.rows[i].to), stamp(r.rows[i+1].to), units.Duration(step), count, len(r.rows))
}
