package formulas

import (
	"math"
	"slices"
	"sync"

	"github.com/basintime/basintime/internal/arithmetic"
)

// compiledEquation is one of the catalogue's, ready to be computed.
type compiledEquation struct {
	result    arithmetic.Expression
	symbols   []string
	variables []Variable // those of the symbols, in the catalogue's order
}

var compiled sync.Map // by the equation's text

// compile makes a malformed equation compute NaN.
func compile(text string) *compiledEquation {
	if known, found := compiled.Load(text); found {
		return known.(*compiledEquation)
	}
	equation, err := arithmetic.Parse(text)
	c := &compiledEquation{result: equation.Compute, symbols: equation.Symbols}
	if err != nil {
		c.result = func(arithmetic.Values) float64 { return math.NaN() }
	}
	c.variables = slices.DeleteFunc(Variables(), func(v Variable) bool { return !slices.Contains(c.symbols, v.Symbol) })
	compiled.Store(text, c)
	return c
}

func symbolsOf(equation string) []string { return compile(equation).symbols }
