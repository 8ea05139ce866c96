// Package plain holds the papers' algorithms as they are printed, or else the textbook
// sampler of the same distribution, written on gonum's functions with no tuning. Only tests
// use it: as an oracle that shares no code with the engines, and as the baseline of the
// benchmarks.
package plain
