package arithmetic

import (
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

// The values are worked by hand, with x = 9 and every other symbol 2.
func TestEquationsAreReadAsPapersPrintThem(t *testing.T) {
	values := func(symbol string) float64 { return map[bool]float64{true: 9, false: 2}[symbol == "x"] }
	for text, want := range map[string]float64{
		"1 + 2*3": 7, "10 - 4 - 3": 3, "-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "3 x / 2 b": 27, "a·[x − 1]**2": 128,
		"sqrt(x) + ln(1)": 3, "if(x < 10, 1, 5) + if(x < a, 10, 50)": 51,
	} {
		fixture.Near(t, text, fixture.Must(Parse(text)).Compute(values), want, 1e-15)
	}
	for _, text := range []string{"(1 + 2", "1 +", "2 )", "if(1, 2)", "3 $ 4", "1, 2"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
