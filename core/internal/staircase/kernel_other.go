//go:build !amd64 || purego

package staircase

var sumSeries, shift = seriesInGo, shiftInGo
