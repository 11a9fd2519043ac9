package regionalformula

import (
	"testing"

	"github.com/basintime/basintime/internal/regression"
)

func TestAFitIsDoubtedByItsBasins(t *testing.T) {
	for code, change := range map[string]func(*Fitted){
		"":                func(*Fitted) {},
		"few_basins":      func(f *Fitted) { f.Families = 14 },
		"nested_basins":   func(f *Fitted) { f.Nested = 14 },
		"basins_left_out": func(f *Fitted) { f.Excluded = []Exclusion{{ID: "a"}} },
	} {
		f := &Fitted{}
		f.Families = 15
		change(f)
		if f.warn(regression.Fit{IsByBasin: f.Nested > 0}); len(f.Warnings) != min(1, len(code)) ||
			(code != "" && !f.Warnings.Has(code)) {
			t.Errorf("warnings %v, want %q", f.Warnings, code)
		}
	}
}
