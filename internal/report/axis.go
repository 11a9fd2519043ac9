package report

import (
	"math"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
)

func (a Axis) holds(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (!a.Log || value > 0)
}

// apply styles an axis whose range the data have set, and gives it about count round ticks.
func (a Axis) apply(axis *plot.Axis, count int) {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans"}
	axis.Label.Text, axis.Label.Padding, axis.Padding = a.Label, 4, 0
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = font.From(sans, 10), Ink
	axis.Tick.Label.Font, axis.Tick.Label.Color = font.From(sans, 9), Ink
	axis.Color, axis.Tick.Color, axis.Tick.Length = Grey, Grey, 4
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 1, 1
	}
	var ticks []plot.Tick
	switch {
	case a.Names != nil:
		axis.Min, axis.Max = -0.6, float64(len(a.Names))-0.4
		for i, name := range a.Names {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: Printable(name) + " "})
		}
	case a.Log:
		margin := max(1.08, math.Pow(axis.Max/axis.Min, 0.04))
		axis.Min, axis.Max, axis.Scale = axis.Min/margin, axis.Max*margin, plot.LogScale{}
		ticks = logTicks(axis.Min, axis.Max, count+3)
	case a.Dates:
		axis.Max = max(axis.Max, axis.Min+60)
		ticks = dateTicks(axis.Min, axis.Max, count)
	default:
		if !a.Floating {
			axis.Min = min(axis.Min, 0)
		}
		if axis.Max-axis.Min <= 1e-9*math.Abs(axis.Max) {
			axis.Max = axis.Min + max(1, 0.1*math.Abs(axis.Min))
		}
		step := RoundUp((axis.Max - axis.Min) / float64(count+2))
		axis.Min, axis.Max = math.Floor(axis.Min/step+1e-9)*step, math.Ceil(axis.Max/step-1e-9)*step
		for i := math.Round(axis.Min / step); i*step <= axis.Max+step/2; i++ {
			ticks = append(ticks, tick(i*step))
		}
	}
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

func tick(value float64) plot.Tick { return plot.Tick{Value: value, Label: Digits(value, 6, false)} }

// RoundUp is the least of 1, 2 or 5 times a power of ten that is at least value.
func RoundUp(value float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(value)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= value*(1-1e-9) {
			return multiple * power
		}
	}
	return 10 * power
}

// logTicks takes the finest round set of which at most count fall in the range.
func logTicks(least, most float64, count int) (ticks []plot.Tick) {
	finestFirst := [][]float64{
		{1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9}, {1, 1.5, 2, 3, 4, 5, 7}, {1, 2, 5}, {1, 3}, {1},
	}
	for _, multiples := range finestFirst {
		ticks = nil
		for power := math.Floor(math.Log10(least)); power <= math.Log10(most); power++ {
			for _, multiple := range multiples {
				if value := multiple * math.Pow(10, power); value >= least && value <= most {
					ticks = append(ticks, tick(value))
				}
			}
		}
		if len(ticks) <= count {
			break
		}
	}
	return ticks
}

func dateTicks(least, most float64, count int) (ticks []plot.Tick) {
	const hour, day, month = 3600.0, 86400.0, 30.44 * 86400
	wanted := (most - least) / float64(count)
	add := func(moment time.Time, layout string) {
		if value := float64(moment.Unix()); value >= least && value <= most {
			ticks = append(ticks, plot.Tick{Value: value, Label: moment.Format(layout)})
		}
	}
	steps := []float64{hour / 6, hour / 2, hour, 3 * hour, 6 * hour, day / 2, day, 2 * day, 4 * day, 7 * day, 14 * day}
	for _, step := range steps {
		if step >= wanted {
			for at := math.Floor(least/step) * step; at <= most; at += step {
				add(time.Unix(int64(at), 0).UTC(), map[bool]string{true: "2 Jan 15:04", false: "2 Jan"}[step < day])
			}
			return ticks
		}
	}
	months, layout := 12*int(max(1, RoundUp(wanted/month/12))), "2006"
	for _, few := range []int{6, 3, 1} {
		if float64(few)*month >= wanted {
			months, layout = few, "Jan 2006"
		}
	}
	for at := time.Unix(int64(least), 0).UTC().Year() * 12 / months * months; ; at += months {
		moment := time.Date(at/12, time.Month(at%12+1), 1, 0, 0, 0, 0, time.UTC)
		add(moment, layout)
		if float64(moment.Unix()) > most {
			return ticks
		}
	}
}
