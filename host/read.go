package host

import (
	"errors"
	"maps"
	"slices"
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

// read holds the options and the data to the model's description. Without --by the
// one group is all the rows.
func (f *fitting) read(data *table.Table) (all input.Rows, groups []input.Group, err error) {
	if data == nil {
		given := f.Settings.Options
		f.Settings.Options = map[string]string{}
		maps.Copy(f.Settings.Options, f.Model.Example.Options)
		maps.Copy(f.Settings.Options, given)
	}
	options, formula, by, err := input.Grouping(f.Model, f.Settings.Options)
	if err != nil {
		return all, nil, err
	}
	if by != "" && !strings.HasSuffix(f.Settings.By, by) {
		f.Settings.By = strings.TrimPrefix(f.Settings.By+","+by, ",")
	}
	if f.Options, err = input.Options(f.Model, options); err != nil {
		return all, nil, err
	}
	if data == nil {
		if f.Model.Example.CSV == "" {
			return all, nil, core.Refuse("model %s has no example; give a file with --data", f.Model.Name)
		}
		f.Data.Example = f.Model.Example.Note
		if data, err = table.Read(strings.NewReader(f.Model.Example.CSV), "the built-in example", table.Options{}); err != nil {
			return all, nil, err
		}
	}
	s := f.Settings
	casting, err := input.Cast(f.Model, data, input.Choices{
		Columns: s.Columns, By: s.By, Options: f.Options, Formula: formula, Missing: s.Missing, DropMissing: s.DropMissing,
		Summaries: input.Summaries{Drop: s.SummaryRows == DropSummaries, Keep: s.SummaryRows == KeepSummaries},
		Events:    s.Events, Side: map[Censoring]status.Side{LeftCensored: status.Below, RightCensored: status.Above}[s.Censoring], Dates: dates.Order(s.Dates),
	})
	if err != nil {
		return all, nil, err
	}
	file, err := casting.Read()
	if err != nil {
		return all, nil, err
	}
	if f.Settings.New != nil {
		if f.fresh, err = casting.ReadNew(f.Settings.New, file.All.Data); err != nil {
			return all, nil, err
		}
	}
	f.file, f.casting, f.Notes, f.Warnings, f.codes = data, casting, file.Notes, file.Warnings, file.Codes
	f.readNotes = slices.Clone(file.Notes)
	f.Data.Source, f.Data.Rows, f.Data.Dropped, f.Data.Units = data.Source, data.Len()-file.Dropped, file.Dropped, file.All.Units
	f.Data.Columns, f.Data.Unused = casting.Headers(), casting.Unused()
	for _, g := range file.Groups {
		if f.Settings.By != "" {
			f.Data.Groups = append(f.Data.Groups, Group{Label: g.Label, Units: g.Units})
		}
	}
	return file.All, file.Groups, nil
}

// withCodes adds to a model's refusal any value that looks like a code, since that may be its cause.
func (f *fitting) withCodes(err error) error {
	if _, refused := errors.AsType[*core.InputError](err); refused && f.codes != nil {
		return core.Refuse("%v\n%s", err, f.codes[0])
	}
	return err
}
