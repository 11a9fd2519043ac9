package validation

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/stats"
)

var floodRules = release.Current.Release().Floods

// lossesOf are each way to give a gauge's losses, under the name of its measured scatter.
func lossesOf(g peakGauge) map[string]flood.Settings {
	var humid, curve, share flood.Settings
	humid.BFI, humid.AnnualRain = new(g.number("bfihost")), new(g.number("saar_mm"))
	curve.CN.Value = g.number("cn")
	share.Coefficient = new(g.number("spr"))
	gaugedHumid, gaugedCurve := humid, curve
	gaugedHumid.IndexFlood, gaugedCurve.IndexFlood = new(g.number("q2_m3s")), new(g.number("q2_m3s"))
	return map[string]flood.Settings{
		"bfi": humid, "curve-number": curve, "initial-continuing": share,
		"index-flood": gaugedHumid, "index-flood, curve-number": gaugedCurve,
	}
}

// misfits are logarithms of our peaks over the gauged ones.
type misfits []float64

// misfitOf bounds a ratio, since a storm may give no runoff at all.
func misfitOf(ratio float64) float64 { return math.Log(max(0.01, ratio)) }

func (m misfits) median() float64  { return math.Exp(stats.Median(m)) }
func (m misfits) scatter() float64 { return math.Exp(stat.StdDev(m, nil)) }

func (m misfits) within(factor float64) (share float64) {
	for _, misfit := range m {
		if math.Abs(misfit) < math.Log(factor) {
			share += 1 / float64(len(m))
		}
	}
	return share
}

func (m misfits) String() string {
	sizes := make([]float64, len(m))
	for i, misfit := range m {
		sizes[i] = math.Abs(misfit)
	}
	slices.Sort(sizes)
	return fmt.Sprintf("%d gauges: median %.2f, scatter ×%.2f, %.0f%% within 1.5, 70%% within %.2f", len(m),
		m.median(), m.scatter(), 100*m.within(1.5), math.Exp(stat.Quantile(0.7, stat.Empirical, sizes, nil)))
}

// The gauged floods are quantiles of the annual maxima of 268 British gauges.
func TestDesignPeaksAgreeWithGaugedFloodFrequency(t *testing.T) {
	twoYears, rare, classes := map[string]misfits{}, map[string]misfits{}, map[string]misfits{}
	var responses []shareResponse
	eachPeakGauge(t, func(g peakGauge) {
		for name, settings := range lossesOf(g) {
			ratios := g.overGauged(settings, floodRules)
			twoYears[name] = append(twoYears[name], misfitOf(ratios[0]))
			if !math.IsNaN(ratios[1]) { // a short record gives no 25-year flood
				rare[name] = append(rare[name], misfitOf(ratios[1]))
			}
		}
		for _, class := range []string{"small", "urban", "lakes", "permeable", "dry", "wet"} {
			if g.number(class) == 1 {
				classes[class] = append(classes[class], twoYears["bfi"][len(responses)])
			}
		}
		responses = append(responses, responseOf(g))
	})
	for name, printed := range floodRules.PeakScatter {
		t.Logf("%s\n 2 years, %v\n25 years, %v", name, twoYears[name], rare[name])
		isExactAtTwoYears := printed.TwoYears == 1
		if math.Abs(rare[name].within(printed.TwentyFiveYears)-0.7) > 0.05 ||
			(!isExactAtTwoYears && math.Abs(twoYears[name].within(printed.TwoYears)-0.7) > 0.05) {
			t.Errorf("%s: the printed range does not hold 65 to 75%% of the gauges", name)
		}
	}
	for class, own := range classes {
		if t.Logf("bfi, %s, %v", class, own); own.median() < 0.8 || own.median() > 1.25 {
			t.Errorf("%s: the target is a median of 0.8 to 1.25", class)
		}
	}
	if m := twoYears["bfi"]; math.Abs(m.median()-1) > 0.1 || m.scatter() > 1.55 {
		t.Error("the targets at 2 years are a median of 0.9 to 1.1, and a scatter of 1.55")
	}
	if m := rare["bfi"]; m.median() < 0.85 || m.median() > 1.2 || rare["index-flood"].within(1.5) < 0.85 {
		t.Error("the targets at 25 years are a median of 0.85 to 1.2, and 85% within 1.5 with an index flood")
	}

	const earlierScatter = 2.59 // of release 1.1, with curve numbers
	t.Logf("refitted to all: %+.3v", refit(responses))
	leftOut := regionsLeftOut(t, responses)
	if t.Logf("each region left out, %v", leftOut); leftOut.scatter() > earlierScatter {
		t.Error("no better than release 1.1")
	}
}

// shareResponse is how a gauge's 2-year peak depends on the share of the rain that runs off, so that the rule for
// that share can be fitted again without routing more floods.
type shareResponse struct {
	region          int // the National River Flow Archive numbers its gauges clockwise around Britain
	bfi, annualRain float64
	misfit          interp.PiecewiseLinear // over the logarithm of the share
}

func responseOf(g peakGauge) shareResponse {
	r := shareResponse{bfi: g.number("bfihost"), annualRain: g.number("saar_mm") / 1000}
	r.region, _ = slices.BinarySearch([]float64{30_000, 38_000, 53_000, 56_000, 68_000}, g.number("id"))
	var logShares, logPeaks []float64
	for _, share := range []float64{0.01, 0.08, 0.25, 1} {
		rules := floodRules
		rules.Humid.Share, rules.Humid.Soak, rules.Humid.Wetness = share, 0, 0
		logShares = append(logShares, math.Log(share))
		logPeaks = append(logPeaks, math.Log(g.overGauged(lossesOf(g)["bfi"], rules)[0]))
	}
	fixture.Must(0, r.misfit.Fit(logShares, logPeaks))
	return r
}

func (r shareResponse) under(rule release.Humid) float64 {
	return r.misfit.Predict(math.Log(rule.ShareFor(r.bfi, r.annualRain)))
}

// refit finds the rule's three constants by least squares.
func refit(responses []shareResponse) release.Humid {
	ruleOf := func(x []float64) release.Humid {
		return release.Humid{Share: math.Exp(x[0]), Soak: x[1], Wetness: x[2]}
	}
	squares := func(x []float64) (sum float64) {
		for _, r := range responses {
			sum += math.Pow(r.under(ruleOf(x)), 2)
		}
		return sum
	}
	return ruleOf(fixture.Must(optimize.Minimize(optimize.Problem{Func: squares}, []float64{-1, 1, 1}, nil, nil)).X)
}

func regionsLeftOut(t *testing.T, responses []shareResponse) (all misfits) {
	byRegion := map[int][]shareResponse{}
	for _, r := range responses {
		byRegion[r.region] = append(byRegion[r.region], r)
	}
	for region, own := range byRegion {
		rule := refit(slices.DeleteFunc(slices.Clone(responses), func(r shareResponse) bool { return r.region == region }))
		for _, r := range own {
			all = append(all, r.under(rule))
		}
		t.Logf("region %d left out, %v", region, all[len(all)-len(own):])
	}
	return all
}
