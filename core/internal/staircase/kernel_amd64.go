//go:build !purego

package staircase

import "golang.org/x/sys/cpu"

// vectorRows returns how many of n rows the vector loops can take.
func vectorRows(n int) int {
	if !cpu.X86.HasAVX || !cpu.X86.HasFMA {
		return 0
	}
	return n &^ 3
}

func sumSeries(mass float64, to, from, reciprocal, free []float64) (series, quartic float64) {
	n := vectorRows(len(to))
	series, quartic = seriesInGo(mass, to[n:], from[n:], reciprocal[n:], free[n:])
	if n == 0 {
		return series, quartic
	}
	moreSeries, moreQuartic := seriesAVX(mass, &to[0], &from[0], &reciprocal[0], &free[0], n)
	return series + moreSeries, quartic + moreQuartic
}

func shift(mass float64, to, from, reciprocal, marginal []float64) {
	n := vectorRows(len(to))
	shiftInGo(mass, to[n:], from[n:], reciprocal[n:], marginal[n:])
	if n > 0 {
		shiftAVX(mass, &to[0], &from[0], &reciprocal[0], &marginal[0], n)
	}
}

// In both, n is a positive multiple of 4.

//go:noescape
func seriesAVX(mass float64, to, from, reciprocal, free *float64, n int) (series, quartic float64)

//go:noescape
func shiftAVX(mass float64, to, from, reciprocal, marginal *float64, n int)
