package streams

import (
	"math"
	"slices"
	"sort"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// This file times a piece of a basin, which takes over the times at its inlets from the pieces above.

// ChannelTimes are all that the cells below a channel cell need to know of those above it, as a Sweep holds it.
type ChannelTimes struct {
	Length, Top            float32
	Greatest, Mean, Square []float32 // by rate
	OnHillslopes           byPath
	CurveNumber, Numbered  float32       // the mean, and the m2 that have one
	Wave                   *ChannelTimes // where those set the storms

}

// at gives those of a channel cell.
func (s *Sweep) at(k int) ChannelTimes {
	i := sort.Search(len(s.steps), func(i int) bool { return int(s.steps[i].cell) >= k })
	copied := func(all []float32) []float32 { return slices.Clone(s.curve(all, i).seconds) }
	t := ChannelTimes{
		Length: s.steps[i].length, Top: s.steps[i].top, OnHillslopes: s.onHillslopes[i],
		Greatest: copied(s.greatest), Mean: copied(s.mean), Square: copied(s.square),
	}
	if r := s.runoff; r.CurveNumbers != nil && r.numbered[k] > 0 {
		t.CurveNumber, t.Numbered = r.CurveNumbers[k], r.numbered[k]
	}
	if s.wave != nil {
		wave := s.wave.at(k)
		t.Wave = &wave
	}
	return t
}

// Outflow is what a piece hands on to the next.
type Outflow struct {
	Times ChannelTimes
	Link  PieceLink // as far as it has come
}

// CellFigures are what the rasters hold for one cell: hours, and a curve number or NaN.
type CellFigures struct{ Tc, Lag, CurveNumber float32 }

// PieceSweep is the times of what drains to one root.
type PieceSweep struct {
	*Piece
	Links    []PieceLink
	Outflow  Outflow       // unless the root is an exit
	Figures  []CellFigures // by the piece's cells
	Warnings warn.List

	inflows map[int]Outflow // by the piece's cells
}

// Time sweeps a piece. Its inflows are listed by the cells of the whole grid.
func (p *Piece) Time(j *job.Job, storms *Storms, inflows map[int]Outflow) (*PieceSweep, error) {
	s := &PieceSweep{Piece: p, inflows: map[int]Outflow{}, Figures: make([]CellFigures, len(p.Cells))}
	prepared, err := j.Method.PrepareStreams(p.Basin, &s.Warnings)
	if err != nil {
		return nil, err
	}
	entering := map[int]ChannelTimes{}
	for k, role := range p.Roles {
		if role == Inlet {
			s.inflows[k] = inflows[p.Number(k)]
			entering[k] = s.inflows[k].Times
		}
	}
	runoff := storms.runoffBelow(entering, prepared, j.Design, &s.Warnings)
	timed := timeBelow(entering, p.Basin, prepared.Timed, runoff, func(k int, greatest, mean float64) {
		s.Figures[k] = CellFigures{float32(greatest / units.Hour), float32(mean / units.Hour), float32(math.NaN())}
		if runoff.CellNumbers != nil {
			s.Figures[k].CurveNumber = runoff.CellNumbers[k]
		}
	})
	if links := timed.Links(prepared.Settings.Depths); len(links) > 0 {
		s.keepLinks(links, p.window.TruncatedAbove(p.Basin))
	}
	if p.Root > 0 {
		s.Outflow.Times = timed.at(p.Root)
	}
	return s, nil
}
