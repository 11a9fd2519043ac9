package streams

import (
	"math"
	"sync"
)

// HillslopeTables spare the solving of a storm for each of millions of hillslope cells. They hold the weights by the
// slow path's time, for each of a few ratios of the paths' times and a few curve numbers.
// All basins of a job share them.
type HillslopeTables struct {
	area   float64 // m2 of a typical hillslope, for the areal reduction
	tables sync.Map
}

// NewHillslopeTables is for channels that start at some m2.
func NewHillslopeTables(channelArea float64) *HillslopeTables {
	return &HillslopeTables{area: channelArea / 10}
}

// A table has 16 rows to each doubling of the slow path's time, and there are 8 tables to each doubling of the ratio.
var (
	timeSteps  = logSteps{bitsPerDoubling: 4}
	ratioSteps = logSteps{bitsPerDoubling: 3}
)

const (
	leastUnitTime       = 1.0 / (1 << 16)
	tableRows           = 32 * 16
	curveNumberRounding = 2
)

// tableKey picks a table. Its curve number is noNumber where those do not vary.
type tableKey struct{ ratio, curveNumber int }

const noNumber = -1

// solver finds the weights of the paths for a hillslope with a lag at an intensity of 1, and a curve number or NaN.
type solver func(lag byPath, curveNumber float64) byPath

// lookUp gives a solver that reads between the rows of the tables. It serves one goroutine.
func (h *HillslopeTables) lookUp(solve solver) solver {
	firstRow, _ := timeSteps.of(leastUnitTime)
	var last tableKey
	var table []byPath
	return func(lag byPath, curveNumber float64) byPath {
		key := tableKey{curveNumber: noNumber}
		key.ratio, _ = ratioSteps.of(lag.Quick / lag.Slow)
		if !math.IsNaN(curveNumber) {
			key.curveNumber = int(math.Round(curveNumber / curveNumberRounding))
		}
		if table == nil || key != last {
			last, table = key, h.table(key, firstRow, solve)
		}
		step, along := timeSteps.of(max(leastUnitTime, lag.Slow))
		row := min(tableRows-1, step-firstRow)
		return byPath{}.Plus(1-along, table[row]).Plus(along, table[row+1])
	}
}

func (h *HillslopeTables) table(key tableKey, firstRow int, solve solver) []byPath {
	made, isKnown := h.tables.Load(key)
	if !isKnown {
		made, _ = h.tables.LoadOrStore(key, sync.OnceValue(func() []byPath {
			ratio, number := ratioSteps.middle(key.ratio), math.NaN()
			if key.curveNumber != noNumber {
				number = float64(key.curveNumber * curveNumberRounding)
			}
			rows := make([]byPath, tableRows+1)
			for i := range rows {
				slow := timeSteps.start(firstRow + i)
				rows[i] = solve(byPath{Slow: slow, Quick: ratio * slow}, number)
			}
			return rows
		}))
	}
	return made.(func() []byPath)()
}

// logSteps number the steps of a scale that is nearly logarithmic. They are the leading bits of a float32, which are
// far quicker to take than a logarithm.
type logSteps struct{ bitsPerDoubling uint }

func (l logSteps) shift() uint { return 23 - l.bitsPerDoubling }

// of gives the step that a value lies in, and how far along that it lies.
func (l logSteps) of(value float64) (step int, along float64) {
	bits, width := math.Float32bits(float32(value)), uint32(1)<<l.shift()
	return int(bits >> l.shift()), float64(bits&(width-1)) / float64(width)
}

func (l logSteps) start(step int) float64 {
	return float64(math.Float32frombits(uint32(step) << l.shift()))
}

func (l logSteps) middle(step int) float64 { return (l.start(step) + l.start(step+1)) / 2 }
