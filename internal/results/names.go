package results

import (
	"slices"
	"strings"
)

// FreeNames gives columns to a user's attributes. It puts a prefix before each name that is taken, and adds the columns
// to those taken.
func FreeNames(attributes []string, prefix string, taken *[]string) (columns []string) {
	for _, name := range attributes {
		column := name
		isTaken := func(other string) bool { return strings.EqualFold(other, column) } // as in a GeoPackage
		for slices.ContainsFunc(*taken, isTaken) || (column != name && slices.Contains(attributes, column)) {
			column = prefix + column
		}
		*taken, columns = append(*taken, column), append(columns, column)
	}
	return columns
}
