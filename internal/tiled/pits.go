package tiled

import (
	"cmp"
	"iter"

	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/d8"
)

// pits are the depressions of a surface, with the tree by which they spill into each other.
type pits struct {
	job        *Job
	name       string
	surface    *Layer[float32]
	directions *Layer[d8.Direction] // down to the pits
	firstNode  []uint32             // of each tile, and the number of nodes last
	rims       rims[d8.RimCell]
	floors     []float32 // by node
	graph      *d8.Graph
}

func (p *pits) rimStage() stage[[]d8.RimCell] {
	return stage[[]d8.RimCell]{p.job, p.name + "-rims", "finding hollows", rimCost}
}

func (p *pits) contractStage() stage[[]d8.Pass] {
	return stage[[]d8.Pass]{p.job, p.name + "-passes", "finding the passes out of hollows", contractCost}
}

// findPits runs the stages that contract each tile to its rim.
func (j *Job) findPits(name string, surface *Layer[float32], sinks *Layer[uint8]) (*pits, error) {
	p := &pits{job: j, name: name, surface: surface, directions: j.directionLayer(name + "-down")}
	descent, err := j.descend(name+"-descent", surface, sinks)
	if err != nil {
		return nil, err
	}
	err = p.rimStage().run(descent.settle, func(t Tile) ([]d8.RimCell, error) {
		heights, readErr := surface.readPart(t.withMargin(), t.Window)
		directions, err := descent.finish(t, p.directions)
		if err = cmp.Or(readErr, err); err != nil {
			return nil, err
		}
		return d8.NewTile(j.gridOf(t.withMargin()), heights, directions).RimCells(), nil
	})
	if err != nil {
		return nil, err
	}
	descent.remove()
	return p, p.contractStage().run(p.findFloors, func(t Tile) ([]d8.Pass, error) {
		tile, _, err := p.open(t)
		if err != nil {
			return nil, err
		}
		floorOf := func(node uint32) float32 { return p.floors[p.node(t, node)] }
		certain, undecided := tile.Contract(floorOf, t.Window, j.Grid.Cols)
		return undecided, saveList(j, name+"-links", t, certain)
	})
}

func (p *pits) open(t Tile) (d8.Tile, []d8.Direction, error) {
	heights, readErr := p.surface.Read(t.withMargin())
	directions, err := p.directions.readPart(t.withMargin(), t.Window)
	return d8.NewTile(p.job.gridOf(t.withMargin()), heights, directions), directions, cmp.Or(readErr, err)
}

// node numbers a tile's node among those of all tiles.
func (p *pits) node(t Tile, own uint32) uint32 {
	if own == 0 {
		return 0
	}
	return p.firstNode[t.Number] + own - 1
}

// findFloors numbers the nodes, and gives those that flow into another tile the floor of the pit that they end in.
func (p *pits) findFloors() error {
	l := &p.job.layout
	p.firstNode, p.rims = []uint32{1}, make(rims[d8.RimCell], len(l.tiles))
	err := p.rimStage().notes(func(t Tile, rim []d8.RimCell) {
		count := uint32(0)
		for i := range rim {
			count, rim[i].Node = max(count, rim[i].Node), p.node(t, rim[i].Node)
		}
		p.rims[t.Number], p.firstNode = rim, append(p.firstNode, p.firstNode[t.Number]+count)
	})
	if err != nil {
		return err
	}
	p.floors = make([]float32, p.firstNode[len(l.tiles)])
	next := make([]uint32, len(p.floors))
	for _, t := range l.tiles {
		for col, row := range t.rim().All() {
			c := p.rims[t.Number][t.rim().Index(col, row)]
			p.floors[c.Node] = c.Floor
			if c.Direction >= d8.Exit {
				continue
			}
			if col, row := (step{t.Col + col, t.Row + row, c.Direction}).to(); !holds(t.Window, col, row) {
				next[c.Node] = p.rims.at(l, col, row).Node
			}
		}
	}
	p.floors[0] = d8.OutsideFloor
	for node := range uint32(len(next)) {
		end := node
		for cellset.IsMissing(p.floors[end]) {
			end = next[end]
		}
		for at := node; at != end; at = next[at] {
			p.floors[at] = p.floors[end]
		}
	}
	return nil
}

// seamPasses gives the passes between tiles.
func (p *pits) seamPasses() iter.Seq[d8.Pass] {
	l := &p.job.layout
	cellAt := func(col, row int) d8.RimCell {
		c := p.rims.at(l, col, row)
		c.Floor = p.floors[c.Node]
		return c
	}
	return func(yield func(d8.Pass) bool) {
		for _, t := range l.tiles {
			for s := range l.stepsOut(t, forwards) {
				pass, exists := d8.SeamPass(s.row*l.Grid.Cols+s.col, s.direction, cellAt(s.col, s.row), cellAt(s.to()))
				if exists && !yield(pass) {
					return
				}
			}
		}
	}
}

// solve finds how every node spills.
func (p *pits) solve() error {
	if p.graph != nil {
		return nil
	}
	if p.rims == nil {
		if err := p.findFloors(); err != nil {
			return err
		}
	}
	p.graph = d8.NewGraph(uint32(len(p.floors)), p.job.Grid.Cols)
	for pass := range p.seamPasses() {
		p.graph.JoinPit(pass)
	}
	for pass := range p.seamPasses() {
		p.graph.Offer(pass)
	}
	p.rims, p.floors = nil, nil
	err := p.contractStage().notes(func(t Tile, undecided []d8.Pass) {
		for _, pass := range undecided {
			pass.A, pass.B = p.node(t, pass.A), p.node(t, pass.B)
			p.graph.Offer(pass)
		}
	})
	if err == nil {
		p.graph.Solve()
	}
	return err
}

// treeOf gives a tile's part of the spill tree.
func (p *pits) treeOf(t Tile) (certain []d8.Link, spills []d8.Spill, err error) {
	for node := p.firstNode[t.Number]; node < p.firstNode[t.Number+1]; node++ {
		spill := p.graph.Spill(node)
		spill.Col, spill.Row = spill.Col-t.Col, spill.Row-t.Row
		spills = append(spills, spill)
	}
	certain, err = loadList[d8.Link](p.job, p.name+"-links", t)
	return certain, spills, err
}

// fill is the stage that raises the surface's depressions to their spill levels.
func (p *pits) fill() (*Layer[float32], error) {
	filled := p.job.heightLayer(p.name + "-filled")
	return filled, stage[bool]{p.job, filled.name, "filling hollows", spillCost}.run(p.solve, func(t Tile) (bool, error) {
		tile, _, openErr := p.open(t)
		certain, spills, err := p.treeOf(t)
		if err = cmp.Or(openErr, err); err != nil {
			return false, err
		}
		return true, filled.Write(t, tile.Filled(certain, spills), t.withMargin())
	})
}

// carve runs the stages that lead the water out of the depressions, and then over their level floors.
func (p *pits) carve() (*flats, error) {
	j := p.job
	carved := j.directionLayer(p.name + "-carved")
	carving := stage[[]d8.Turn]{j, carved.name, "leading water out of hollows", spillCost}
	err := carving.run(p.solve, func(t Tile) ([]d8.Turn, error) {
		tile, directions, openErr := p.open(t)
		certain, spills, err := p.treeOf(t)
		if err = cmp.Or(openErr, err); err != nil {
			return nil, err
		}
		beyond := tile.Carve(certain, spills)
		return beyond, carved.Write(t, directions, t.withMargin())
	})
	if err != nil {
		return nil, err
	}
	p.remove()
	floors, err := j.drainFlats(p.name+"-floors", func(t Tile) (d8.Tile, []d8.Direction, error) {
		w := t.withMargin()
		heights, readErr := p.surface.Read(w)
		directions, err := carved.Read(w)
		if err = cmp.Or(readErr, err); err != nil {
			return d8.Tile{}, nil, err
		}
		for other := range j.meeting(w.Grow(1)) {
			turns, noteErr := carving.note(other)
			err = cmp.Or(err, noteErr)
			for _, turn := range turns {
				if col, row := other.Col+turn.Col, other.Row+turn.Row; holds(w, col, row) {
					directions[indexIn(w, col, row)] = turn.Direction
				}
			}
		}
		return d8.NewTile(j.gridOf(w), heights, directions), directions, err
	})
	if err == nil {
		j.remove(carved.name)
	}
	return floors, err
}

// remove frees the graph and deletes the files, once the pits are carved or filled.
func (p *pits) remove() {
	p.graph = nil
	p.job.remove(p.directions.name, p.name+"-links")
}
