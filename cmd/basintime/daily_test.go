package main

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/internal/fixture"
)

// The flow of a known unit hydrograph is averaged by the day. Timed at 00:00 it seems to come half a day early.
func TestCalibrateTimesADailyMeanAtNoon(t *testing.T) {
	t.Parallel()
	basin := strings.Fields("--area 2000 --transform constant --cn 100")
	day := func(i int) string { return time.Date(2021, 3, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) }
	depths, rain := map[int]float64{1: 24, 2: 48}, "time,rain_mm\n"
	for hour := range 16 * 24 {
		rain += fmt.Sprintf("%s %02d:00,%g\n", day(hour/24), hour%24, depths[(hour-1)/24]/24)
	}
	hourly := fixture.File(t, "rain.csv", rain)
	made := succeed(t, with("hydrograph", basin, []string{"--tc", "72", "--b", "0.6", "--c", "3.2", "--rain", hourly})...)
	flows, daily := made.column("hydrograph.csv", "flow_m3s"), "date,flow_m3s\n"
	for i := range 14 {
		own := flows[24*i:][:25]
		daily += fmt.Sprintf("%s,%g\n", day(i), (floats.Sum(own)-(own[0]+own[24])/2)/24)
	}
	arguments := with("calibrate", []string{"--area", "2000", "--tc", "72", "--transform", "constant", "--rain", hourly},
		[]string{"--flow", fixture.File(t, "flow.csv", daily)})
	atNoon, atMidnight := succeed(t, arguments...), succeed(t, append(arguments, "--no-repair", "flow_at_noon")...)
	if fixture.Near(t, "b", atNoon.number("b"), 0.6, 0.05); atMidnight.number("b") > 0.5 {
		t.Errorf("timed at 00:00, b is %g", atMidnight.number("b"))
	}
}
