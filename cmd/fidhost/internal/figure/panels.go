package figure

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/plot"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

const (
	// mostOverlaid is how many groups may share a panel. More get one each.
	mostOverlaid = 3

	mostGroupPanels = 30
)

// byGroup returns the figures of each group alone, with those of one kind side by side.
func byGroup(ctx context.Context, r, fine *host.Result) (figures []Figure) {
	for i, sample := range r.Samples[:min(len(r.Samples), mostGroupPanels)] {
		for _, f := range ofData(ctx, only(r, i), only(fine, i)) {
			k := slices.IndexFunc(figures, func(other Figure) bool { return other.Title == f.Title })
			if k < 0 {
				k, figures = len(figures), append(figures, Figure{Title: f.Title, table: f.table, serves: f.serves})
			}
			figures[k].addPanel(f, sample.Label)
		}
	}
	for k := range figures {
		figures[k].shareAxes(len(r.Samples))
	}
	return figures
}

// addPanel takes a panel of another figure: the one that is like its own, or else the first.
func (f *Figure) addPanel(other Figure, title string) {
	p := other.panels[max(0, slices.IndexFunc(other.panels, func(p *plot.Plot) bool {
		return len(f.panels) > 0 && p.X.Label.Text == f.panels[0].X.Label.Text
	}))]
	if p.Title.Text, f.panels = short(title, longestLabel), append(f.panels, p); len(other.Caption) > len(f.Caption) {
		f.Caption = other.Caption
	}
	for _, e := range other.legend {
		f.explain(e.label, e.mark)
	}
}

// shareAxes gives the panels one range where they show the same, and says if there are fewer than wanted.
func (f *Figure) shareAxes(wanted int) {
	if wanted > mostGroupPanels {
		f.Title += fmt.Sprintf(" (the first %d of %d)", mostGroupPanels, wanted)
	}
	for _, p := range f.panels {
		for _, q := range f.panels {
			for a, b := range map[*plot.Axis]*plot.Axis{&p.X: &q.X, &p.Y: &q.Y} {
				if a.Label.Text == b.Label.Text && a.Scale == b.Scale {
					a.Min, a.Max = min(a.Min, b.Min), max(a.Max, b.Max)
				}
			}
		}
	}
}

// only returns the result of one group, as if there were no other.
func only(r *host.Result, group int) *host.Result {
	one, label := *r, r.Samples[group].Label
	one.Samples, one.Tables = slices.Clone(r.Samples[group:group+1]), nil
	one.Samples[0].Label = ""
	for _, t := range r.Tables {
		if groups := t.Texts("group"); groups != nil && t.Texts("versus") == nil {
			one.Tables = append(one.Tables, where(t, func(i int) bool { return groups[i] == label }).Without("group"))
		}
	}
	if r.Draws != nil {
		one.Draws = &host.Draws{Chains: r.Draws.Chains}
		parameters, _ := one.Find(core.ParameterTable)
		for _, name := range parameters.Texts("name") {
			one.Draws.Columns = append(one.Draws.Columns, core.Column{Name: name, Numbers: r.Draws.Parameter(name, label)})
		}
	}
	return &one
}
