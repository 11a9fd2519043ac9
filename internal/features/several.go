package features

import (
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/gdal"
)

// Wanted is one kind of feature in a file that may hold several kinds.
type Wanted struct {
	Layer string // its usual name
	Shape Shape
}

// ReadEach reads a set for each kind that a file has, and leaves the others nil. A file of one layer, or a name that
// picks one, gives only the first set. It also names the layers of a wanted shape that were not read.
func ReadEach(name string, options Options, kinds []Wanted) (sets []*Set, unread []string, err error) {
	options.Layer, options.Shape = kinds[0].Layer, kinds[0].Shape
	if IsTable(name) || strings.Contains(name, "|") {
		set, err := Read(name, options)
		return []*Set{set}, nil, err
	}
	layers, err := readLayers(name)
	if err != nil {
		return nil, nil, err
	}
	if len(layers) == 1 {
		return []*Set{fromLayer(name, layers[0], options)}, nil, nil
	}
	isNamed := func(layer gdal.Layer) bool {
		return slices.ContainsFunc(kinds, func(kind Wanted) bool { return strings.EqualFold(layer.Name, kind.Layer) })
	}
	sets = make([]*Set, len(kinds))
	for i, kind := range kinds {
		others := slices.DeleteFunc(likelyLayers(layers, kind.Shape), isNamed)
		named := slices.IndexFunc(layers, func(layer gdal.Layer) bool { return strings.EqualFold(layer.Name, kind.Layer) })
		switch {
		case named >= 0:
			sets[i], unread = fromLayer(name, layers[named], options), append(unread, namesOf(others)...)
		case len(others) == 1:
			sets[i] = fromLayer(name, others[0], options)
		case len(others) > 1 && i == 0:
			return nil, nil, errChooseLayer(name, namesOf(layers))
		default:
			unread = append(unread, namesOf(others)...)
		}
	}
	if !slices.ContainsFunc(sets, func(set *Set) bool { return set != nil }) {
		return nil, nil, errChooseLayer(name, namesOf(layers))
	}
	return sets, unread, nil
}

func namesOf(layers []gdal.Layer) (names []string) {
	for _, layer := range layers {
		names = append(names, layer.Name)
	}
	return names
}
