package basintime

import (
	"cmp"
	"context"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/internal/network"
	"github.com/basintime/basintime/internal/results"
)

// Parts are what [Network] adds to the streams. The zero value adds nothing.
type Parts struct {
	Roads       string // a file of lines, whose crossings each get their basin and times
	DesignRain  string // a file of depths by duration and return period, for their peaks
	CurveNumber float64
	// With an outlet, these cut its basin into the subbasins and reaches of a model for HEC-HMS.
	SubbasinAreaKm2 float64
	SplitPoints     string // a file
}

// Stream is a link of the network. Its figures are those of the basin above its lower end, X and Y.
type Stream struct {
	ID, DownstreamID int // from 1; 0 for none
	Line             orb.LineString
	X, Y, AreaKm2    float64

	RunoffMmPerHour, MeanHours, GreatestHours float64
	Truncated                                 bool
	DesignTcHours                             float64
}

// NetworkResult is a timed network. As JSON it is the network.json of its folder, with the crossings and subbasins.
type NetworkResult struct {
	Streams  []Stream // each after those that flow into it
	Warnings []Warning

	network *network.Network
}

// Network times the basin above every stream link of a DEM, or with an outlet those of its basin.
func Network(dem []string, outlet *Outlet, parts Parts, options ...Option) (*NetworkResult, error) {
	return NetworkContext(context.Background(), dem, outlet, parts, options...)
}

// NetworkContext is [Network] that gives up, with the context's error, once that is done.
func NetworkContext(
	ctx context.Context, dem []string, outlet *Outlet, parts Parts, options ...Option,
) (*NetworkResult, error) {
	request, err := newRequest(ctx, dem, outlet, options)
	if err != nil {
		return nil, err
	}
	s := network.DefaultSettings()
	s.OneBasin, s.Crossings, s.Split = request.OneBasin, parts.Roads, parts.SplitPoints
	s.IDF = cmp.Or(parts.DesignRain, s.IDF)
	if parts.SubbasinAreaKm2 != 0 {
		s.SubbasinArea = &parts.SubbasinAreaKm2
	}
	if s.IDF != "" || s.SubbasinArea != nil || s.Split != "" {
		s.CN.Value = cmp.Or(parts.CurveNumber, s.CN.Value)
	}
	n, err := network.Compute(s, request.Progress)
	err = cmp.Or(ctx.Err(), err)
	if err != nil {
		return nil, err
	}
	r := &NetworkResult{Warnings: warningsOf(n.Warnings), network: n}
	for _, link := range n.Streams {
		below, _ := link.Downstream.(int)
		r.Streams = append(r.Streams, Stream{
			ID: link.ID, DownstreamID: below, Line: link.Line.Clone(), X: link.X, Y: link.Y, AreaKm2: link.Area,
			RunoffMmPerHour: link.Intensity, MeanHours: link.Mean, GreatestHours: link.Tc, Truncated: link.Truncated,
			DesignTcHours: link.DesignTc,
		})
	}
	return r, nil
}

// MarshalJSON implements json.Marshaler.
func (r *NetworkResult) MarshalJSON() ([]byte, error) { return results.JSON(r.network.Summary) }

// Write saves the layers, tables, model and report in a folder, all or none.
// It replaces earlier results only if told to overwrite.
func (r *NetworkResult) Write(dir string, overwrite bool) error {
	target := results.Target{Dir: dir, Overwrite: overwrite, Inputs: r.network.Files()}
	return writeFolder(target, "network", network.SummaryFile, r.network.Write)
}
