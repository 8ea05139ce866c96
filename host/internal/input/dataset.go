package input

import (
	"fmt"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/table"
)

// Dataset is what reading gives the later stages of a fit, and what a saved fit holds of the data.
type Dataset struct {
	Source        string
	Example       string // what the data are, if they are the model's example
	Rows, Dropped int
	Units         float64
	Columns       map[string]string // from role to header
	Unused        []string
	Options       core.Options

	// Groups are merged. There is one, with no label, if the rows are not grouped. If there are
	// several, All is their rows merged as one.
	Groups []Group
	All    Rows

	// Labels name the file's rows, once [Dataset.FindLabels] has found any. Its Name is their header.
	Labels core.Column
	Form   Form

	Notes, Warnings []string
	Codes           []string // as in File

	casting *Casting // nil for one that was saved
}

// Load reads a table for a model.
func Load(model core.Description, t *table.Table, choices Choices) (*Dataset, error) {
	casting, err := Cast(model, t, choices)
	if err != nil {
		return nil, err
	}
	file, err := casting.Read()
	if err != nil {
		return nil, err
	}
	d := &Dataset{
		Source: t.Source, Rows: t.Len() - file.Dropped, Dropped: file.Dropped, Units: file.All.Units,
		Columns: casting.Headers(), Unused: casting.Unused(), Options: choices.Options, Groups: file.Groups, Form: file.Form,
		Notes: file.Notes, Warnings: file.Warnings, Codes: file.Codes, casting: &casting,
	}
	for i, group := range d.Groups {
		d.Groups[i].Rows = group.Merge(model.Ordered)
	}
	if len(d.Groups) > 1 {
		d.All = file.All.Merge(model.Ordered)
	}
	return d, nil
}

// Place says where a row of the file is.
func (d *Dataset) Place(row int) string {
	if d.casting == nil {
		return fmt.Sprintf("%s row %d", d.Source, row+1)
	}
	return d.casting.table.Place(row)
}

// FindLabels looks for a column that names the rows. That reads every unused column, so it waits until they are wanted.
func (d *Dataset) FindLabels() {
	if d.casting == nil || d.Labels.Texts != nil {
		return
	}
	if column, ok := d.casting.Label(); ok {
		d.Labels.Name = d.casting.table.Header[column]
		for _, cell := range d.casting.table.Column(column) {
			d.Labels.Texts = append(d.Labels.Texts, cell)
		}
	}
}
