package gauge

import (
	"cmp"
	"math"
)

// span is a value and its time, in seconds since 1970. Until the span of rain is known, from equals to.
type span struct {
	from, to int64
	value    float64
	row      int // in the table
	mark     verdict
}

func (s span) isGap() bool { return math.IsNaN(s.value) }

// merge leaves one row at each time. Combine gets the value so far, and a row that repeats its time.
func (r *reader) merge(combine func(first float64, again span) float64) {
	kept := r.rows[:0]
	for _, row := range r.rows {
		if last := len(kept) - 1; last >= 0 && row.to == kept[last].to {
			kept[last].value = combine(kept[last].value, row)
		} else {
			kept = append(kept, row)
		}
	}
	r.rows = kept
}

// dropRepeats keeps the first value at each time. Many that disagree are no slip, but a second series.
func (r *reader) dropRepeats() error {
	counts, conflicts, total := &r.record.Counts, account{}, 0.0
	r.merge(func(first float64, again span) float64 {
		counts.Duplicates++
		if math.IsNaN(first) {
			return again.value
		} else if again.value != first && !again.isGap() {
			conflicts.add(again.row, again.value)
		}
		return first
	})
	for _, row := range r.rows {
		if row.isGap() {
			counts.Missing++
		} else {
			total += row.value
		}
	}
	advice := "correct or remove them, or if the clocks went back, give --time-zone"
	counts.Conflicts = conflicts.rows
	if 3*counts.Duplicates >= counts.Rows {
		advice = "if it holds several stations, choose one with --station, or if its times lack the hour, give --time-column"
	}
	isTooMuch := (conflicts.rows >= 3 && 10*counts.Duplicates >= counts.Rows) ||
		(r.isRain && conflicts.rain > max(noise, 0.02*total))
	if conflicts.rows > 0 && (isTooMuch ||
		!r.repair("repeats_dropped", conflicts, "where a time comes again with another value, that was dropped")) {
		return r.Errorf(conflicts.first, "its time has come before with another value, as have %d in all; %s",
			conflicts.rows, advice)
	} else if counts.Missing == len(r.rows) || len(r.rows) < 2 {
		return r.fail("%s has too few numbers to be a record", cmp.Or(r.record.Column, "it"))
	}
	return nil
}

func (r *Record) countGaps() {
	end := 0 // of the stretch before
	for _, run := range append(stretches(r.Values), [2]int{len(r.Values)}) {
		r.Counts.Gaps, r.Counts.GapSteps, end = r.Counts.Gaps+min(1, run[0]-end), r.Counts.GapSteps+run[0]-end, run[1]
	}
}
