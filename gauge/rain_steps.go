package gauge

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

// What the values of rain can be.
const bySteps, wetSteps, cumulative = "steps", "wet-steps", "cumulative"

// dateRain moves daily rain to the time at which its day ends, and notes whether other rain is dated by its start.
func (r *reader) dateRain() error {
	hasClock := func(moment int64) bool { return moment%day != 0 }
	r.isDaily = r.timeCols != nil && !r.record.Undated && !slices.ContainsFunc(r.times, hasClock)
	isStart := r.options.RainFollowsTime || r.layout.datedByStart || startWords.In(r.record.TimeColumn)
	r.layout.datedByStart = isStart && !r.isDaily
	if !r.isRain || !r.isDaily {
		return nil
	}
	ends, isKnown := table.ParseClock(r.options.DayEnds) // after the midnight that starts the row's date
	switch {
	case r.options.DayEnds != "" && (!isKnown || ends < 0 || ends > day):
		return r.fail("--day-ends %q is not a time of day such as 09:00", r.options.DayEnds)
	case isStart:
		ends = day + math.Mod(ends, day)
	case isKnown || endWords.In(r.record.TimeColumn):
	default:
		ends, _ = table.ParseClock(cmp.Or(r.layout.dayEnds, "24:00"))
		if r.layout.dayEnds == "" {
			r.record.doubt("rain_day_assumed", "each day's rain was taken to fall from 00:00 to 24:00 of its date; if the "+
				"gauge is read at 09:00, give --day-ends 09:00, and --rain-time start if that is on the day after the date")
		}
	}
	for i := range r.times {
		r.times[i] += int64(ends)
	}
	return nil
}

// readPeriods starts the span of each row's rain where a column of days, or one of starts, says.
func (r *reader) readPeriods() {
	for col, name := range r.Header {
		var starts, ends []int64
		if r.isRain && startWords.In(name) && len(r.timeCols) == 1 && endWords.In(r.record.TimeColumn) && !r.isDaily {
			starts, _, _ = r.Times(col)
			ends, _, _ = r.Times(r.timeCols...)
		}
		for i := range min(len(starts), len(ends)) {
			r.rows[i].from -= max(0, ends[i]-starts[i])
		}
		for i, isDays := 0, words("period accum*").In(name) && words("days").In(name); isDays && i < len(r.rows); i++ {
			if days, _ := r.Number(i, col); days > 0 && days < 1000 {
				r.rows[i].from -= int64(days * day)
			}
		}
	}
}

func (s span) hasPeriod() bool { return s.from < s.to }

// areTips is true of rows at irregular times that count tips, or that nearly all have the same depth.
func (r *reader) areTips(zerosAllowed bool) bool {
	leaps := leapsOf(r.rows)
	if r.valueCol < 0 || (r.options.Tip > 0 && commonDivisor(leaps) < minute) {
		return true
	} else if _, share := commonest(leaps); share > 0.9 || commonDivisor(leaps) > minute {
		return false
	}
	var wet []int64
	for _, row := range r.rows {
		if row.value > 0 {
			wet = append(wet, int64(math.Round(row.value*100)))
		}
	}
	_, share := commonest(wet)
	return len(wet) >= 3 && share >= 0.6 && (zerosAllowed || 10*len(wet) >= 9*len(r.rows))
}

// paceOfRain also settles what the holes between rows are: dry, gaps, or part of the next row's span.
func (r *reader) paceOfRain(areTips bool) pace {
	if areTips {
		step := cmp.Or(int64(r.options.Step/time.Second), 5*minute)
		if r.options.Tip == 0 || r.options.Step == 0 {
			r.record.doubt("tips_summed", "its rows are the tips of a bucket, and were summed by %s; "+
				"a step without a tip is dry", units.Duration(step))
		}
		return pace{step: step, bridged: 1, ofTips: true, restIsDry: true}
	}
	p, leaps, asked := paceOf(r.rows), leapsOf(r.rows), r.options.RainValues
	step, zeros, holes, havePeriods := commonDivisor(leaps), 0, account{}, slices.ContainsFunc(r.rows, span.hasPeriod)
	for i, leap := range leaps {
		if leap > step {
			holes.add(r.rows[i+1].row, 0)
		}
		if r.rows[i].value == 0 {
			zeros++
		}
	}
	isOnStep := step >= minute && 10*(len(leaps)-holes.rows) >= len(leaps)
	looksWet := holes.rows >= 2 && 10*zeros <= len(leaps) && ((isOnStep && p.coarsest <= step) || havePeriods)
	switch {
	case holes.rows == 0:
	case r.layout.zerosHold:
		p = pace{step: step, bridged: p.bridged}
	case asked == wetSteps, asked == "" && (looksWet || r.layout.rainValues == wetSteps) && r.repair("dry_steps_assumed",
		holes, "it lists only the wet steps, so those left out before a row were taken as dry, and not as gaps"):
		p = pace{step: step, bridged: step, restIsDry: true}
	case p.finest != p.coarsest:
	case isOnStep:
		p.step, p.bridged = step, step
		if asked == "" && !looksWet && 2*zeros <= len(leaps) {
			r.record.doubt("rows_absent", "steps are left out in %d place(s), and are gaps; "+
				"if they were dry, give --rain-values wet-steps", holes.rows)
		}
	case p.bridged > 2*p.step && !havePeriods:
		r.record.doubt("irregular_rain", "its times are irregular, so each depth was spread over the span since the row "+
			"before; if dry steps are left out, give --rain-values wet-steps, and for a bucket's tips, --tip")
	}
	return p
}

// stepSpans has a span for each value, as far as the row before or after, and one for each hole that is dry.
func (r *reader) stepSpans(p pace) []span {
	spans, leaps := make([]span, 0, len(r.rows)), slices.Concat([]int64{0}, leapsOf(r.rows), []int64{0})
	for i, s := range r.rows {
		stated, own, other, length := s.to-s.from, leaps[i], leaps[i+1], min(p.step, p.bridged)
		if r.layout.datedByStart && !p.ofTips {
			own, other = other, own
		}
		if own > 0 && (own <= p.bridged || (r.layout.zerosHold && !(s.value > 0))) {
			length = own
		} else if p.finest != p.coarsest { // the step changes, so it is judged from the other side
			length = min(cmp.Or(other, p.bridged), p.bridged)
		}
		if r.layout.datedByStart && !p.ofTips {
			s.to += length
		}
		s.from = s.to - length
		if stated > 0 && max(stated-length, length-stated) > minute { // not 08:00 to 08:59
			s.from = s.to - stated
		}
		if last := len(spans) - 1; p.restIsDry && last >= 0 && spans[last].to < s.from {
			if spans = append(spans, span{from: spans[last].to, to: s.from, row: s.row}); spans[last].mark == opensGap {
				spans[last+1].value = math.NaN()
			}
		}
		// Rain that gathered takes in the unread rows before it, or the empty ones that its stated period covers.
		for last := len(spans) - 1; last >= 0 && !(spans[last].value > 0) && !s.isGap(); last-- {
			isUnread := s.mark == gathered && spans[last].isGap() && spans[last].to == s.from
			if spans[last].from < s.from && !isUnread {
				break
			}
			s.from, spans = min(s.from, spans[last].from), spans[:last]
		}
		if r.isRate {
			s.value *= float64(s.to-s.from) / hour
		}
		spans = append(spans, s)
	}
	// Blank cells after the last value of a row do not lengthen the record.
	return slices.DeleteFunc(spans, func(s span) bool { return s.isGap() && r.across.Cols != nil })
}
