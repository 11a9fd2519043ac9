// This file takes a run folder, a regional formula or a few numbers to the transforms that make its floods.

package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/regionalformula"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// BasinSettings say where the basin's area and power law come from.
type BasinSettings struct {
	Basin     string   `json:"basin"`
	Method    string   `json:"method"`
	Regional  string   `json:"regional"`
	Set       []string `json:"set"`
	Area      *float64 `json:"area_km2"`
	T0        *float64 `json:"t0_h"`
	Beta      *float64 `json:"beta"`
	Tc        *float64 `json:"tc_h"`
	Reference *float64 `json:"reference_intensity_mm_h"`

	Defaults release.Name `json:"-"`
}

// Catchment is the basin as the transforms see it.
type Catchment struct {
	Area       float64 `json:"area_km2"`
	T0         float64 `json:"t0_h"`
	Beta       float64 `json:"beta"`
	Reference  float64 `json:"reference_intensity_mm_h"`
	ConstantTc float64 `json:"constant_tc_h"`

	Rules release.Floods     `json:"-"`
	Run   *runfolder.Summary `json:"-"` // nil unless the basin is that of a run

	dir          string
	runsTc       float64                       // h, by the run's own law at its own intensity
	hasGivenLaw  bool                          // the user's, not the run's
	isFixed      bool                          // the user gave a plain tc
	isRetimed    bool                          // its reference is another runoff than that of the run's maps
	rainRatio    float64                       // of the rain to that runoff
	cells        func() (flood.Terrain, error) // without their Travel
	wave         func() (flood.Terrain, error) // with it, as the run's floods take them
	followsCurve bool                          // the run's, in place of the law that is fitted to it

}

// OpenCatchment lays, each over the one before, the run, the regional formula and the numbers given.
// It fills in the method that it took. For a design storm it takes a run's design times, and otherwise its maps'.
func OpenCatchment(s *BasinSettings, isForDesign bool, warnings *warn.List) (*Catchment, error) {
	var checks results.Checks
	checks.OneOf("method", s.Method, "", "recommended", "segments", "cells")
	if checks.Err != nil {
		return nil, checks.Err
	}
	c := &Catchment{Beta: math.NaN(), Reference: 10, Rules: s.Defaults.Release().Floods}
	if s.Basin != "" {
		if err := c.takeRun(s, isForDesign, warnings); err != nil {
			return nil, err
		}
	}
	s.Method = cmp.Or(s.Method, "segments")
	if s.Regional != "" {
		if err := c.takeFormula(s, warnings); err != nil {
			return nil, err
		}
	}
	c.Area, c.Reference = option.Or(s.Area, c.Area), option.Or(s.Reference, c.Reference)
	c.T0, c.Beta = option.Or(s.T0, c.T0), option.Or(s.Beta, c.Beta)
	c.hasGivenLaw = s.Tc != nil || s.T0 != nil || s.Regional != ""
	c.isFixed = s.Tc != nil
	if c.isFixed {
		c.T0, c.Beta = *s.Tc, 0
	}
	c.followsCurve = c.followsCurve && !c.hasGivenLaw && s.Beta == nil

	checks.That(s.Tc == nil || (s.T0 == nil && s.Beta == nil && s.Regional == ""),
		"--tc takes the place of --t0, --beta and --regional")
	checks.Positive("tc", option.Or(s.Tc, 1))
	checks.That(len(s.Set) == 0 || s.Regional != "", "--set describes a basin for --regional")
	checks.That(s.Basin == "" || c.T0 > 0,
		"%s has no power law; give --t0 and --beta, or give `basintime run --depths` two or more", s.Basin)
	checks.That(c.Area != 0 && c.T0 != 0 && !math.IsNaN(c.Beta),
		"describe the basin: --basin DIR, or --area with --tc, with --regional, or with --t0 and --beta")
	checks.Positive("area", c.Area)
	checks.Positive("t0", c.T0)
	checks.Positive("reference-intensity", c.Reference)
	checks.That(c.Beta >= 0 && c.Beta < 1, "--beta must be at least 0 and below 1, not %g", c.Beta)
	if checks.Err == nil {
		c.ConstantTc = c.timesAt(c.Reference)[0]
	}
	return c, checks.Err
}

func (c *Catchment) takeRun(s *BasinSettings, isForDesign bool, warnings *warn.List) (err error) {
	if c.Run, err = runfolder.ReadSummary(s.Basin); err != nil {
		return err
	}
	rules := release.Earlier(s.Defaults, c.Run.Settings.Defaults)
	c.Rules, s.Method = rules.Floods, cmp.Or(s.Method, rules.Floods.Method)
	if asked := s.Defaults.Release(); rules.Name != asked.Name && isForDesign {
		warnings.Add("old_defaults", "%s was made with the model of release %s, which its floods keep; on a small basin "+
			"they can be wrong by a factor of two or more, so repeat the run before you design with them", s.Basin, rules.Name)
	}
	maps, best := c.Run.TravelTime, c.Run.Recommended
	c.dir, c.Area, c.Reference, c.rainRatio = s.Basin, c.Run.Basin.Area, maps.Intensity, maps.Rain/maps.Intensity
	hasTwoStorms := best.Intensity > 0 && best.Intensity != maps.Intensity
	c.isRetimed = hasTwoStorms && isForDesign
	if c.isRetimed {
		c.Reference, c.rainRatio = best.Intensity, best.Rain/best.Intensity
	}
	law := c.Run.PowerLaws.Segments
	c.followsCurve = s.Method == "recommended" && c.Run.Model.Constants.OneCurve
	switch {
	case s.Method == "cells":
		law = c.Run.PowerLaws.Cells
	case c.followsCurve:
		law = c.Run.PowerLaws.Recommended.PowerLaw
	case s.Method == "recommended":
		// Earlier releases stored none. It passes through the t97 of the maps, and through that of the design storm
		// or else as steeply as the cells' law.
		law = c.Run.PowerLaws.Cells
		if hasTwoStorms {
			const steepest = 0.95
			law.Beta = max(0, min(steepest, math.Log(maps.T97/best.Tc)/math.Log(best.Intensity/maps.Intensity)))
		}
		if law.T0 > 0 || hasTwoStorms {
			law.T0 = c.t97OfRun() * math.Pow(c.Reference, law.Beta)
		}
	}
	c.T0, c.Beta = law.T0, law.Beta
	c.runsTc = c.t97OfRun()
	if c.T0 > 0 && !c.followsCurve {
		c.runsTc = c.Tc(c.Reference)
	}
	c.cells = sync.OnceValues(func() (t flood.Terrain, err error) {
		t.Model = c.Run.Model
		t.Basin, t.Parameters, err = runfolder.ReadCells(c.dir, c.Run)
		return t, err
	})
	c.wave = sync.OnceValues(func() (flood.Terrain, error) { return c.newTerrain(1, isochrone.Celerity) })
	// What the run said of its own design storm does not hold for this one.
	for _, w := range c.Run.Warnings {
		if c.Run.Floods == nil || !slices.Contains(c.Run.Floods.Warnings, w.Code) {
			warnings.Merge(w.From("run"))
		}
	}
	return nil
}

// t97OfRun is the run's t97 at the runoff that was taken from it.
func (c *Catchment) t97OfRun() float64 {
	if c.isRetimed {
		return c.Run.Recommended.Tc
	}
	return c.Run.TravelTime.T97
}

func (c *Catchment) takeFormula(s *BasinSettings, warnings *warn.List) error {
	formula, err := regionalformula.Load(s.Regional)
	if err != nil {
		return err
	}
	if !strings.HasPrefix(formula.Times(), "tc") && !strings.Contains(formula.Times(), "_tc") {
		return results.Usage("--regional: %s gives %s, and a hydrograph needs a formula for tc", s.Regional, formula.Times())
	}
	var measures results.Record

	if c.Run != nil {
		measures = results.FieldsOf(c.Run.Basin.Measures)
	} else if maker := new(release.Name); maker.Set(formula.Version) == nil { // like a run, it keeps its release's floods
		c.Rules = release.Earlier(s.Defaults, *maker).Floods
	}
	law, err := formula.Law(measures, s.Set, warnings)
	c.T0, c.Beta = law.T0, law.Beta
	return err
}

// Tc is the time of concentration in hours at a runoff in mm/h.
func (c *Catchment) Tc(intensity float64) float64 { return c.Varying(0, 0).Tc(intensity) }

// timesAt are the hours of tc at some runoffs in mm/h: by the run's own curve if that is followed and its folder has
// the cells, and otherwise by the law.
func (c *Catchment) timesAt(intensities ...float64) (hours []float64) {
	shape, scale := c.Tc, 1.0
	if c.followsCurve {
		own := c.Run.TravelTime
		if !slices.Equal(intensities, []float64{own.Intensity}) {
			shape = c.runsCurve()
		}
		scale = own.T97 / shape(own.Intensity)
	}
	for _, intensity := range intensities {
		hours = append(hours, scale*shape(intensity))
	}
	return hours
}

// FlowPerDepth is the m3/s of one mm per step.
func (c *Catchment) FlowPerDepth(stepHours float64) float64 {
	return c.Area * units.Km2 * units.MmPerHour / stepHours
}

// Describe is the basin in a few words, for a page.
func (c *Catchment) Describe(u report.System) string {
	law := timing.Equation(timing.PowerLaw{T0: c.T0, Beta: c.Beta})
	return fmt.Sprintf("%s, %s with i in mm/h; a constant tc is %s, at %s",
		u.Text(c.Area, "km²"), law, u.Text(c.ConstantTc, "h"), u.Text(c.Reference, "mm/h"))
}
