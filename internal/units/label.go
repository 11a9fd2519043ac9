package units

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Unit is a unit of water as a label states it.
type Unit struct {
	Text         string
	Size         float64 // in metres and seconds; NaN if the label has a unit that is understood only in part
	Length, Time int     // its dimensions
}

// IsDepth is true of mm and of l/m2.
func (u Unit) IsDepth() bool { return u.is(1, 0) }

// IsRate is true of mm/h and of l/s/km2.
func (u Unit) IsRate() bool { return u.is(1, -1) }

// IsVolume is true of m3.
func (u Unit) IsVolume() bool { return u.is(3, 0) }

// IsFlow is true of m3/s.
func (u Unit) IsFlow() bool { return u.is(3, -1) }

func (u Unit) is(length, time int) bool { return u.Size > 0 && u.Length == length && u.Time == time }

// atom is a unit of one word.
type atom struct {
	units        []spelled
	length, time int
}

var (
	amounts = []atom{
		{lengths, 1, 0},
		{flows, 3, -1},
		{[]spelled{{1000 * cubicFoot, "kcfs"}, {3785.411784 / day, "mgd"}, {3.785411784e-3 / 60, "gpm"}}, 3, -1},
		{[]spelled{{1e-3, "ls"}}, 3, -1},
		{[]spelled{{MmPerHour, "mmh mmhr mmph"}, {Mm / day, "mmd mmday"}, {Inch / Hour, "inhr iph"}}, 1, -1},
		{[]spelled{
			{1, "m3"}, {1e-3, "l litre litres liter liters kg"}, {1000, "ml dam3 megalitres"}, {1e6, "hm3 mcm"},
			{cubicFoot, "ft3"}, {acre * Foot, "acft"},
		}, 3, 0},
	}
	divisors = []atom{
		{times, 0, 1},
		{[]spelled{{day, "j jour dia"}, {7 * day, "week"}, {30.4375 * day, "month"}, {365.25 * day, "yr year"}}, 0, 1},
		{areas, 2, 0},
		{[]spelled{{1, "step timestep ts dt interval tip"}}, 0, 0},
	}
	scales = map[string]float64{
		"tenth": 0.1, "tenths": 0.1, "10ths": 0.1, "zehntel": 0.1, "dixiemes": 0.1, "dixièmes": 0.1,
		"hundredth": 0.01, "hundredths": 0.01, "100ths": 0.01, "thousandths": 0.001,
		"thousand": 1e3, "thousands": 1e3, "million": 1e6, "millions": 1e6,
	}
)

func atomOf(word string, atoms []atom) (Unit, bool) {
	for _, a := range atoms {
		if size, known := sizeIn(a.units, word); known {
			return Unit{word, size, a.length, a.time}, true
		}
	}
	return Unit{}, false
}

var (
	plainSpelling = strings.NewReplacer(
		"10³", "thousand ", "10⁶", "million ", "⁻¹", "-1", "⁻²", "-2", "²", "2", "³", "3",
		"10^3", "thousand ", "10^6", "million ", "^", "", "**", "", "×", "*",
		"cubic feet", "ft3", "cubic_feet", "ft3", "cubic metres", "m3", "cubic meters", "m3", "cubic metre", "m3",
		"cubic meter", "m3", "acre-feet", "acft", "acre-ft", "acft", "ac-ft", "acft", "sq km", "km2", "sq mi", "mi2",
		"m-2", "/m2", "km-2", "/km2", "1/100", "0.01", "1/10", "0.1",
	)
	labelToken = regexp.MustCompile(`\d+ths|\d+(?:[.,]\d+)?|\pL+\d*|[/*]`)
	inverse    = regexp.MustCompile(`(\pL)-1\b`)
	bracketed  = regexp.MustCompile(`[(\[].*[)\]]`)
	multiplied = regexp.MustCompile(`(^|[^\pL])[x*][ _]?10+($|\D)|(\d|^|[^\pL\d])10+[ _]?[x*]($|[^\pL])|\de-?\d|10-\d`)
)

// InLabel finds the unit in a column's name, such as rain_mm_h, "q (l/s/km2)" or "Rain (0.1 mm)".
// It takes the whole unit or none of it: what it cannot follow to the end has a size of NaN.
func InLabel(label string) (u Unit, found bool) {
	label = inverse.ReplaceAllString(plainSpelling.Replace(strings.ToLower(label)), "$1")
	if u, found = firstUnit(bracketed.FindString(label), true); !found {
		u, found = firstUnit(label, false)
	}
	for _, word := range labelToken.FindAllString(label, -1) {
		if scale := scales[word]; scale > 0 {
			u.Size, u.Text = u.Size*scale, word+" of "+u.Text
		}
	}
	if multiplied.MatchString(label) { // "mm x 10" is read both ways
		u.Size, u.Text = math.NaN(), label
	}
	return u, found
}

func firstUnit(text string, inBrackets bool) (Unit, bool) {
	words := labelToken.FindAllString(text, -1)
	for i, word := range words {
		u, known := atomOf(word, amounts)
		if !known || (word == "in" && !isInches(words[i+1:])) {
			continue
		}
		if i > 0 {
			u.scaleBy(words[i-1], inBrackets, strings.Contains(text, "tip"))
		}
		u.divideBy(words[i+1:])
		return u, true
	}
	return Unit{}, false
}

// isInches tells the unit from the word "in" by what follows it.
func isInches(rest []string) bool {
	if len(rest) == 0 || slices.Contains([]string{"/", "per", "tot", "total", "sum", "lgr"}, rest[0]) {
		return true
	}
	_, divides := atomOf(rest[0], divisors)
	return divides
}

// scaleBy applies the word before a unit, if that is a power of ten or the size of a tip, and not a gauge's number.
func (u *Unit) scaleBy(word string, mustBeScale, ofTips bool) {
	scale, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	isPadded := word == "01" || word == "001" // 0.1 without its point, or the first gauge
	if err != nil || math.IsInf(scale, 0) || (scale >= 1 && !mustBeScale && !isPadded) {
		return
	}
	isPower := strings.Trim(word, "0.,") == "1" && !isPadded
	if !isPower && !ofTips {
		scale = math.NaN()
	}
	u.Size, u.Text = u.Size*scale, word+" "+u.Text
}

// divideBy takes the times and areas that follow a unit, each of which may have a number: mm/15min.
func (u *Unit) divideBy(words []string) {
	count, counted, promised := 1.0, "", false
	for _, word := range words {
		if number, err := strconv.ParseFloat(word, 64); err == nil && counted == "" {
			count, counted = number, word
		} else if word == "/" || word == "per" || word == "pro" || word == "par" {
			promised = true
		} else if by, known := atomOf(word, divisors); known {
			u.Size, u.Length, u.Time = u.Size/(count*by.Size), u.Length-by.Length, u.Time-by.Time
			u.Text += "/" + counted + word
			count, counted, promised = 1, "", false
		} else if word != "*" {
			break
		}
	}
	if promised && (count == 10 || count == 100) {
		u.Size, u.Text = u.Size/count, u.Text+"/"+counted
	} else if promised {
		u.Size, u.Text = math.NaN(), u.Text+"/…"
	}
}

// Choose settles between the unit that a file states and the one that the user asked for, of which either may be zero.
// The user's wins. If it contradicts the file's, overruled says so.
func Choose(stated, asked Unit) (chosen Unit, overruled string) {
	if asked.Size == 0 {
		return stated, ""
	}
	const rounding = 1e-6
	if stated.Size > 0 && (math.Abs(asked.Size/stated.Size-1) > rounding || asked.Time != stated.Time) {
		overruled = fmt.Sprintf("is in %s, but was read in %s, as asked", stated.Text, asked.Text)
	}
	return asked, overruled
}
