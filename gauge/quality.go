package gauge

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/table"
)

// verdict is what a quality code says of a value, from the best to the worst.
type verdict int

const (
	sound verdict = iota
	unexplained
	estimated
	gathered // the rain fell since the gauge was last read
	capped   // the river was above the rating, so the true flow is higher
	useless
	opensGap // and there is no value until the next row
)

// codes are an agency's, each a word or a range such as 151-255; opens and gathered have their exact case.
type codes struct{ gaps, capped, estimates, opens, gathered string }

var (
	qualityNames   = words("flag* quality qual qua qc qualifier* qualification symbol sym cd güte qualität")
	soundWords     = words("a good approved ok v valid validated checked unchecked complete t trace 0 1 g y n bonne")
	estimatedWords = words("e p est estimate* provisional")
	uselessWords   = words("missing bad invalid rejected erroneous error failed lücke")
)

func among(list, word string) bool {
	number, err := strconv.Atoi(word)
	return slices.ContainsFunc(words(list), func(item string) bool {
		var least, most int
		read, _ := fmt.Sscanf(item, "%d-%d", &least, &most)
		return item == word || (read == 2 && err == nil && number >= least && number <= most)
	})
}

// flagColumns are those that follow the values; or else the only one, unless it follows those of something else.
func (r *reader) flagColumns() (cols []int) {
	var all []int
	for col, name := range r.Header {
		if col != r.valueCol && qualityNames.In(name) && !r.rulesOut(name) && name != "agency_cd" && name != "tz_cd" {
			all = append(all, col)
			if col == r.valueCol+1+len(cols) {
				cols = append(cols, col)
			}
		}
	}
	if cols == nil && len(all) == 1 && !r.rulesOut(r.Header[max(0, all[0]-1)]) {
		return all
	} else if col := r.Column("quality", "quality_flag"); cols == nil && col >= 0 {
		return []int{col}
	}
	return cols
}

func (r *reader) judge(code string) (worst verdict) {
	own := cmp.Or(r.layout.codes, &codes{})
	switch {
	case slices.Contains(r.options.BadQuality, code):
		return useless
	case among(own.opens, code):
		return opensGap
	case among(own.gathered, code):
		return gathered
	}
	for _, word := range strings.Split(table.Key(code), "_") {
		switch {
		case uselessWords.Has(word) || among(own.gaps, word):
			return useless
		case among(own.capped, word):
			worst = max(worst, capped)
		case estimatedWords.Has(word) || among(own.estimates, word):
			worst = max(worst, estimated)
		case r.layout.codes == nil && word != "" && !soundWords.Has(word):
			worst = max(worst, unexplained)
		}
	}
	return worst
}

// markRows gives each row the verdict of its code in a column, if that is worse, and reports those that matter.
func (r *reader) markRows(col int) {
	verdicts, counts, listed := map[string]verdict{}, map[string]int{}, map[verdict][]string{}
	for i, row := range r.rows {
		code := r.Text(i, col)
		if _, isKnown := verdicts[code]; !isKnown {
			verdicts[code] = r.judge(code)
		}
		r.rows[i].mark = max(row.mark, verdicts[code])
		if !math.IsNaN(row.value) {
			counts[code]++
		}
	}
	for _, code := range slices.Sorted(maps.Keys(counts)) {
		listed[verdicts[code]] = append(listed[verdicts[code]], fmt.Sprintf("%s (%d rows)", code, counts[code]))
	}
	say := func(v verdict, warning, message string) {
		if listed[v] != nil && (v != unexplained || len(counts) > 1) {
			r.record.doubt(warning, "in %s, %.200s: "+message, r.Name(col), strings.Join(listed[v], ", "))
		}
	}
	say(useless, "bad_quality", "this quality code means that there is no true value, so those rows are gaps")
	say(capped, "above_rating", "this quality code means that the river was above the rating, "+
		"so those rows are gaps and their floods are not used")
	say(unexplained, "quality_unknown", "the meaning of this quality code is not known, and the values were used; "+
		"name any that mark bad values with --bad-quality")
}
