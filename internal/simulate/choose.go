package simulate

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// givenFlags names those of the basin's flags that only some transforms take.
func (s BasinSettings) givenFlags() []string {
	return namesOf(map[string]bool{"tc": s.Tc != nil, "t0": s.T0 != nil, "beta": s.Beta != nil,
		"regional": s.Regional != ""})
}

func namesOf(isGiven map[string]bool) []string {
	names := slices.Sorted(maps.Keys(isGiven))
	return slices.DeleteFunc(names, func(name string) bool { return !isGiven[name] })
}

func (k TransformKind) takesAll(flags []string) bool {
	return !slices.ContainsFunc(flags, func(flag string) bool { return !slices.Contains(k.Flags, flag) })
}

// ChooseTransforms checks those that were asked for against the flags that were given, of which each must act on one.
// If none was asked for, it takes the first that all the flags act on: the preferred one, or the release's, or any.
func (c *Catchment) ChooseTransforms(
	asked []string, preferred string, given BasinSettings, flags []string, warnings *warn.List,
) ([]string, error) {
	flags = append(flags, given.givenFlags()...)
	if asked == nil {
		// These two choose the tc of a unit hydrograph, though they also shape any transform's tables for HEC-HMS.
		if given.Method != "" || given.Reference != nil || c.Run == nil {
			preferred = cmp.Or(preferred, "varying")
		}
		candidates := append([]string{cmp.Or(preferred, c.Rules.Transform), "varying", "storage"}, TransformNames()...)
		first := slices.IndexFunc(candidates, func(name string) bool { return TransformNamed(name).takesAll(flags) })
		asked = []string{candidates[max(0, first)]}
	}
	var checks results.Checks
	for _, name := range asked {
		checks.OneOf("transform", name, TransformNames()...)
		if checks.Err != nil {
			return nil, checks.Err
		}
		kind := TransformNamed(name)
		checks.That(c.Run != nil || !kind.NeedsTerrain, "--transform %s needs the terrain; give --basin DIR", name)
		checks.That(!c.isFixed || !kind.NeedsTerrain,
			"--transform %s takes its times from the terrain, not from a tc or a lag", name)
		checks.That(!slices.Contains(flags, "roughness-multiplier") || kind.NeedsTerrain, "--roughness-multiplier here "+
			"acts only on %s; for the others give it to `run`", takersOf("roughness-multiplier"))
		if checks.Err == nil {
			c.reviewTransform(name, warnings)
		}
	}
	for _, flag := range flags {
		acts := slices.ContainsFunc(asked, func(name string) bool { return TransformNamed(name).takesAll([]string{flag}) })
		checks.That(acts, "--%s would not be used by --transform %s; it is for --transform %s",
			flag, strings.Join(asked, ","), takersOf(flag))
	}
	return asked, checks.Err
}

func takersOf(flag string) string {
	names := slices.DeleteFunc(TransformNames(), func(name string) bool {
		return !slices.Contains(TransformNamed(name).Flags, flag)
	})
	return strings.Join(names, ", ")
}

func (c *Catchment) reviewTransform(name string, warnings *warn.List) {
	if (name == "time-area" || name == "clark") && c.Run.TravelTime.Speed == "velocity" {
		warnings.Add("velocity_histogram", "the run timed the water, not the wave, "+
			"so its histogram is slower than a flood; repeat it as `basintime run --speed celerity`")
	}
}

// prepareBasin reads the basin, and makes its losses and transforms.
func (f *Flood) prepareBasin() (err error) {
	s := &f.Settings
	given, isDesign := s.BasinSettings, s.Rain == ""
	if f.Basin, err = OpenCatchment(&s.BasinSettings, isDesign, &f.Warnings); err != nil {
		return err
	}
	var preferred string
	if s.Tc != nil || s.PeakRateFactor != nil { // as the manuals that these come from have it
		preferred = "scs"
	}
	if s.Lag != nil {
		given.Tc = nil
	}
	flags := namesOf(map[string]bool{
		"b": s.B != nil, "c": s.C != nil, "lag": s.Lag != nil, "peak-rate-factor": s.PeakRateFactor != nil,
		"storage": s.Storage != nil, "roughness-multiplier": s.Multiplier != 1, "reservoirs": s.Reservoirs != "",
	})
	if s.Transforms, err = f.Basin.ChooseTransforms(s.Transforms, preferred, given, flags, &f.Warnings); err != nil {
		return err
	}
	if err := f.openDesign(); err != nil {
		return err
	}
	if f.ground, err = f.Basin.Ground(f.design, s.Options, &f.Warnings); err != nil {
		return err
	}
	f.basin = flood.Basin{
		Area: f.Basin.Area, Tc: f.Basin.ConstantTc, Baseflow: s.Baseflow, Recession: s.Recession,
		Duration: s.Duration, Step: s.Step,
	}
	if isDesign && f.Basin.Rules.OneStormLength && TransformNamed(s.Transforms[0]).NeedsTerrain {
		if f.basin.Tc, err = f.Basin.stormTc(f.design, s.Multiplier); err != nil {
			return err
		}
	}
	if f.basin.Losses, err = f.design.LossesOn(f.Basin.Area, f.ground, &f.Warnings); err != nil {
		return err
	}
	return f.makeTransforms()
}

func (f *Flood) makeTransforms() error {
	s := &f.Settings
	if slices.Contains(s.Transforms, "clark") && s.Storage == nil {
		s.Storage = &f.Basin.Run.TravelTime.Mean
		if f.Basin.isRetimed {
			s.Storage = &f.Basin.Run.Recommended.Lag
		}
		f.Warnings.Add("storage_assumed", "Clark's storage coefficient is taken as the mean travel time, %s h; "+
			"give --storage, or find it with calibrate", report.Number(*s.Storage))
	}
	shape := s.shape()
	s.B, s.C = &shape.B, &shape.C
	setup := Setup{Catchment: f.Basin, Stores: func() (hydrograph.Storage, error) {
		stores, err := f.Basin.Stores(f.design, f.ground)
		f.basin.Reservoirs = stores.Reservoirs
		lakes.ReviewPlaces(lakes.NumbersOf(stores.Reservoirs), f.design.Reservoirs(), &f.Warnings)
		return stores.Storage, err
	}}
	for _, name := range s.Transforms {
		shaped, err := TransformNamed(name).New(setup)
		if err != nil {
			return err
		}
		transform, err := shaped(shape)
		f.transforms = append(f.transforms, transform)
		if err != nil {
			return err
		}
	}
	f.basin.Transform = f.transforms[0]
	f.basin.IsMeasured = s.Transforms[0] == "storage" && f.Basin.Run.Model.IsMeasured && s.Multiplier == 1
	return nil
}
