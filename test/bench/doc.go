// Package bench holds the benchmarks of docs/performance.md, and the plain samplers that are their
// baselines. Its tests check that those draw from the same distributions as the engines.
package bench
