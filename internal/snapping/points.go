package snapping

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// GivenPoints are points as the user wrote them.
type GivenPoints struct {
	Points []orb.Point
	CRS    string // empty for the DEM's own
	Doubt  warn.Warning
}

// ReadPoints reads X,Y, a position in degrees, or a file.
func ReadPoints(text, crs, layer string, tables table.Options) (given GivenPoints, err error) {
	isInDegrees := false
	if crs != "" {
		system, err := gdal.DescribeCRS(crs)
		if err != nil {
			return given, results.Usage("--outlet-crs: %w", err)
		}
		isInDegrees = system.Geographic
	}
	if point, isPoint := parsePoint(text); isPoint {
		return GivenPoints{Points: []orb.Point{point}, CRS: crs}, nil
	}
	if point, isPosition := features.ParseLonLat(text); isPosition {
		if !isInDegrees {
			crs = gdal.WGS84
		}
		return GivenPoints{Points: []orb.Point{point}, CRS: crs}, nil
	}
	if isMistypedPoint(text) {
		return given, results.Usage("%q is not a point; write X,Y with a comma between and points as decimal marks, "+
			`or degrees as 35°16'24"N,83°23'15"W, or name a file`, text)
	}
	set, err := features.Read(text, features.Options{Table: tables, CRS: crs, Layer: layer, Shape: features.Points})
	if err != nil {
		return given, err
	}
	given = GivenPoints{CRS: set.CRS, Doubt: set.Doubt}
	for _, f := range set.Features {
		point, err := f.Point()
		if err != nil {
			return given, fmt.Errorf("%s: %w", text, err)
		}
		given.Points = append(given.Points, point)
	}
	return given, nil
}

func parsePoint(text string) (p orb.Point, isPoint bool) {
	x, y, _ := strings.Cut(text, ",")
	var xErr, yErr error
	p[0], xErr = strconv.ParseFloat(strings.TrimSpace(x), 64)
	p[1], yErr = strconv.ParseFloat(strings.TrimSpace(y), 64)
	return p, xErr == nil && yErr == nil && !math.IsNaN(p[0]*0+p[1]*0)
}

func isMistypedPoint(text string) bool {
	onlyNumbers := strings.Trim(text, "0123456789.,;+- ") == ""
	_, noFile := os.Stat(features.FilePart(text))
	lacksDecimalPoints := strings.Contains(text, ",") && !strings.Contains(text, ".")
	return onlyNumbers || (noFile != nil && (lacksDecimalPoints || strings.Contains(text, "°")))
}
