package timing_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/timing"
)

// resolve takes settings as they are written in a summary.
func resolve(text string, facts timing.Facts) (timing.Model, timing.Settings, error) {
	given := timing.DefaultSettings()
	fixture.Must(0, json.Unmarshal([]byte(text), &given))
	return timing.Resolve(given, facts, given.Defaults.Release().Model)
}

// The expected values are those of the manual's pages on methods and on upgrading.
func TestFlagsResolveToTheirModel(t *testing.T) {
	survey, ownTable := timing.Facts{SurveyGivesN: true}, timing.Facts{TableGivesN: true}
	for _, c := range []struct {
		given string
		facts timing.Facts
		want  string // the hillslopes' law and n, the channels' law, and the range of a small and of a large basin
	}{
		{given: `{}`, want: "rills 0.6 valley 2 1.5"},
		{given: `{"surface": "forest"}`, want: "rills 1.5 valley 2 1.5"},
		{given: `{"surface": "arid"}`, want: "rills 0.02 valley 2 1.5"},
		{given: `{"surface": "urban"}`, want: "rills 0.02 valley 2 1.5"},
		{given: `{"surface": "forest", "hillslope": "manning"}`, want: "manning 1.5 valley NaN NaN"},
		{given: `{"overland_n": 0.1}`, want: "manning 0.1 valley NaN NaN"},
		{given: `{"overland_n": 0.1, "land_cover": "c.tif"}`, want: "manning 0.1 valley NaN NaN"},
		{given: `{"land_cover": "c.tif"}`, want: "rills 0.6 valley 2 1.5"},
		{given: `{"land_cover": "c.tif"}`, facts: ownTable, want: "manning 0.6 valley NaN NaN"},
		{given: `{"channel_n": 0.03}`, want: "rills 0.6 manning NaN NaN"},
		{given: `{"channel_n": 0.03, "channel": "natural"}`, want: "rills 0.6 natural NaN NaN"},
		{given: `{"channels": "s.csv"}`, facts: survey, want: "rills 0.6 valley 2 1.5"},
		{given: `{"roughness_multiplier": 2}`, want: "rills 0.6 valley NaN NaN"},
		{given: `{"speed": "velocity"}`, want: "rills 0.6 valley NaN NaN"},
		{given: `{"hillslope": "two-path", "surface": "forest"}`, want: "two-path 5 valley NaN NaN"},
		{given: `{"defaults": "1.2"}`, want: "two-path 0.5 natural 2 1.5"},
		{given: `{"defaults": "1.1"}`, want: "manning 0.6 natural 1.5 1.5"},
		{given: `{"defaults": "1.1", "surface": "urban"}`, want: "manning 0.02 natural 1.5 1.5"},
		{given: `{"defaults": "1.1", "channels": "s.csv"}`, facts: survey, want: "manning 0.6 manning NaN NaN"},
		{given: `{"defaults": "1.0"}`, want: "manning 0.2 manning NaN NaN"},
	} {
		m, used, err := resolve(c.given, c.facts)
		got := fmt.Sprint(m.Hillslope, " ", m.OverlandN, " ", m.Channel, " ", m.Scatter(9), m.Scatter(11))
		if err != nil || got != c.want {
			t.Errorf("%s gives %s (%v), want %s", c.given, got, err, c.want)
		}
		again, _, err := resolve(string(fixture.Must(json.Marshal(used))), c.facts)
		if err != nil || !reflect.DeepEqual(again, m) {
			t.Errorf("the settings that %s used do not repeat its model (%v)", c.given, err)
		}
	}
}

func TestANumberBeatsTheLandCoverExceptUnderOldDefaults(t *testing.T) {
	for release, wantFixed := range map[string]bool{"1.2": true, "1.1": false} {
		m, _, err := resolve(`{"overland_n": 0.1, "land_cover": "c.tif", "defaults": "`+release+`"}`, timing.Facts{})
		if err != nil || m.FixesOverlandN != wantFixed || math.IsNaN(m.OverlandN) {
			t.Errorf("%s: fixed is %t (%v)", release, m.FixesOverlandN, err)
		}
	}
}

func TestAFlagThatWouldNotBeUsedIsRefused(t *testing.T) {
	for given, want := range map[string]string{
		`{"chezy_c": 12}`: "--hillslope chezy",
		`{"overland_n": 0.1, "hillslope": "two-path"}`: "--hillslope manning",
		`{"soil_porosity": 0.3}`:                       "--hillslope subsurface",
		`{"channel_speed_m_s": 2}`:                     "--channel constant or headwater",
		`{"headwater_flow_m3s": 1}`:                    "--channel headwater",
		`{"land_cover_table": "nlcd"}`:                 "--land-cover RASTER",
		`{"channels_reach_m": 20}`:                     "--channels FILE",
		`{"intensity_mm_h": 2, "depth_mm": 5}`:         "not both",
	} {
		if _, _, err := resolve(given, timing.Facts{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want a word of %s", given, err, want)
		}
	}
}
