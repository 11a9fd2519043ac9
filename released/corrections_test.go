package released

import (
	"regexp"
	"slices"
	"strings"
)

// A correction names answers of a release that were wrong. Its pattern is matched against "RELEASE/JOB NAME",
// such as "1.0/run-formulas formulas.json:.results[kirpich].hours".
type correction struct {
	pattern string
	reason  string
}

// corrections may have other values now, but must remain.
var corrections = []correction{
	{`^1.0/.*(hms_time_area\.csv|hms_variable_clark\.csv:tc_h)`,
		"the tables for HEC-HMS were relative to different tc's"},
	{
		`:\.settings\.(soil_[a-z_]+|chezy_c|(hillslope|channel)_speed_m_s|headwater_flow_m3s|channel_n|roughness_given)$`,
		"a number that was neither given nor used is null, so that the settings repeat their run",
	},
	{`^(1.1/cover|1.0/other-laws) summary.json:\.settings\.overland_n$`, "likewise, where no one n was used"},
	{`^1.1/(run-losses|model) .*:\.settings\.(cn|ia_ratio|wetness)$`, "likewise, where no curve number was used"},
	{`^1.1/.* batch.json:\.settings\.overland_n$`, "it was 0.2, and not the n that was used"},
	{unmeasuredRange, "a range was given for models that it was not measured on"},
	{`^1.1/network-outlets basins\.(csv|gpkg):.*warnings$`, "a tc far above TR-55's is now warned of"},
	{`^1.2/(roads|network-overwrite) .*crossing.*warnings$`, "a crossing of few cells is warned of, as by run"},
	{`^1.2/flow-batch basins\.(csv|gpkg):.*warnings$`, "a warning about the whole job stands in no row"},
	{`^1.0/regression-overwrite formulas.json:\.regression\.`, "truncated basins were taken into the regression"},
	{`^1.2/flow-replaced route.json:\.heights\.(dem|stamp\.times)`, "they are the place and the date of the test's copy"},
}

const unmeasuredRange = `^1.1/(raster-design|surveyed-design|arid|urban|fixed-n) .*(_low_|_high_|peak_range)`

// withdrawals may be absent now, such as a warning that was raised without cause.
var withdrawals = []correction{
	{unmeasuredRange, "a range was given for models that it was not measured on"},
}

func corrected(job, key string) bool { return listed(corrections, job+" "+key) }

func withdrawn(job, key string) bool { return listed(withdrawals, job+" "+key) }

func listed(list []correction, answer string) bool {
	return slices.ContainsFunc(list, func(c correction) bool {
		return c.reason != "" && regexp.MustCompile(c.pattern).MatchString(answer)
	})
}

// roundingOf is the share by which an answer may differ. Processors round Float32 in different orders. And `formulas`
// had the constant of TR-55's sheet flow to four digits, where it now shares the exact one with `run`.
func roundingOf(job, key string) float64 {
	if strings.HasSuffix(job, "/run-formulas") && strings.Contains(key, "[nrcs-path-") {
		return 5e-5
	}
	return 1e-6
}
