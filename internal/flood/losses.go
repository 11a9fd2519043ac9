package flood

import (
	"fmt"
	"reflect"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Losses turn rain into excess, both in mm per step.
type Losses interface {
	Excess(rain []float64, stepHours float64) []float64
	// Wetter gives the same losses with more runoff, or with less for a factor under 1.
	Wetter(factor float64) Losses
	// Describe is a sentence for a reader.
	Describe(u report.System) string
}

// LossKind is a way to reckon losses. A new one needs a file with its settings and constructor, a row in LossKinds,
// and its settings embedded in LossSettings. Every command that takes losses then has it.
type LossKind struct {
	Name string
	// Flags lists those that belong to it. To give any of them is to choose it.
	Flags func(s *LossSettings) []Flag
	// Settle checks its settings, and fills in their defaults.
	Settle func(s *LossSettings) error
	New    func(s LossSettings, on Site, warnings *warn.List) (Losses, error)

	// Calibration fits First, and finds Second from each flood's volume. The excess must rise or fall steadily with it.
	First, Second Parameter
	Calibrated    func(first, second float64,
		rules release.Floods) Losses // nil for the curve number, which the library fits itself
}

// LossKinds are all the ways. With no losses given, the first one takes nothing.
var LossKinds = []*LossKind{&curveNumberKind, &initialKind, &humidKind}

// LossSettings are those of all the kinds. What is empty is not given.
type LossSettings struct {
	CurveNumberSettings
	InitialSettings
	HumidSettings
}

// Flag describes a setting to the command line. Its Value is a **float64, *string, *bool or *option.Quantity.
type Flag struct {
	Name, Usage, Unit string
	Value             any
}

// Parameter is a number that calibration fits, under the name that results give it.
type Parameter struct {
	Name  string
	Bound hydrograph.Bound
}

// Site is what losses may depend on.
type Site struct {
	Area   float64 // km2
	Ground *Ground // nil unless the curve numbers vary from cell to cell
	Rules  release.Floods
}

// LossKindNames lists the kinds.
func LossKindNames() (names []string) {
	for _, kind := range LossKinds {
		names = append(names, kind.Name)
	}
	return names
}

// given names the kind's flags that have a value.
func (k *LossKind) given(s *LossSettings) (names []string) {
	for _, flag := range k.Flags(s) {
		if !reflect.ValueOf(flag.Value).Elem().IsZero() {
			names = append(names, "--"+flag.Name)
		}
	}
	return names
}

// Kind is the one whose flags were given, or nil for none.
func (s LossSettings) Kind() (chosen *LossKind, err error) {
	for _, kind := range LossKinds {
		names := kind.given(&s)
		if len(names) > 0 && chosen != nil {
			return nil, results.Usage("losses by %s do not go with those by %s; keep one kind",
				chosen.given(&s)[0], names[0])
		} else if len(names) > 0 {
			chosen = kind
		}
	}
	return chosen, nil
}

// Overlaid is the settings with a basin's own laid over them. Losses of another kind replace them whole.
func (s LossSettings) Overlaid(own LossSettings) (LossSettings, error) {
	kind, err := own.Kind()
	if kind == nil {
		return s, err
	}
	usual := kind.Flags(&s)
	for i, flag := range kind.Flags(&own) {
		if value := reflect.ValueOf(flag.Value).Elem(); value.IsZero() {
			value.Set(reflect.ValueOf(usual[i].Value).Elem())
		}
	}
	if own.CN.Value > 0 { // a basin's own number also replaces a map of them
		own.SoilGroup, own.SoilDrained, own.CNTable = "", false, ""
	}
	return own, nil
}

// NoLosses is what a reader must know first of a flood for which none were given.
const NoLosses = "no losses were given, so all the rain runs off, and the peaks are too high; give --soil-group or " +
	"--cn for curve numbers, --bfi with --annual-rain in a humid region, or --index-flood or --annual-peaks from a gauge"

// scaled multiplies the excess of other losses.
type scaled struct {
	Losses
	factor float64
}

func (s scaled) Excess(rain []float64, stepHours float64) []float64 {
	excess := s.Losses.Excess(rain, stepHours)
	floats.Scale(s.factor, excess)
	return excess
}

func (s scaled) Describe(u report.System) string {
	return fmt.Sprintf("%s The excess is then multiplied by %.3g.", s.Losses.Describe(u), s.factor)
}
