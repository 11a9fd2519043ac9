// This file writes a basin model file of HEC-HMS. The format has no specification: its keys are spelled as in files
// that HMS 4.2 saved.

package subbasins

import (
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/units"
)

// HMSModel is a basin model. Its names must be plain ASCII, and its numbers are in km2 and hours.
type HMSModel struct {
	Name, Description string
	Clark             bool // otherwise the SCS unit hydrograph
	English           bool // square miles and inches in the file
	Subbasins         []HMSSubbasin
	Junctions         []HMSJunction // each before the one it drains to; the last is the sink
}

// HMSSubbasin is a piece of land.
type HMSSubbasin struct {
	Name, Downstream string
	At               orb.Point
	Area             float64
	CurveNumber      float64 // NaN for no losses
	Abstraction      float64 // mm; NaN for HMS's own, a fifth of the retention
	Tc, Storage, Lag float64
}

// HMSJunction is a meeting of flows, with the reach that leaves it.
type HMSJunction struct {
	Name  string
	At    orb.Point
	Reach HMSReach
}

// HMSReach is routed by the Muskingum method.
type HMSReach struct {
	Name, Downstream string
	To               orb.Point
	K, X             float64
	Steps            int
}

// file collects blocks of keys.
type file struct{ strings.Builder }

func (f *file) begin(kind, name string) { f.WriteString(strings.TrimSpace(kind+": "+name) + "\n") }
func (f *file) end()                    { f.WriteString("End:\n\n") }
func (f *file) gap()                    { f.WriteString("\n") }
func (f *file) text(key, value string)  { f.WriteString("     " + key + ": " + value + "\n") }

// number leaves out a value that is not known, as HMS does.
func (f *file) number(key string, value float64) {
	if !math.IsNaN(value) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
		f.text(key, strconv.FormatFloat(rounded, 'f', -1, 64))
	}
}

func (f *file) place(prefix string, at orb.Point) {
	f.number(prefix+"Canvas X", at[0])
	f.number(prefix+"Canvas Y", at[1])
}

// Text is the content of the file.
func (m HMSModel) Text() string {
	var f file
	m.heading(&f)
	for _, s := range m.Subbasins {
		m.subbasin(&f, s)
	}
	last := len(m.Junctions) - 1
	for _, j := range m.Junctions[:last] {
		j.write(&f)
	}
	f.begin("Sink", m.Junctions[last].Name)
	f.place("", m.Junctions[last].At)
	f.end()
	m.schematic(&f)
	return f.String()
}

func (m HMSModel) heading(f *file) {
	system := "Metric"
	if m.English {
		system = "English"
	}
	f.begin("Basin", m.Name)
	f.text("Description", m.Description)
	f.text("Version", "4.2.1")
	f.text("Filepath Separator", `\`)
	f.text("Unit System", system)
	f.text("Missing Flow To Zero", "No")
	f.text("Enable Flow Ratio", "No")
	f.text("Compute Local Flow At Junctions", "No")
	f.gap()
	f.text("Enable Sediment Routing", "No")
	f.gap()
	f.text("Enable Quality Routing", "No")
	f.end()
}

func (m HMSModel) subbasin(f *file, s HMSSubbasin) {
	if m.English {
		s.Area *= units.Km2 / (units.Mile * units.Mile)
		s.Abstraction *= units.Mm / units.Inch
	}
	f.begin("Subbasin", s.Name)
	f.place("", s.At)
	f.number("Area", s.Area)
	f.text("Downstream", s.Downstream)
	f.gap()
	f.text("Canopy", "None")
	f.text("Allow Simultaneous Precip Et", "No")
	f.text("Plant Uptake Method", "None")
	f.gap()
	f.text("Surface", "None")
	f.gap()
	if math.IsNaN(s.CurveNumber) {
		f.text("LossRate", "None")
	} else {
		f.text("LossRate", "SCS")
		f.number("Percent Impervious Area", 0)
		f.number("Curve Number", s.CurveNumber)
		f.number("Initial Abstraction", s.Abstraction)
	}
	f.gap()
	if m.Clark {
		f.text("Transform", "Clark")
		f.number("Time of Concentration", s.Tc)
		f.number("Storage Coefficient", s.Storage)
		f.text("Time Area Method", "Default")
	} else {
		f.text("Transform", "SCS")
		f.number("Lag", 60*s.Lag) // minutes
		f.text("Unitgraph Type", "STANDARD")
	}
	f.gap()
	f.text("Baseflow", "None")
	f.end()
}

func (j HMSJunction) write(f *file) {
	f.begin("Junction", j.Name)
	f.place("", j.At)
	f.text("Downstream", j.Reach.Name)
	f.end()

	f.begin("Reach", j.Reach.Name)
	f.place("", j.Reach.To)
	f.place("From ", j.At)
	f.text("Downstream", j.Reach.Downstream)
	f.gap()
	f.text("Route", "Muskingum")
	f.number("Muskingum K", j.Reach.K)
	f.number("Muskingum x", j.Reach.X)
	f.number("Muskingum Steps", float64(j.Reach.Steps))
	f.text("Channel Loss", "None")
	f.end()
}

func (m HMSModel) schematic(f *file) {
	view := m.Junctions[0].At.Bound()
	for _, j := range m.Junctions {
		view = view.Extend(j.At)
	}
	for _, s := range m.Subbasins {
		view = view.Extend(s.At)
	}
	f.begin("Basin Schematic Properties", "")
	for _, name := range []string{"Last View", "Maximum View"} {
		f.number(name+" N", view.Top())
		f.number(name+" S", view.Bottom())
		f.number(name+" W", view.Left())
		f.number(name+" E", view.Right())
	}
	f.text("Extent Method", "Elements")
	f.number("Buffer", 0)
	f.text("Draw Icons", "Yes")
	f.text("Draw Icon Labels", "Name")
	for _, key := range []string{
		"Draw Map Objects", "Draw Gridlines", "Draw Flow Direction", "Fix Element Locations", "Fix Hydrologic Order",
	} {
		f.text(key, "No")
	}
	f.end()
}
