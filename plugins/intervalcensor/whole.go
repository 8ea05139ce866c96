package intervalcensor

import (
	"math"
	"slices"
)

// wholeTimes returns times that stand for the whole curve. The bounds change only at the rows'
// ends, so those serve, with a time in each stretch between them. Of many it takes some that
// close in on the first and the last, where the bounds rest on few units and vary the most.
func (s *sample) wholeTimes() []float64 {
	const most = 150
	var ends []float64
	for _, r := range s.rows {
		ends = append(ends, s.shown(r.Left), r.Right)
	}
	slices.Sort(ends)
	ends = slices.DeleteFunc(slices.Compact(ends), func(t float64) bool { return math.IsInf(t, 0) })
	times := []float64{ends[0]}
	for _, t := range ends[1:] {
		last := times[len(times)-1]
		times = append(times, last+(t-last)/2, t)
	}
	if len(times) <= most {
		return slices.Compact(times)
	}
	var kept []float64
	for k := range most {
		logOdds := math.Log(float64(2*len(times))) * (2*float64(k)/(most-1) - 1)
		kept = append(kept, times[int(float64(len(times))/(1+math.Exp(-logOdds)))])
	}
	return slices.Compact(kept)
}
