package figure

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/fidhost/fidhost/host"
)

// Size is that of a sheet. A measure of 0 is left to the figures.
type Size struct{ Width, Height vg.Length }

var sizePattern = regexp.MustCompile(`^([\d.]+) *(?:[x×,] *([\d.]+))? *(in|cm|mm)?$`)

// ParseSize reads a width, or a width and a height, as in 3.5 or 8.5x6cm.
func ParseSize(text string) (Size, error) {
	const least, most = 2 * vg.Inch, 30 * vg.Inch
	parts := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if parts == nil {
		return Size{}, errors.New("write a width in inches, or WIDTHxHEIGHT, as in 3.5 or 8.5x6cm")
	}
	var measures [2]vg.Length
	for i, number := range parts[1:3] {
		x, _ := strconv.ParseFloat(number, 64) // a failure is 0
		measures[i] = vg.Length(x) * map[string]vg.Length{"": vg.Inch, "in": vg.Inch, "cm": vg.Centimeter, "mm": vg.Millimeter}[parts[3]]
		if number != "" && (measures[i] < least-1 || measures[i] > most) {
			return Size{}, errors.New("give 2 to 30 inches each way, or add cm or mm")
		}
	}
	return Size{measures[0], measures[1]}, nil
}

// Labels are the user's own for a first figure. Nil leaves one as it is, and an empty one removes it.
type Labels struct{ Title, X, Y *string }

// Apply labels the first of some figures, and any axis of the others that shows the same.
func (l Labels) Apply(figures []Figure) {
	if len(figures) == 0 {
		return
	}
	if l.Title != nil {
		figures[0].Title = *l.Title
	}
	x, y := figures[0].panels[0].X.Label.Text, figures[0].panels[0].Y.Label.Text
	for i, f := range figures {
		for _, p := range f.panels {
			if l.X != nil && p.X.Label.Text == x && (i == 0 || x != "") {
				p.X.Label.Text = short(*l.X, longestLabel)
			}
			if l.Y != nil && p.Y.Label.Text == y && (i == 0 || y != "") {
				p.Y.Label.Text = short(*l.Y, longestLabel)
			}
		}
	}
}

const longestLabel = 100

// inUsersWords returns a result whose tables name their axes by the file's own headers and units.
func inUsersWords(r *host.Result) *host.Result {
	renamed := *r
	renamed.Tables = slices.Clone(r.Tables)
	for i, t := range r.Tables {
		for k, word := range t.Axes {
			renamed.Tables[i].Axes[k] = axisName(r, word)
		}
	}
	return &renamed
}

var roleInBraces = regexp.MustCompile(`\{\w+\}`)

func axisName(r *host.Result, word string) string {
	// header is empty if it says no more than its role does.
	header := func(role string) string {
		if h := r.Data.Columns[role]; h != role && strings.Trim(h, "0123456789") != "" {
			return h
		}
		return ""
	}
	if header(word) != "" && !strings.Contains(header(word), ",") {
		return header(word)
	}
	for _, phrase := range r.Model.Axes {
		played, renamed := true, false
		filled := roleInBraces.ReplaceAllStringFunc(phrase, func(braced string) string {
			role := strings.Trim(braced, "{}")
			played, renamed = played && r.Data.Columns[role] != "", renamed || header(role) != ""
			return cmp.Or(header(role), role)
		})
		if strings.HasPrefix(phrase, word+" ") && played && renamed {
			return filled
		}
	}
	if (word == "time" || word == "value") && len(r.Samples) > 0 {
		return nameOfValues(r, word)
	}
	return word
}

var unitPattern = regexp.MustCompile(`[(\[].*[)\]]$`)

// nameOfValues returns what the user calls the values, or a word and their unit if they have two ends.
func nameOfValues(r *host.Result, word string) string {
	columns := r.Data.Columns
	switch name := cmp.Or(columns["x"], columns["time"], columns[r.Samples[0].Columns[0].Name]); {
	case columns["start"] != "":
		return "days from " + columns["start"]
	case columns["left"] == "" && name != "1" && name != "":
		return name
	}
	return strings.TrimSpace(word + " " + unitPattern.FindString(columns["left"]))
}

func valueName(r *host.Result) string { return nameOfValues(r, "value") }
