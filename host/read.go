package host

import (
	"maps"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/dates"
	"github.com/fidhost/fidhost/host/internal/input"
	"github.com/fidhost/fidhost/host/internal/status"
	"github.com/fidhost/fidhost/host/table"
)

// Needs returns a function that reports whether a fit may use a column, for a [table.Reader].
func Needs(model core.Description, settings Settings) func(header string) bool {
	return input.Needs(model, settings.Columns, settings.Options, settings.By)
}

// read is the first stage of a fit. It holds the options and the data to the model's description, and
// returns the settings with any options of the example, and any groups of a formula.
func read(model core.Description, data *table.Table, s Settings) (_ Settings, dataset *input.Dataset, err error) {
	isExample := data == nil
	if given := s.Options; isExample {
		s.Options = map[string]string{}
		maps.Copy(s.Options, model.Example.Options)
		maps.Copy(s.Options, given)
	}
	typed, formula, by, err := input.Grouping(model, s.Options)
	if err != nil {
		return s, nil, err
	}
	if by != "" && !strings.HasSuffix(s.By, by) {
		s.By = strings.TrimPrefix(s.By+","+by, ",")
	}
	options, err := input.Options(model, typed)
	if err != nil {
		return s, nil, err
	}
	if isExample && model.Example.CSV == "" {
		return s, nil, core.Refuse("model %s has no example; give a file with --data", model.Name)
	} else if isExample {
		if data, err = table.Read(strings.NewReader(model.Example.CSV), "the built-in example", table.Options{}); err != nil {
			return s, nil, err
		}
	}
	dataset, err = input.Load(model, data, input.Choices{
		Columns: s.Columns, By: s.By, Options: options, Formula: formula, Missing: s.Missing, DropMissing: s.DropMissing,
		Summaries: input.Summaries{Drop: s.SummaryRows == DropSummaries, Keep: s.SummaryRows == KeepSummaries},
		Events:    s.Events, Side: map[Censoring]status.Side{LeftCensored: status.Below, RightCensored: status.Above}[s.Censoring], Dates: dates.Order(s.Dates),
	})
	if err == nil && isExample {
		dataset.Example = model.Example.Note
	}
	return s, dataset, err
}
