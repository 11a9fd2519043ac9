package terrain

import (
	"fmt"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/grids"
)

// Info describes the DEM in JSON.
type Info struct {
	Cols         int     `json:"columns"`
	Rows         int     `json:"rows"`
	CRS          *string `json:"crs"`
	CellWidth    float64 `json:"cell_width_m"`
	CellHeight   float64 `json:"cell_height_m"`
	ZUnit        string  `json:"z_unit"`
	ZUnitAssumed bool    `json:"z_unit_assumed"`
	Joined       float64 `json:"led_to_outlet_pct,omitempty"` // of a clipped DEM, that would have left across its edge
}

// Info describes the DEM, with the size of the cells in its middle.
func (s *Site) Info() Info { return s.info }

func (s *Site) describe() Info {
	size := grids.MiddleCell(s.Grid)
	info := Info{Cols: s.Grid.Cols, Rows: s.Grid.Rows, CellWidth: size.Width, CellHeight: size.Height}
	info.ZUnit, info.ZUnitAssumed = s.Source.HeightUnit()
	if s.Grid.CRS != "" {
		crs, _ := gdal.DescribeCRS(s.Grid.CRS)
		info.CRS = &crs.Code
		if crs.Code == "" {
			info.CRS = &crs.Name
		}
	}
	return info
}

// Info describes the DEM as it was routed.
func (t *Terrain) Info() Info {
	info := t.site.info
	info.Joined = 100 * t.Repairs.Joined
	return info
}

func (i Info) String() string {
	crs := "no CRS"
	if i.CRS != nil {
		crs = *i.CRS
	}
	text := fmt.Sprintf("%d × %d cells of %.3g × %.3g m, %s, heights in %s",
		i.Cols, i.Rows, i.CellWidth, i.CellHeight, crs, i.ZUnit)
	if i.ZUnitAssumed {
		text += " (assumed)"
	}
	if i.Joined > 0 {
		text += fmt.Sprintf("; clipped to a basin, of which %.2g%% was kept from leaking across the edge", i.Joined)
	}
	return text
}
