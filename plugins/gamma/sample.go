package gamma

import (
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
)

// read returns a data set of positive values, both as a sample and row by row.
func read(data core.Data) (sample censor.Sample, units []censor.Unit, notes []string, err error) {
	intervals, err := censor.Read(data)
	if err != nil {
		return sample, nil, nil, err
	}
	if err := censor.CheckNotNegative(intervals); err != nil {
		return sample, nil, nil, err
	}
	if i := slices.IndexFunc(intervals, func(v censor.Interval) bool { return v.Right == 0 }); i >= 0 {
		return sample, nil, nil, core.RefuseRow(i, "a gamma value cannot be 0; if it was below a detection limit, write that limit, as in <0.5")
	}
	notes = censor.Notes(intervals, data.Freq, 0)
	if units, err = censor.Units(data, intervals, 0); err != nil {
		return sample, nil, nil, err
	}
	return censor.Split(intervals, data.Freq), units, notes, nil
}
