package gauge

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

var unitColumns = words("unit_of_measure unit units unitCode uom einheit eenheid unidad")

func (r *reader) findUnit() error {
	asked, what := r.options.Unit, r.quantity.name
	if found := r.Distinct(r.Column(unitColumns...)); len(found) > 1 && asked == "" {
		return r.fail("its rows have several units (%.60s); keep those of one", strings.Join(found, ", "))
	}
	stated := r.statedUnit()
	u, _ := units.InLabel("(" + asked + ")")
	switch {
	case r.isRain && r.options.Tip > 0:
		u = units.Unit{Text: "tips", Size: r.options.Tip * units.Mm, Length: 1}
	case asked == "" && stated.Text == "":
		return r.fail("the unit of %s is not stated; give --%s-unit as %s", r.record.Column, what, r.quantity.units)
	case asked == "":
		u = stated
	case stated.Size > 0 && strings.HasSuffix(stated.Text, " "+u.Text): // tenths of a mm are still mm
		r.record.doubt("unit_overridden", "it gives %s in %s, which was applied; for whole %s, rename the column",
			r.record.Column, stated.Text, asked)
		u = stated
	}
	if _, overruled := units.Choose(stated, u); overruled != "" {
		r.record.doubt("unit_overridden", "%s %s", r.record.Column, overruled)
	}
	r.record.Unit, r.isRate = cmp.Or(u.Text, asked), u.Time < 0
	overArea := u.IsDepth() || (u.IsRate() && u.Size < 0.1) // not m/s or ft/s
	switch area := cmp.Or(r.options.Area, r.record.Area); {
	case r.isRain && u.IsDepth():
		r.factor = u.Size / units.Mm
	case r.isRain && overArea:
		r.factor = u.Size / units.MmPerHour
	case !r.isRain && (u.IsFlow() || u.IsVolume()):
		r.factor = u.Size
	case !r.isRain && overArea && area > 0:
		r.factor = u.Size * area * units.Km2
	case !r.isRain && overArea:
		return r.fail("the flow is a depth (%s), so it needs the basin's --area", u.Text)
	default:
		return r.fail("%q is not a known unit of %s; give --%[2]s-unit as %[3]s", r.record.Unit, what, r.quantity.units)
	}
	return nil
}

// statedUnit looks in the layout, in a column of units, in the column's name, and above the table.
func (r *reader) statedUnit() units.Unit {
	if r.valueCol < 0 {
		return units.Unit{}
	}
	fixed, isOwn := r.ownColumn(r.valueCol)
	if !isOwn && r.Column(r.layout.corrected) != r.valueCol {
		fixed = ""
	}
	inRows, above := r.Text(0, r.Column(unitColumns...)), cmp.Or(r.layout.unit, r.heading.Value(table.UnitKeys))
	for _, label := range []string{"(" + fixed + ")", "(" + inRows + ")", r.Header[r.valueCol], "(" + above + ")"} {
		if u, found := units.InLabel(label); found {
			return u
		}
	}
	return r.unitInTitle()
}

var amountInTitle = regexp.MustCompile(`(?i)\d ?([mc]m|in|m[3³]|cfs|cumec|l/s)`)

// unitInTitle finds it in a line such as "Daily discharge (m3/s)", if all such lines agree. An amount, such as a mean
// of 800 mm, is no unit; and a fraction, such as 0.01 in, is the unit only of whole numbers.
func (r *reader) unitInTitle() (found units.Unit) {
	areWhole := !slices.ContainsFunc(r.Distinct(r.valueCol), func(s string) bool { return strings.ContainsAny(s, ".,") })
	for _, line := range r.Preamble {
		u, _ := units.InLabel(line)
		fits := (u.IsDepth() && u.Size <= units.Inch) || u.IsRate() || (!r.isRain && (u.IsFlow() || u.IsVolume()))
		isAmount := amountInTitle.MatchString(line) && (!areWhole || !strings.HasPrefix(u.Text, "0"))
		if !fits || isAmount || !r.quantity.words.In(line) {
			continue
		} else if found.Size > 0 && u.Size != found.Size {
			return units.Unit{}
		}
		found = u
	}
	return found
}
