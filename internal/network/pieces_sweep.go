package network

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

func cellsName(piece int) string { return fmt.Sprint("cells-", piece) }
func pieceName(piece int) string { return fmt.Sprint("piece-", piece) }

// pieceResult is what a piece leaves in the scratch files.
type pieceResult struct {
	Links       []pieceLink
	Outflow     outflow // unless its roots are exits
	Embankments []terrain.Embankment
	Warnings    warn.List
	Tiles       []int // that have its cells
}

// ChannelTimes are all that the cells below a channel cell need to know of those above it, as a Sweep holds it.
type ChannelTimes struct {
	Length, Top            float32
	Greatest, Mean, Square []float32 // by rate
	OnHillslopes           byPath
	CurveNumber, Numbered  float32 // the mean, and the m2 that have one
}

// at gives those of a channel cell.
func (s *Sweep) at(k int) ChannelTimes {
	i := sort.Search(len(s.steps), func(i int) bool { return int(s.steps[i].cell) >= k })
	own := func(all []float32) []float32 { return slices.Clone(s.curve(all, i).seconds) }
	t := ChannelTimes{
		Length: s.steps[i].length, Top: s.steps[i].top, OnHillslopes: s.onHillslopes[i],
		Greatest: own(s.greatest), Mean: own(s.mean), Square: own(s.square),
	}
	if r := s.runoff; r.CurveNumbers != nil && r.numbered[k] > 0 {
		t.CurveNumber, t.Numbered = r.CurveNumbers[k], r.numbered[k]
	}
	return t
}

// outflow is what a piece hands on to the next.
type outflow struct {
	Times ChannelTimes
	Link  pieceLink // as far as it has come
}

func (p *piecework) sweepPieces() error {
	levels, err := tiled.Remember(p.Job, "levels", "following the rivers upstream", 0, p.findLevels)
	if err != nil {
		return err
	}
	outflows, idle := map[int32]outflow{}, p.Grid.Cells()
	for _, piece := range p.pieces {
		idle -= piece.Cells
	}
	p.Pace().Skip(sweepCost * float64(idle))
	p.inTile = map[int][]int{}
	for i, piece := range p.pieces {
		cost := sweepCost * float64(piece.Cells)
		result, err := tiled.Remember(p.Job, pieceName(i), "timing the streams", cost, func() (pieceResult, error) {
			defer memory.Release(grids.Cells(piece.Box))
			return p.sweepPiece(i, levels, outflows)
		})
		if err != nil {
			return err
		}
		outflows[piece.Roots[0]] = result.Outflow
		for _, inlet := range piece.Inlets {
			delete(outflows, inlet)
		}
		for _, number := range result.Tiles {
			p.inTile[number] = append(p.inTile[number], i)
		}
	}
	var links []pieceLink
	for i := range p.pieces {
		result, err := tiled.Recall[pieceResult](p.Job, pieceName(i))
		if err != nil {
			return err
		}
		links = append(links, result.Links...)
		p.add(swept{embankments: result.Embankments, warnings: result.Warnings})
	}
	p.Streams = numberLinks(links)
	return nil
}

// cellIn is the number in a terrain of the end of a part.
func (p *piecework) cellIn(t *terrain.Terrain, part int32) int {
	return (int(p.Parts[part].Row)-t.Window.Row)*t.Window.Cols + int(p.Parts[part].Col) - t.Window.Col
}

// orders are those for each of a piece's roots.
func (p *piecework) orders(
	t *terrain.Terrain, piece tiled.Piece, levels map[int]float32,
) (orders []terrain.PieceOrder) {
	for _, root := range piece.Roots {
		cells := int(min(uint64(piece.Cells), p.Parts[root].Cells))
		orders = append(orders, terrain.PieceOrder{Root: p.cellIn(t, root), Cells: cells, Levels: levels})
	}
	for _, inlet := range piece.Inlets {
		root := p.Parts[inlet].Next
		for p.Parts[root].Next >= 0 && root != piece.Roots[0] {
			root = p.Parts[root].Next
		}
		order := &orders[slices.Index(piece.Roots, root)]
		if order.Inlets == nil {
			order.Inlets = map[int]float64{}
		}
		order.Inlets[p.cellIn(t, inlet)] = d8.M2(p.Parts[inlet].Area)
	}
	return orders
}

// findLevels goes up the rivers, since a cell's level in a hollow is set by what lies downstream.
func (p *piecework) findLevels() (map[int]float32, error) {
	levels := map[int]float32{}
	for _, piece := range slices.Backward(p.pieces) {
		if len(piece.Inlets) == 0 {
			continue
		}
		t, err := p.Window(p.windowOf(piece.Box))
		if err = cmp.Or(err, p.progress.Err()); err != nil {
			return nil, err
		}
		for _, order := range p.orders(t, piece, levels) {
			order.OnlyRivers, order.Cells = true, 0
			if len(order.Inlets) > 0 {
				t.CutPiece(order).NoteLevels(levels)
			}
		}
	}
	return levels, nil
}

func (p *piecework) sweepPiece(i int, levels map[int]float32, outflows map[int32]outflow) (all pieceResult, err error) {
	piece := p.pieces[i]
	t, err := p.Window(p.windowOf(piece.Box))
	if err != nil {
		return all, err
	}
	w, err := p.sweeperOn(t)
	if err != nil {
		return all, err
	}
	inflows := map[int]outflow{} // by the cells of the whole grid
	for _, inlet := range piece.Inlets {
		inflows[int(p.Parts[inlet].Row)*p.Grid.Cols+int(p.Parts[inlet].Col)] = outflows[inlet]
	}
	orders := p.orders(t, piece, levels)
	sweeps := make([]pieceSweep, len(orders))
	parallel.Each(len(orders), func(j int) { sweeps[j].Piece = t.CutPiece(orders[j]) })
	parallel.Each(len(orders), func(j int) { sweeps[j].sweep(w, inflows) })
	cells := tiled.NewScatter[cellFigures](p.Job, cellsName(i))
	for _, s := range sweeps {
		for k, figures := range s.figures {
			if s.Roles[k] == terrain.Own {
				col, row := s.Place(k)
				cells.Add(col, row, figures)
			}
		}
		all.Links, all.Outflow = append(all.Links, s.Links...), s.Outflow
		all.Embankments = append(all.Embankments, s.Piece.Embankments...)
		err = cmp.Or(err, s.err)
		if len(s.Links) > 0 {
			all.Warnings.Merge(slices.DeleteFunc(s.Warnings, func(w warn.Warning) bool { return all.Warnings.Has(w.Code) })...)
		}
	}
	tiles, closeErr := cells.Close()
	all.Tiles = tiles
	return all, cmp.Or(err, closeErr)
}

// pieceSweep times what drains to one root.
type pieceSweep struct {
	*terrain.Piece
	pieceResult
	inflows map[int]outflow // by the piece's cells
	figures []cellFigures
	err     error
}

func (s *pieceSweep) sweep(w *sweeper, inflows map[int]outflow) {
	var prepared *timing.Prepared
	if prepared, s.err = w.method.PrepareStreams(s.Basin, &s.Warnings); s.err != nil {
		return
	}
	s.inflows = map[int]outflow{}
	entering := map[int]ChannelTimes{}
	for k, role := range s.Roles {
		if role == terrain.Inlet {
			s.inflows[k] = inflows[s.Number(k)]
			entering[k] = s.inflows[k].Times
		}
	}
	runoff, numbers := w.runoffOn(prepared, entering, &s.Warnings)
	s.figures = make([]cellFigures, len(s.Cells))
	timed := timeBelow(entering, s.Basin, prepared.Travel, runoff, func(k int, greatest, mean float64) {
		s.figures[k] = (cellFigures{float32(greatest / units.Hour), float32(mean / units.Hour), noValue})
		if numbers != nil {
			s.figures[k].curveNumber = numbers[k]
		}
	})
	if links := timed.Links(prepared.Settings.Depths); len(links) > 0 {
		s.keepOwn(links, w.routed.TruncatedAbove(s.Basin))
	}
	if s.Root > 0 {
		s.Outflow.Times = timed.at(s.Root)
	}
}
