package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/streams"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
	"github.com/basintime/basintime/internal/warn"
)

func cellsName(piece int) string { return fmt.Sprint("cells-", piece) }
func pieceName(piece int) string { return fmt.Sprint("piece-", piece) }

// pieceResult is what a piece leaves in the scratch files.
type pieceResult struct {
	Links       []streams.PieceLink
	Outflow     streams.Outflow // unless its roots are exits
	Embankments []culvert.Embankment
	Warnings    warn.List
	Tiles       []int // that have its cells
}

func (p *piecework) sweepPieces() error {
	levels, err := tiled.Remember(p.Job, "levels", "following the rivers upstream", 0, p.findLevels)
	if err != nil {
		return err
	}
	outflows, idle := map[int32]streams.Outflow{}, p.Grid.Cells()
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
	var links []streams.PieceLink
	for i := range p.pieces {
		result, err := tiled.Recall[pieceResult](p.Job, pieceName(i))
		if err != nil {
			return err
		}
		links = append(links, result.Links...)
		p.add(swept{embankments: result.Embankments, warnings: result.Warnings})
	}
	p.Streams = streams.NumberLinks(links)
	return nil
}

// cellIn is the number in a terrain of the end of a part.
func (p *piecework) cellIn(t *terrain.Terrain, part int32) int {
	return (int(p.Parts[part].Row)-t.Window.Row)*t.Window.Cols + int(p.Parts[part].Col) - t.Window.Col
}

// orders are those for each of a piece's roots.
func (p *piecework) orders(
	t *terrain.Terrain, piece tiled.Piece, levels map[int]float32,
) (orders []streams.PieceOrder) {
	for _, root := range piece.Roots {
		cells := int(min(uint64(piece.Cells), p.Parts[root].Cells))
		orders = append(orders, streams.PieceOrder{Root: p.cellIn(t, root), Cells: cells, Levels: levels})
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
				streams.CutPiece(t, order).NoteLevels(levels)
			}
		}
	}
	return levels, nil
}

func (p *piecework) sweepPiece(
	i int, levels map[int]float32, outflows map[int32]streams.Outflow,
) (all pieceResult, err error) {
	piece := p.pieces[i]
	t, err := p.Window(p.windowOf(piece.Box))
	if err != nil {
		return all, err
	}
	within, err := p.job.Within(t.DEM.Grid)
	if err != nil {
		return all, err
	}
	inflows := map[int]streams.Outflow{} // by the cells of the whole grid
	for _, inlet := range piece.Inlets {
		inflows[int(p.Parts[inlet].Row)*p.Grid.Cols+int(p.Parts[inlet].Col)] = outflows[inlet]
	}
	orders := p.orders(t, piece, levels)
	basins, sweeps := make([]*streams.Piece, len(orders)), make([]*streams.PieceSweep, len(orders))
	problems := make([]error, len(orders))
	parallel.Each(len(orders), func(j int) { basins[j] = streams.CutPiece(t, orders[j]) })
	parallel.Each(len(orders), func(j int) { sweeps[j], problems[j] = basins[j].Time(within, p.storms, inflows) })
	if err := cmp.Or(problems...); err != nil {
		return all, err
	}
	cells := tiled.NewScatter[streams.CellFigures](p.Job, cellsName(i))
	for _, s := range sweeps {
		for k, figures := range s.Figures {
			if s.Roles[k] == streams.Member {
				col, row := s.Place(k)
				cells.Add(col, row, figures)
			}
		}
		all.Links, all.Outflow = append(all.Links, s.Links...), s.Outflow
		all.Embankments = append(all.Embankments, s.Embankments...)
		if len(s.Links) > 0 {
			all.Warnings.MergeNewKinds(s.Warnings...)
		}
	}
	all.Tiles, err = cells.Close()
	return all, err
}
