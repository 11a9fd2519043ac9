package regression

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// IDColumns are those by which tables name a basin.
var IDColumns = []string{"id", "gauge_id", "basin", "name"}

// Basin is a row in a table of basins, and perhaps then one in a table of observations.
type Basin struct {
	ID   string
	Rows []Row
}

// Row is one of a table.
type Row struct {
	*table.Table
	Index int
}

// Join adds to the basins their rows in a table of observations, such as the gauges.csv of `observe`.
func Join(basins []Basin, t *table.Table, warnings *warn.List) error {
	col, err := t.Require(IDColumns...)
	if err != nil {
		return err
	}
	rows, matched := map[string]int{}, 0
	for row := range t.Rows() {
		rows[t.Text(row, col)] = row
	}
	for i, b := range basins {
		if row, found := rows[b.ID]; found || (len(basins) == 1 && t.Rows() == 1) {
			basins[i].Rows = append(basins[i].Rows, Row{t, row})
			matched++
		}
	}
	if matched == 0 {
		return fmt.Errorf("%s: none of its ids is that of a basin, such as %q", t.Path, basins[0].ID)
	} else if matched < len(basins) {
		warnings.Add("not_observed", "%d of %d basins have no row in %s", len(basins)-matched, len(basins), t.Path)
	}
	return nil
}

// cell finds a column in the basin's tables, the observations first.
func (b Basin) cell(column string) (source Row, col int, found bool) {
	for _, source := range slices.Backward(b.Rows) {
		if col := source.Column(column); col >= 0 {
			return source, col, true
		}
	}
	return Row{}, 0, false
}

// Text is empty where the basin has no such column.
func (b Basin) Text(column string) string {
	if source, col, found := b.cell(column); found {
		return source.Text(source.Index, col)
	}
	return ""
}

// Status is the one that a batch gave the basin, and "ok" if it has none.
func (b Basin) Status() string {
	if len(b.Rows) > 0 {
		if status := b.Rows[0].Text(b.Rows[0].Index, b.Rows[0].Column("status")); status != "" {
			return strings.ToLower(status)
		}
	}
	return "ok"
}

// Column reads one for every basin, with NaN where there is no value.
func Column(basins []Basin, column string) ([]float64, error) {
	values, exists := make([]float64, len(basins)), false
	for i, b := range basins {
		values[i] = math.NaN()
		if source, col, found := b.cell(column); found {
			var err error
			if values[i], err = source.Number(source.Index, col); err != nil {
				return nil, err
			}
			exists = true
		}
	}
	if !exists {
		return nil, results.Usage("%q is not a column of the basins' table, or of --observed", column)
	}
	return values, nil
}

// Hours reads a column of positive times whose name ends in its unit.
func Hours(basins []Basin, column string) ([]float64, error) {
	values, err := Column(basins, column)
	if err != nil {
		return nil, err
	}
	key := table.Key(column)
	factor, err := units.Factor(key[strings.LastIndex(key, "_")+1:], "h")
	if err != nil {
		return nil, results.Usage("the column %s has no unit of time; end its name with _h or _min", column)
	}
	for i := range values {
		values[i] *= factor
		if values[i] <= 0 {
			return nil, fmt.Errorf("%s of basin %s must be positive", column, basins[i].ID)
		}
	}
	return values, nil
}

// Families gives each of the basins that are used the place of the outermost such basin around it, or its own.
// Two that lie only within a basin that is not used share no ground, and so are of two families.
func Families(all []Basin, used []int) (families []int) {
	places, isUsed := map[string]int{}, map[int]bool{}
	for i, b := range all {
		places[b.ID] = i
	}
	for _, i := range used {
		isUsed[i] = true
	}
	for _, at := range used {
		family := at
		for range all { // a table from elsewhere may go round in a circle
			parent, isNested := places[all[at].Text("nested_in")]
			if !isNested {
				break
			}
			at = parent
			if isUsed[at] {
				family = at
			}
		}
		families = append(families, family)
	}
	return families
}
