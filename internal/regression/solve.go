package regression

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var errCollinear = errors.New("the basins are collinear: their predictors and regions do not vary independently, " +
	"so the coefficients cannot be told apart; add basins, or drop a predictor")

// line is the basin's ln t as a straight line in ln i.
func (s *Sample) line(parameters []float64) (intercept, slope float64) {
	return floats.Dot(parameters[2:], s.Terms), -parameters[0] * math.Exp(-parameters[1]*s.LogSlope)
}

// linearize gives the sum of squares at the parameters, and the normal equations of a Gauss-Newton step.
func linearize(samples []Sample, parameters []float64) (squares float64, normal *mat.SymDense, gradient *mat.VecDense) {
	size := len(parameters)
	matrix, vector, derivatives := make([]float64, size*size), make([]float64, size), make([]float64, size)
	for _, s := range samples {
		intercept, slope := s.line(parameters)
		derivatives[0], derivatives[1] = -math.Exp(-parameters[1]*s.LogSlope), -slope*s.LogSlope
		copy(derivatives[2:], s.Terms)
		// Kind 0 is that of the two parameters of the slope, which multiply x, and 1 that of the intercept's.
		kind := func(j int) int { return min(1, j/2) }
		residuals := [2]float64{s.xy - intercept*s.x - slope*s.xx, s.y - intercept*s.n - slope*s.x}
		moments := [3]float64{s.xx, s.x, s.n}
		squares += s.yy - slope*(s.xy+residuals[0]) - intercept*(s.y+residuals[1])
		for j := range size {
			vector[j] += derivatives[j] * residuals[kind(j)]
			for k := j; k < size; k++ {
				matrix[j*size+k] += derivatives[j] * derivatives[k] * moments[kind(j)+kind(k)]
			}
		}
	}
	return squares, mat.NewSymDense(size, matrix), mat.NewVecDense(size, vector)
}

// solve improves the parameters by Gauss-Newton steps, halved where they overshoot.
// A parameter that none of the samples depends on becomes 0.
func solve(samples []Sample, start []float64) ([]float64, error) {
	const worstCondition = 1e11
	parameters := slices.Clone(start)
	squares, normal, gradient := linearize(samples, parameters)
	for range 200 {
		for j := range parameters {
			if normal.At(j, j) == 0 {
				normal.SetSym(j, j, 1)
				parameters[j] = 0
			}
		}
		var factors mat.Cholesky
		var step mat.VecDense
		if !factors.Factorize(normal) || factors.Cond() > worstCondition || factors.SolveVecTo(&step, gradient) != nil {
			return nil, errCollinear
		}
		for ; ; step.ScaleVec(0.5, &step) {
			if mat.Norm(&step, math.Inf(1)) < 1e-7 {
				return parameters, nil
			}
			trial := floats.AddTo(make([]float64, len(parameters)), parameters, step.RawVector().Data)
			trialSquares, trialNormal, trialGradient := linearize(samples, trial)
			if trialSquares < squares {
				parameters, squares, normal, gradient = trial, trialSquares, trialNormal, trialGradient
				break
			}
		}
	}
	return nil, errors.New("the fit does not converge")
}
