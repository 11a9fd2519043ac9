package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

func TestFitOnTheUsersOwnTablesAndPredict(t *testing.T) {
	t.Parallel()
	basins := "ID;Length (km);Slope (%);Status\nflagged;9;9;truncated\n"
	curves := "id,intensity_mm_h,tc_h\nflagged,1,99\nflagged,2,1\n"
	for i := range 8 {
		length, slope := float64(10+7*i), float64(1+5*i%11)
		basins += fmt.Sprintf("b%d;%g;%g;ok\n", i, length, slope)
		t0, beta := math.Pow(length, 0.6)*math.Pow(slope, -0.3), 0.25*math.Pow(slope, -0.1)
		for _, intensity := range []float64{1, 10, 40} {
			curves += fmt.Sprintf("b%d,%g,%g\n", i, intensity, t0*math.Pow(intensity, -beta))
		}
	}
	dir := filepath.Dir(fixture.File(t, "basins.csv", basins))
	fixture.Must(0, os.WriteFile(filepath.Join(dir, "tc_curves.csv"), []byte(curves), 0o600))
	r := succeed(t, "fit", dir)
	for name, want := range map[string]float64{"alpha1": 0.6, "alpha2": -0.3, "beta0": 0.25, "beta1": 0.1} {
		fixture.Near(t, name, r.number(name), want, 1e-4)
	}
	inside := finish(t, 0, "", "predict", r.dir, "--set", "length=32km", "--set", "slope=1%")
	outside := finish(t, 0, "", "predict", r.dir, "--set", "length=200mi", "--set", "slope=1%")
	fixture.Near(t, "t0", inside.number("t0_h"), 8, 1e-4)
	if inside.warns("outside_range") || !outside.warns("outside_range") || r.at("excluded.0.id") != "flagged" {
		t.Error("the range is not warned of, or the flagged basin is not listed")
	}
	refuse(t, 1, "too few basins", "fit", dir, "--exclude", "b0,b1,b2,b3")
}
