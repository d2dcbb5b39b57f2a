package reference

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// LeastNorm is the length of the shortest row.
func LeastNorm(rows [][]float64) float64 {
	least := math.Inf(1)
	for _, row := range rows {
		least = min(least, floats.Norm(row, 2))
	}
	return least
}

// H is (2.10) for the orthant.
func H(jacobian [][]float64, d []float64) float64 {
	top := math.Inf(-1)
	for _, row := range jacobian {
		top = max(top, floats.Dot(row, d))
	}
	return top
}

// SlopeBounds brackets h(x,d), allowing for the rounding of each product.
func SlopeBounds(jacobian [][]float64, d []float64) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(-1)
	for _, row := range jacobian {
		slope, slack := floats.Dot(row, d), 1e-12*floats.Norm(row, 2)*floats.Norm(d, 2)
		low, high = max(low, slope-slack), max(high, slope+slack)
	}
	return low, high
}
