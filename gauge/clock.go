package gauge

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/basintime/basintime/internal/table"
)

// mendClock undoes midnight written as the start of the day that it ends, and summer time.
func (r *reader) mendClock() error {
	times, rowOf := r.times, func(i int) int { return i }
	if backwards(times) > len(times)/2 {
		slices.Reverse(times)
		defer slices.Reverse(times)
		rowOf = func(i int) int { return len(times) - 1 - i }
	}
	var late []int
	for i := 1; i < len(times); i++ {
		endsDay := times[i]%day == 0 && times[i] < times[i-1] && times[i-1] < times[i]+day
		if endsDay && (i+1 == len(times) || times[i+1] > times[i]+day) {
			late = append(late, i)
		}
	}
	putsInOrder := late != nil && 5*len(late) >= 4*backwards(times)
	if putsInOrder && r.repair("midnight_moved", account{len(late), rowOf(late[0]), 0},
		"a time of 00:00 that follows 23:00 or so of the same date was taken for the midnight that ends it") {
		for _, i := range late {
			times[i] += day
		}
	}
	zone, err := r.zone()
	if err != nil || r.record.UTC || r.record.Undated {
		return err
	}
	var c clock
	if zone == nil {
		c = r.guessClock()
	} else if r.record.Offset = new(time.Duration(standardOffset(zone, times)) * time.Second); !r.isDaily {
		c = follow(times, zone)
	}
	if c.unreal.rows > 0 && r.allows("clock_change") {
		return r.Errorf(rowOf(c.unreal.first), "the clocks of %s skip this time; if the record keeps standard time "+
			"all year, give --no-repair clock_change", zone)
	}
	c.moved.first = rowOf(c.moved.first)
	if r.repair("clock_change", c.moved,
		"its clock keeps daylight saving time, so the times of summer were moved back to standard time") {
		copy(times, c.standard)
		if c.unsure.rows > 0 {
			r.record.doubt("clock_ambiguous", "on %d night(s), as at line %d, the hour that comes twice is written once, "+
				"and was taken for the first; its rows may be an hour early", c.unsure.rows, r.Line(rowOf(c.unsure.first)))
		}
	}
	return nil
}

func backwards(times []int64) (count int) {
	for i := 1; i < len(times); i++ {
		if times[i] < times[i-1] {
			count++
		}
	}
	return count
}

var zoneInName = regexp.MustCompile(`(?i:utc|gmt)( ?[+-]\d\d?(:?\d\d)?)?|\b[A-Z]{1,3}[SE][TZ]\b`)

// zone is the one that the file states, or else the user's, which may be meant for another record. It may be nil.
func (r *reader) zone() (*time.Location, error) {
	asked, isAsked := table.Zone(r.options.Zone)
	if !isAsked && r.options.Zone != "" {
		return nil, r.fail("--time-zone %q is not known; give a name such as Europe/Vienna, or an offset such as UTC-6",
			r.options.Zone)
	}
	name := cmp.Or(zoneInName.FindString(r.record.TimeColumn), r.heading.Value(zoneKeys))
	stated, isStated := table.Zone(name)
	if isStated && isAsked && standardOffset(stated, r.times) != standardOffset(asked, r.times) {
		r.record.doubt("zone_ignored", "it says that its times are in %s, so --time-zone was not applied to it", name)
	}
	return cmp.Or(stated, asked), nil
}

func offsetAt(zone *time.Location, moment int64) int64 {
	_, offset := time.Unix(moment, 0).In(zone).Zone()
	return int64(offset)
}

// standardOffset is that of the winter at the end of a record, in seconds ahead of UTC.
func standardOffset(zone *time.Location, times []int64) int64 {
	last := times[len(times)-1]
	return min(offsetAt(zone, last), offsetAt(zone, last-120*day), offsetAt(zone, last-240*day))
}

// clock is a record's times as those of a zone, and how well they agree with its changes.
type clock struct {
	standard      []int64
	moved, unreal account // the rows of summer, and those in an hour that the clocks skip
	unsure        account // the last row of an hour that comes twice, if the record has it only once
	changes       []int   // the first row after each change
}

// follow puts times on a zone's standard time. In the hour that comes twice, a time that has come is of the second.
func follow(times []int64, zone *time.Location) clock {
	c, standard := clock{standard: make([]int64, len(times))}, standardOffset(zone, times)
	var before, after, last int64 // the offsets around the row's day, and that of the row before
	for i, wall := range times {
		if i == 0 || wall/day != times[i-1]/day {
			before, after = offsetAt(zone, wall-2*day), offsetAt(zone, wall+2*day)
		}
		offset := before
		if before != after {
			fitsBefore, fitsAfter := offsetAt(zone, wall-before) == before, offsetAt(zone, wall-after) == after
			if hasCome := i > 0 && wall-before+standard <= c.standard[i-1]; fitsAfter && (!fitsBefore || hasCome) {
				offset = after
			} else if !fitsBefore {
				c.unreal.add(i, 0)
			}
		}
		c.standard[i] = wall - offset + standard
		if offset != standard {
			c.moved.add(i, 0)
		}
		if i > 0 && offset != last {
			c.changes = append(c.changes, i)
			if wall > times[i-1] && offsetAt(zone, times[i-1]-offset) == offset {
				c.unsure.add(i-1, 0)
			}
		}
		last = offset
	}
	return c
}

// usualZones have between them the nights and hours at which most clocks change.
var usualZones = words("Europe/London Europe/Berlin Europe/Helsinki America/New_York Australia/Sydney Pacific/Auckland")

// guessClock finds a zone whose change the record shows on every such night that it covers.
// One missing row is no evidence, and nor are any in a record that often lacks some.
func (r *reader) guessClock() clock {
	times, leaps, doubted := r.times, make([]int64, len(r.times)-1), 0
	for i := range leaps {
		leaps[i] = times[i+1] - times[i]
	}
	step, share := commonest(leaps)
	isChange := func(leap int64) bool { return leap <= 0 || leap == step+hour }
	if step <= 0 || step > hour || backwards(times) > 2+len(times)/1000 || !slices.ContainsFunc(leaps, isChange) {
		return clock{}
	}
	for _, name := range usualZones {
		zone, _ := table.Zone(name)
		c := follow(times, zone)
		skips, repeats, against := 0, 0, c.unreal.rows
		for _, row := range c.changes {
			written, standard := leaps[row-1], c.standard[row]-c.standard[row-1]
			switch {
			case written <= 0 && standard > 0:
				repeats, doubted = repeats+1, row
				against += backwards(c.standard[row-1 : min(len(times), row+3)]) // the two hours are sorted together
			case standard == step && share > 0.75:
				skips++
			case written == step || standard <= 0:
				against++
			}
		}
		if against == 0 && (repeats > 0 || skips > 1 || (skips == 1 && step < hour)) {
			return c
		} else if against == 0 && skips == 1 && share > 0.95 {
			doubted = c.changes[0]
		}
	}
	if doubted > 0 {
		r.record.doubt("clock_change", "the clocks may have changed on %.10s, but the record does not prove it, so no "+
			"time was moved; if it keeps daylight saving time, name its zone with --time-zone", stamp(times[doubted]))
	}
	return clock{}
}
