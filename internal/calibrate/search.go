package calibrate

import (
	"math"
	"slices"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
	"github.com/basintime/basintime/internal/warn"
)

// search is a calibration with the rows of its losses and its transform.
type search struct {
	hydrograph.Calibration
	losses *flood.LossKind
	fitted []simulate.ShapeParameter
}

func (c *Calibrated) search(transform string) (s search, err error) {
	kind := simulate.TransformNamed(transform)
	s.losses, s.fitted = flood.LossKinds[slices.Index(flood.LossKindNames(), c.Settings.Losses)], kind.Fitted
	s.Ratio, s.VolumeRange = s.losses.First.Bound, s.losses.Second.Bound
	s.Seed, s.Trials = uint64(c.Settings.Seed), kind.Trials
	if fixed := c.Settings.Ratio; fixed != nil {
		s.Ratio = hydrograph.Bound{Min: *fixed, Max: *fixed}
	}
	if c.Settings.Retention == "fit" {
		s.Retention = &s.losses.Second.Bound
	}
	if calibrated := s.losses.Calibrated; calibrated != nil {
		s.Losses = func(first, second float64, e hydrograph.Event) []float64 {
			return calibrated(first, second, c.Basin.Rules).Excess(e.Rain, e.StepHours)
		}
	}
	for _, p := range s.fitted {
		s.Shape = append(s.Shape, p.Bound)
	}
	shaped, err := kind.New(simulate.Setup{Catchment: c.Basin, IsCalibrated: true, Stores: c.stores})
	if err != nil {
		return s, err
	}
	s.Transform = func(values []float64) hydrograph.Transform {
		own, _ := shaped(s.shapeOf(values, simulate.Shape{})) // which cannot fail once it is prepared
		return own
	}
	return s, nil
}

func (c *Calibrated) stores() (hydrograph.Storage, error) {
	stores, err := c.Basin.Stores(&flood.Design{Rules: c.Basin.Rules}, nil)
	return stores.Storage, err
}

func (s search) shapeOf(values []float64, shape simulate.Shape) simulate.Shape {
	for i, p := range s.fitted {
		p.Set(&shape, values[i])
	}
	return shape
}

func (s search) name(found hydrograph.Parameters) Parameters {
	nan := math.NaN()
	shape := s.shapeOf(found.Shape, simulate.Shape{B: nan, C: nan, Multiplier: nan, Storage: nan})
	return Parameters{
		Ratio: found.Ratio, Retention: found.Retention,
		B: shape.B, C: shape.C, Multiplier: shape.Multiplier, Storage: shape.Storage,
	}
}

// nameLosses moves the two numbers of the losses from the curve number's fields to their own names.
func (s search) nameLosses(f *Fit) {
	if s.losses.First.Name != "" {
		f.Losses = append(f.Losses, results.Field{Name: s.losses.First.Name, Value: f.Ratio})
	}
	f.Losses = append(f.Losses, results.Field{Name: s.losses.Second.Name, Value: f.Retention})
	for i := range f.Events {
		f.Events[i].Loss = f.Events[i].Retention
	}
	if s.Losses == nil {
		return
	}
	f.Ratio, f.Retention, f.CurveNumber = math.NaN(), math.NaN(), math.NaN()
	for i := range f.Events {
		f.Events[i].Retention = math.NaN()
	}
}

func (s search) warnOfBounds(found hydrograph.Parameters, firstMatters bool, warnings *warn.List) {
	check := func(name string, bound hydrograph.Bound, value float64) {
		if bound.Reached(value) {
			warnings.Add("parameter_on_bound", "%s ended at %s, on a bound of its range (%g to %g), "+
				"so the data do not settle it", name, report.Number(value), bound.Min, bound.Max)
		}
	}
	if firstMatters {
		check(s.losses.First.Name, s.Ratio, found.Ratio)
	}
	if s.Retention != nil {
		check(s.losses.Second.Name, *s.Retention, found.Retention)
	}
	for i, p := range s.fitted {
		check(p.Name, p.Bound, found.Shape[i])
	}
}
