// Package plane gives Beven's (2020) closed forms for one hillslope or reach: the
// time to equilibrium, which a wave takes, and the travel time of a particle.
package plane

import (
	"cmp"
	"slices"

	"github.com/basintime/basintime/internal/results"
)

// Row is one case at one input. What does not apply is NaN.
type Row struct {
	Case        string  `json:"case"`
	Length      float64 `json:"length_m"`
	Intensity   float64 `json:"intensity_mm_h"`
	Storage     float64 `json:"soil_storage"`
	Lateral     float64 `json:"lateral_inflow_m2s"`
	FlowDepth   float64 `json:"flow_depth_m"`
	Celerity    float64 `json:"mean_celerity_m_s"`
	Equilibrium float64 `json:"time_to_equilibrium_s"`
	Particle    float64 `json:"particle_time_s"`
	Ratio       float64 `json:"particle_over_equilibrium"`
}

// Table is plane.json.
type Table struct {
	results.Heading
	Results  []Row    `json:"results"`
	Settings Settings `json:"settings"`
}

// Compute evaluates the cases, or Beven's if none is named.
// It writes files only if the target has a folder.
func Compute(s Settings, target results.Target) (*Table, error) {
	if len(s.Cases) == 0 {
		s.Cases = Cases[:slices.Index(Cases, "natural")]
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	t := &Table{Heading: results.NewHeading("plane"), Settings: s}
	for _, name := range s.Cases {
		t.Results = append(t.Results, s.rows(name)...)
	}
	return t, results.Publish(target, "plane", "plane.json", t, func(folder *results.Folder) error {
		return cmp.Or(results.WriteCSV(folder, "plane.csv", t.Results), t.page().Write(folder))
	})
}
