package basintime_test

import (
	"fmt"
	"log"

	"github.com/basintime/basintime"
)

func Example() {
	outlet := &basintime.Outlet{X: -84.3225, Y: 36.5192}
	basin, err := basintime.Run([]string{"testdata/jacksboro.tif"}, outlet, basintime.Surface("forest"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f km2, design tc %.0f h\n", basin.Measures.AreaKm2, basin.Design.TcHours)
	// Output: 71 km2, design tc 3 h
}
