package released

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// answers are the values under each name, such as "summary.json:.basin.area_km2" or "time_area.csv:area_km2".
type answers map[string][]string

// anything stands for a null or a sentence. The name must remain, but a null may be filled and a sentence reworded.
const anything = "*"

func (a answers) add(key string, value any) {
	text := fmt.Sprint(value)
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		text = strconv.FormatFloat(number, 'g', 8, 64)
	}
	isSentence := strings.Count(text, " ") > 2 || strings.ContainsAny(text, "\t\n")
	if value == nil || text == "" || isSentence || strings.HasSuffix(key, ":.version") {
		text = anything
	}
	a[key] = append(a[key], text)
}

func (a answers) lines() (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(a)) {
		lines = append(lines, key+"\t"+strings.Join(a[key], "\t"))
	}
	return lines
}

func parseAnswers(lines []string) answers {
	parsed := answers{}
	for _, line := range lines {
		cells := strings.Split(line, "\t")
		parsed[cells[0]] = cells[1:]
	}
	return parsed
}

// departures lists what a job lacks, or has otherwise, of the released answers. More names are no fault.
func (a answers) departures(job string, released answers) (faults []string) {
	for _, key := range slices.Sorted(maps.Keys(released)) {
		got, want := a[key], released[key]
		switch {
		case !a.has(key) && !withdrawn(job, key):
			faults = append(faults, key+" is gone")
		case got == nil || corrected(job, key) || slices.Equal(want, []string{anything}):
		case len(got) != len(want):
			faults = append(faults, fmt.Sprintf("%s has %d values, and had %d", key, len(got), len(want)))
		default:
			for i := range want {
				if !agree(got[i], want[i], roundingOf(job, key)) {
					faults = append(faults, fmt.Sprintf("%s: value %d is %s, and was %s", key, i+1, got[i], want[i]))
					break
				}
			}
		}
	}
	return faults
}

// has also finds a field that was null or an empty list, and now has content.
func (a answers) has(key string) bool {
	if a[key] != nil {
		return true
	}
	for other := range a {
		if strings.HasPrefix(other, key+".") || strings.HasPrefix(other, key+"[") {
			return true
		}
	}
	return false
}

func agree(got, want string, share float64) bool {
	a, gotErr := strconv.ParseFloat(got, 64)
	b, wantErr := strconv.ParseFloat(want, 64)
	if gotErr != nil || wantErr != nil {
		return got == want || want == anything
	}
	return math.Abs(a-b) <= share*math.Abs(b)+1e-9
}

func TestAddingPassesButRemovingOrChangingFails(t *testing.T) {
	from := func(text string) answers {
		found := answers{}
		found.addJSON("a.json", []byte(text))
		return found
	}
	released := parseAnswers(from(`{"tc_h": 2, "beta": null, "warnings": [{"code": "sea"}]}`).lines())
	for text, want := range map[string]int{
		`{"tc_h": 2, "beta": 0.2, "lag_h": 1, "warnings": [{"code": "new"}, {"code": "sea"}]}`: 0,

		`{"tc": 2, "beta": null, "warnings": [{"code": "sea"}]}`:        1,
		`{"tc_h": 2.0001, "beta": null, "warnings": [{"code": "sea"}]}`: 1,
		`{"tc_h": null, "warnings": [{"code": "ocean"}]}`:               3,
	} {
		if faults := from(text).departures("", released); len(faults) != want {
			t.Errorf("%s: %q, want %d faults", text, faults, want)
		}
	}
}
