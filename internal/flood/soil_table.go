package flood

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// curveNumberTable is a user's curve numbers, by class of land cover or by surface.
type curveNumberTable struct {
	path string
	rows map[string]landcover.CurveNumbers
}

func readCurveNumberTable(path string, options table.Options, warnings *warn.List) (*curveNumberTable, error) {
	keyNames := []string{"code", "class", "value", "surface"}
	t, err := table.Open(path, options, append(keyNames, "a", "b", "c", "d")...)
	if err != nil {
		return nil, err
	}
	warnings.Merge(t.EncodingDoubt())
	keyCol, err := t.Require(keyNames...)
	if err != nil {
		return nil, err
	}
	var groups [4][]float64
	for i, letter := range []string{"a", "b", "c", "d"} {
		if groups[i], err = t.NamedNumbers(letter, "cn_"+letter, "group_"+letter); err != nil {
			return nil, err
		}
	}
	own := &curveNumberTable{path, map[string]landcover.CurveNumbers{}}
	for row := range t.Rows() {
		var numbers landcover.CurveNumbers
		for i, column := range groups {
			numbers[i] = float32(column[row])
			if math.IsNaN(column[row]) || column[row] <= 0 || column[row] > 100 {
				return nil, t.Errorf(row, "each of the four groups needs a curve number above 0 and at most 100")
			}
		}
		key := strings.ToLower(t.Text(row, keyCol))
		if code, err := t.Number(row, keyCol); err == nil && key != "" {
			key = fmt.Sprint(code)
		}
		if _, isRepeat := own.rows[key]; isRepeat || key == "" {
			return nil, t.Errorf(row, "each row needs a class or a surface of its own")
		}
		own.rows[key] = numbers
	}
	return own, nil
}

// row is that of a class, or else of its surface. The code is negative for a cell without a class.
func (t *curveNumberTable) row(code int, surface string) (landcover.CurveNumbers, error) {
	for _, key := range []string{strconv.Itoa(code), surface} {
		if row, isListed := t.rows[key]; isListed {
			return row, nil
		}
	}
	if code < 0 {
		return landcover.CurveNumbers{}, fmt.Errorf("%s needs a row named %s, for ground that has no class of land cover",
			t.path, surface)
	}
	return landcover.CurveNumbers{}, fmt.Errorf("%s needs a row for the class %d, or for its surface, %s",
		t.path, code, surface)
}
