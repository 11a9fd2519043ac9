package simulate

import (
	"slices"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/isochrone"
)

// TransformKind is a way from excess to flow. A new one is a row of TransformKinds.
type TransformKind struct {
	Name, Description string
	Flags             []string // of those that only some transforms take
	NeedsTerrain      bool
	// New prepares it for a basin. What it gives is quick to call again with another Shape.
	New func(on Setup) (func(Shape) (hydrograph.Transform, error), error)

	Fitted []ShapeParameter // by calibration
	Trials int              // of that search, if they must be few
}

// Setup is what a transform is prepared from.
type Setup struct {
	*Catchment
	Stores       func() (hydrograph.Storage, error)
	IsCalibrated bool // so that it will be made for many shapes
}

// Shape is the numbers of a transform.
type Shape struct{ B, C, PeakRateFactor, Storage, Multiplier float64 }

// ShapeParameter is one of them that calibration fits, under the name that warnings give it.
type ShapeParameter struct {
	flood.Parameter
	Set func(s *Shape, value float64)
}

func fitted(name string, least, most float64, set func(*Shape, float64)) ShapeParameter {
	return ShapeParameter{flood.Parameter{Name: name, Bound: hydrograph.Bound{Min: least, Max: most}}, set}
}

var (
	rise      = fitted("b", 0.02, 30, func(s *Shape, b float64) { s.B = b })
	tail      = fitted("c/b", 1.1, 200, func(s *Shape, ratio float64) { s.C = s.B * ratio })
	roughness = fitted("the roughness multiplier", 0.1, 100, func(s *Shape, factor float64) { s.Multiplier = factor })
	reservoir = fitted("the storage coefficient", 0.02, 500, func(s *Shape, hours float64) { s.Storage = hours })

	lawFlags = []string{"tc", "lag", "t0", "beta", "regional", "b"}
)

// TransformKinds are all the ways.
var TransformKinds = []TransformKind{
	{
		Name: "varying", Flags: append([]string{"c"}, lawFlags...), Fitted: []ShapeParameter{rise, tail},
		Description: "each step's excess has its own unit hydrograph, which is quicker the more intense that step is",
		New:         unitHydrograph(func(c *Catchment, s Shape) hydrograph.Transform { return c.Varying(s.B, s.C) }),
	},
	{
		Name: "constant", Flags: append([]string{"c"}, lawFlags...), Fitted: []ShapeParameter{rise, tail},
		Description: "the same unit hydrograph for every step, at the reference intensity",
		New: unitHydrograph(func(c *Catchment, s Shape) hydrograph.Transform {
			return hydrograph.Varying{T0: c.ConstantTc, B: s.B, C: s.C}
		}),
	},
	{
		Name: "scs", Flags: append([]string{"peak-rate-factor"}, lawFlags...), Fitted: []ShapeParameter{rise},
		Description: "the NRCS dimensionless unit hydrograph, with a lag of b times the constant tc",
		New: unitHydrograph(func(c *Catchment, s Shape) hydrograph.Transform {
			if s.PeakRateFactor > 0 {
				return hydrograph.Gamma{Lag: s.B * c.ConstantTc, PeakRateFactor: s.PeakRateFactor}
			}
			return hydrograph.SCS{Lag: s.B * c.ConstantTc}
		}),
	},
	{
		Name: "time-area", Flags: []string{"roughness-multiplier"}, NeedsTerrain: true, Fitted: []ShapeParameter{roughness},
		Description: "the basin's own histogram at one runoff, with no storage", New: timeArea(false),
	},
	{
		Name: "clark", Flags: []string{"roughness-multiplier", "storage"}, NeedsTerrain: true,
		Fitted:      []ShapeParameter{roughness, reservoir},
		Description: "that histogram through a linear reservoir", New: timeArea(true),
	},
	{
		Name: "kinematic", Flags: []string{"roughness-multiplier"}, NeedsTerrain: true,
		Fitted: []ShapeParameter{roughness}, Trials: 12, New: kinematic,
		Description: "the kinematic wave on the basin's cells, from dry ground, with the same excess everywhere",
	},
	{
		Name: "storage", Flags: []string{"roughness-multiplier", "reservoirs"}, NeedsTerrain: true,
		Fitted: []ShapeParameter{roughness}, Trials: 60, New: storage,
		Description: "hillslopes, reaches and pools as nonlinear stores on the run's flow laws, wetted by the baseflow",
	},
}

// TransformNames lists the kinds.
func TransformNames() (names []string) {
	for _, kind := range TransformKinds {
		names = append(names, kind.Name)
	}
	return names
}

// TransformNamed finds a kind that is known to exist.
func TransformNamed(name string) TransformKind {
	return TransformKinds[slices.Index(TransformNames(), name)]
}

type maker = func(Shape) (hydrograph.Transform, error)

func unitHydrograph(of func(*Catchment, Shape) hydrograph.Transform) func(Setup) (maker, error) {
	return func(on Setup) (maker, error) {
		return func(s Shape) (hydrograph.Transform, error) { return of(on.Catchment, s), nil }, nil
	}
}

func timeArea(hasReservoir bool) func(Setup) (maker, error) {
	return func(on Setup) (maker, error) {
		var family func(multiplier float64) hydrograph.TimeArea
		if on.IsCalibrated {
			var err error
			if family, err = flood.CurveFamily(roughness.Bound, on.retimedCurve); err != nil {
				return nil, err
			}
		}
		return func(s Shape) (_ hydrograph.Transform, err error) {
			var curve hydrograph.TimeArea
			if family != nil {
				curve = family(s.Multiplier)
			} else {
				curve, err = on.Curve(s.Multiplier)
			}
			if hasReservoir {
				curve.Storage = s.Storage
			}
			return curve, err
		}, nil
	}
}

func kinematic(on Setup) (maker, error) {
	_, err := on.cells()
	return func(s Shape) (hydrograph.Transform, error) {
		t, err := on.terrain(s.Multiplier, isochrone.Celerity)
		if err != nil {
			return nil, err
		}
		wave := hydrograph.NewKinematic(t.Basin, t.Travel)
		if on.IsCalibrated { // where each trial is a whole simulation
			wave.Work = 2e6
		}
		return wave, nil
	}, err
}

func storage(on Setup) (maker, error) {
	stores, err := on.Stores()
	return func(s Shape) (hydrograph.Transform, error) {
		rougher := stores
		rougher.Roughness = s.Multiplier
		return rougher, nil
	}, err
}

// Varying is the unit hydrograph that follows the power law. Its peak and its end are multiples of tc.
func (c *Catchment) Varying(peak, end float64) hydrograph.Varying {
	return hydrograph.Varying{T0: c.T0, Beta: c.Beta, B: peak, C: end}
}

// Stores is the run's basin as nonlinear stores, with a design's reservoirs. The ground may be nil.
func (c *Catchment) Stores(d *flood.Design, g *flood.Ground) (flood.Stores, error) {
	t, err := c.terrain(1, isochrone.Celerity)
	if err != nil {
		return flood.Stores{}, err
	}
	return d.StoresOn(t, g)
}
