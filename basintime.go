// Package basintime tells how fast a river basin responds to rain.
//
// [Run] takes a DEM and an outlet to the basin's measures, times and warnings, as the command of that name does, and
// [Result.Write] saves them with their maps and report. The packages below this one offer each step on its own.
package basintime

import (
	"context"
	"errors"
	"fmt"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
)

// Outlet is the place that a basin drains through. It is moved onto the nearest stream.
type Outlet struct {
	X, Y            float64
	CRS             string  // such as EPSG:4326; empty for the DEM's own
	ExpectedAreaKm2 float64 // picks among the streams in reach; 0 if unknown
}

// Run routes a DEM, which is one or more files, folders or URLs, and times the basin above an outlet.
// With a nil outlet it takes the largest basin.
func Run(dem []string, outlet *Outlet, options ...Option) (*Result, error) {
	return RunContext(context.Background(), dem, outlet, options...)
}

// RunContext is [Run] that gives up, with the context's error, between the stages of its work once that is done.
func RunContext(ctx context.Context, dem []string, outlet *Outlet, options ...Option) (*Result, error) {
	request, err := newRequest(ctx, dem, outlet, options)
	if err == nil {
		err = request.Check()
	}
	if err != nil {
		return nil, err
	}
	run, err := request.Compute()
	if err != nil {
		return nil, err
	}
	return newResult(run), nil
}

func newRequest(ctx context.Context, dem []string, outlet *Outlet, options []Option) (*runfolder.Request, error) {
	request := &runfolder.Request{OneBasin: job.DefaultOneBasin(), Progress: results.Cancellable(ctx)}
	request.DEM = dem
	if outlet != nil {
		request.Outlet, request.OutletCRS = fmt.Sprintf("%v,%v", outlet.X, outlet.Y), outlet.CRS
		if outlet.ExpectedAreaKm2 != 0 {
			request.ExpectedArea = new(outlet.ExpectedAreaKm2)
		}
	}
	for _, apply := range options {
		if err := apply(request); err != nil {
			return nil, err
		}
	}
	if len(request.DEM) == 0 {
		return nil, errors.New("give a DEM")
	}
	gdal.AllowNetworkFor(request.DEM...)
	return request, ctx.Err()
}
