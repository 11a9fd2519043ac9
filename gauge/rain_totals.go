package gauge

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

// course counts how the values of a column move.
type course struct {
	rises, holds, falls int     // against the top since the last fall; to hold is to be wet, and within noise of it
	declines            int     // against the value before, however slight
	greatestRise        float64 // from one value to the next
}

func courseOf(rows []span) (c course) {
	before, top := math.NaN(), math.NaN()
	for _, row := range rows {
		switch {
		case row.isGap():
			continue
		case row.value > top:
			c.rises, c.greatestRise = c.rises+1, max(c.greatestRise, row.value-before)
		case row.value < top-min(noise, top/10):
			c.falls, top = c.falls+1, row.value
		case row.value > 0 && top > 0:
			c.holds++
		}
		if row.value < before {
			c.declines++
		}
		before, top = row.value, greater(top, row.value)
	}
	return c
}

var spanInName = regexp.MustCompile(`\d+_?(h|hrs?|hours?|min[a-z]*|d|days?)(_|$)`)

// window is the span that the column's name gives each value, if some rows are closer than that. Otherwise it is 0.
func (r *reader) window() int64 {
	name := r.record.Column
	window := int64(hour * table.Hours(spanInName.FindString(table.Key(name))))
	if words("hourly* hour p01i p01m").In(name) {
		window = cmp.Or(window, hour)
	} else if words("daily* today day midnight").In(name) {
		window = cmp.Or(window, day)
	}
	if !slices.ContainsFunc(leapsOf(r.rows), func(leap int64) bool { return leap > 0 && leap < window*9/10 }) {
		return 0
	}
	return window
}

// isTotal tells values that take in the rain of earlier rows from those that do not.
// Rain by step falls about as often as it rises. A total rises several times for each fall, and holds in between.
func (r *reader) isTotal() (bool, error) {
	asked, name, c := r.options.RainValues, r.record.Column, courseOf(r.rows)
	isNamed := runningTotal.In(name) || r.layout.rainValues == cumulative
	isSaid := r.window() > 0 || (isNamed && c.falls <= c.rises+1 && 3*c.falls <= c.rises+c.holds)
	// Fewer rises and steps than these could be chance, and each fall, which would be a reset, needs more to outweigh it.
	const leastRises, leastSteps, stepsPerFall = 3, 5, 6
	mostlyGrows := c.rises >= leastRises && c.rises+c.holds >= leastSteps+stepsPerFall*c.falls
	looksSo := mostlyGrows && (c.falls == 0 || min(c.rises, c.holds) >= 2*c.declines)
	switch isDepth := !r.isRate && r.valueCol >= 0; {
	case !isDepth && asked == cumulative:
		return false, r.fail("--rain-values cumulative needs a column of depths, and it took %q in %s", name, r.record.Unit)
	case !isDepth:
	case asked == cumulative, asked == "" && (isSaid || (looksSo && r.options.Tip > 0)):
		return true, nil
	case asked != bySteps && (isSaid || looksSo || (c.rises >= 2*c.falls && findSchedule(r.rows, 0, c).resets >= 4)):
		return false, r.fail("%s looks like a running total; give --rain-values cumulative if it is, "+
			"or --rain-values steps if each value fell in its own step", name)
	case isSaid || (isNamed && asked == ""):
		r.record.doubt("running_total", "%s is named as a running total, but each value was taken as that of its own "+
			"step, since it often falls or --rain-values says so", name)
	}
	return false, nil
}

// fitTotals finds since when each value has gathered: a fixed time before, a time of the clock, or the last reset.
func (r *reader) fitTotals() (p pace, err error) {
	r.rows = slices.DeleteFunc(r.rows, span.isGap) // the next reading has their rain
	all, name := len(r.rows), r.record.Column
	r.merge(func(_ float64, again span) float64 { return again.value })
	if count := len(r.rows); count < 2 || (all-count > 3 && 3*count < 2*all) {
		return p, r.fail("%s has %d values at %d times, which is not one running total", name, all, count)
	}
	window, c := r.window(), courseOf(r.rows)
	p, s := paceOf(r.rows), findSchedule(r.rows, window, c)
	var rolling []span
	for i := 0; window > 0 && i < len(r.rows); i++ {
		rolling = append(rolling, r.rows[i])
		rolling[i].from = rolling[i].to - window
	}
	rolling, m := fit(rolling)
	isExact := m.slight.rows == 0 && !m.unplaced.exceeds(0.1, all)
	isClose := s.period == 0 && 10*m.slight.rows <= c.rises && 2*m.unplaced.rows <= all
	switch {
	case len(rolling) > 1 && m.short.rows == 0 && (isExact || isClose):
		r.rows = rolling
		r.record.doubt("running_total", "each value of %s has the rain of the last %s, so the overlap was taken off; "+
			"%d row(s) could not be used", name, units.Duration(window), m.unplaced.rows)
	case window > 0 && s.period == 0 && r.options.RainValues != cumulative:
		return p, r.fail("by its name, %s has the rain of %s, so its rows overlap, but they do not fit together "+
			"as a rolling total; if each value fell in its own step, give --rain-values steps", name, units.Duration(window))
	default:
		if err = r.dropGlitches(s); err == nil {
			err = r.fitSinceResets(s, p.step)
		}
		p.ofTips = s.period == 0 && r.areTips(true)
	}
	p.bridged = max(p.bridged, min(max(s.period, window), hour))
	if r.rows[0].value == 0 {
		r.rows[0].from = max(r.rows[0].from, r.rows[0].to-p.step)
	}
	return p, err
}

// fitSinceResets takes the increments of a running total. Its level at the start, or after a fall that is not on
// schedule, is rain only if it is small, since a counter may start anywhere and a gauge may be emptied in part.
func (r *reader) fitSinceResets(s schedule, step int64) error {
	var falls, partial account
	c, before := courseOf(r.rows), r.rows[0].to-step
	from, base, top := before, 0.0, math.Inf(1)
	for i, row := range r.rows {
		switch fell := row.value < top-noise || (row.value == 0 && top > 0); {
		case s.period > 0 && (i == 0 || s.resetsBetween(before, row.to)):
			if from = s.lastBefore(row.to); i > 0 && from-before < step {
				from = before
			}
		case s.period == 0 && fell && (i == 0 || r.allows("total_reset")):
			atMidnight := schedule{period: day}.resetsBetween(before, row.to+1)
			from, base = before, 0
			if row.value > c.greatestRise || (row.value > top/2 && !atMidnight) {
				base = row.value
			}
			top = row.value
			if i > 0 {
				falls.add(row.row, row.value-base)
				if row.value > 0 {
					partial.add(row.row, 0)
				}
			}
		}
		r.rows[i].from, r.rows[i].value, before, top = from, row.value-base, row.to, max(top, row.value)
	}
	var m misfits
	if r.rows, m = fit(r.rows); m.short.rows > 0 || partial.exceeds(0.1, c.rises) {
		bad := cmp.Or(m.short, partial)
		return r.Errorf(bad.first, "%s falls here, and in %d row(s) in all, which a running total should not; "+
			"correct them, or if each value fell in its own step, give --rain-values steps", r.record.Column, bad.rows)
	}
	what := "a running total"
	if s.period > 0 {
		what += fmt.Sprintf(" whose rows overlap, reset every %s as at %s", units.Duration(s.period), stamp(s.phase)[11:])
	}
	r.record.doubt("running_total", "%s is %s, so its increments were taken", r.record.Column, what)
	r.repair("total_reset", falls, "where the total falls, it was taken to be reset or emptied, and was counted on "+
		"from its new level, which is itself rain only if it is small")
	return nil
}
