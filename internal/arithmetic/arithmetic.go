// Package arithmetic reads equations as papers print them, such as K*T^m / (t + b)^n, in which a blank also multiplies.
package arithmetic

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Values gives the value of each symbol.
type Values func(symbol string) float64

// Expression computes a number from the values of its symbols.
type Expression func(Values) float64

// Equation is an expression with the symbols that it uses, in the order of their first use.
type Equation struct {
	Compute Expression
	Symbols []string
}

var (
	tokenPattern = regexp.MustCompile(`\d*\.?\d+|\pL[\pL\d_]*|\S`)
	symbolStart  = regexp.MustCompile(`^\pL`)
	plainSigns   = strings.NewReplacer("**", "^", "·", "*", "×", "*", "−", "-", "[", "(", "]", ")")

	functions = map[string]func(float64) float64{"sqrt": math.Sqrt, "ln": math.Log, "log10": math.Log10, "exp": math.Exp}
	operators = map[string]struct {
		precedence int
		apply      func(a, b float64) float64
	}{
		"<": {1, isLess},
		"+": {2, func(a, b float64) float64 { return a + b }},
		"-": {2, func(a, b float64) float64 { return a - b }},
		"*": {3, func(a, b float64) float64 { return a * b }},
		"/": {3, func(a, b float64) float64 { return a / b }},
		"^": {powerPrecedence, math.Pow},
	}
)

const powerPrecedence = 4

func isLess(a, b float64) float64 {
	if a < b {
		return 1
	}
	return 0
}

// Parse takes + - * / ^ and <, the functions sqrt, ln, log10 and exp, and if(condition, then, else).
func Parse(text string) (Equation, error) {
	const mostTokens = 200
	p := parser{tokens: tokenPattern.FindAllString(plainSigns.Replace(text), mostTokens+1)}
	if len(p.tokens) > mostTokens {
		return Equation{}, fmt.Errorf("the equation has over %d terms", mostTokens)
	}
	whole := p.operations(1)
	if len(p.tokens) > 0 {
		p.fail(p.tokens[0])
	}
	return Equation{whole, p.symbols}, p.err
}

type parser struct {
	tokens, symbols []string
	err             error // the first
}

func (p *parser) fail(token string) {
	if p.err == nil {
		p.err = fmt.Errorf("%q in the equation is out of place", token)
	}
	p.tokens = nil
}

func (p *parser) next() string {
	if len(p.tokens) == 0 {
		p.fail("its end")
		return "0"
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	return token
}

func (p *parser) expect(wanted string) {
	if token := p.next(); token != wanted {
		p.fail(token)
	}
}

func (p *parser) until(closing string) Expression {
	inner := p.operations(1)
	p.expect(closing)
	return inner
}

// operations reads operands for as long as the signs between them have at least a precedence.
func (p *parser) operations(least int) Expression {
	result := p.operand()
	for len(p.tokens) > 0 && p.tokens[0] != ")" && p.tokens[0] != "," {
		operator, isWritten := operators[p.tokens[0]]
		if !isWritten {
			operator = operators["*"]
		}
		if operator.precedence < least {
			break
		}
		if isWritten {
			p.next()
		}
		left, right := result, p.operations(min(operator.precedence+1, powerPrecedence))
		result = func(v Values) float64 { return operator.apply(left(v), right(v)) }
	}
	return result
}

func (p *parser) operand() Expression {
	switch token := p.next(); {
	case token == "-":
		inner := p.operations(powerPrecedence)
		return func(v Values) float64 { return -inner(v) }
	case token == "(":
		return p.until(")")
	case functions[token] != nil:
		inner := p.operand()
		return func(v Values) float64 { return functions[token](inner(v)) }
	case token == "if":
		return p.choice()
	case symbolStart.MatchString(token):
		if !slices.Contains(p.symbols, token) {
			p.symbols = append(p.symbols, token)
		}
		return func(v Values) float64 { return v(token) }
	default:
		number, err := strconv.ParseFloat(token, 64)
		if err != nil {
			p.fail(token)
		}
		return func(Values) float64 { return number }
	}
}

func (p *parser) choice() Expression {
	p.expect("(")
	condition, then, otherwise := p.until(","), p.until(","), p.until(")")
	return func(v Values) float64 {
		if condition(v) != 0 {
			return then(v)
		}
		return otherwise(v)
	}
}
