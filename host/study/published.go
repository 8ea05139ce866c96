package study

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core/grid"
)

// publishedText is figures to compare with, as CSV. Shares are in percent, as papers print them.
type publishedText struct {
	Source     string
	Replicates int
	Figures    string
}

type published struct {
	replicates int
	figures    map[place]printed
}

type place struct{ scenario, n, target, measure string }

// printed is a figure, and half a unit of its last digit.
type printed struct{ value, rounding float64 }

func (t publishedText) parse(cells []*cell) (published, error) {
	p := published{t.Replicates, map[place]printed{}}
	reader := csv.NewReader(strings.NewReader(t.Figures))
	reader.TrimLeadingSpace = true
	records, err := reader.ReadAll()
	switch {
	case err != nil || len(records) == 0:
		return p, err
	case t.Replicates < 1:
		return p, errors.New("say how many replicates they are from, as in replicates: 500")
	case len(records[0]) < 3 || !slices.Equal(records[0][:3], []string{"scenario", "n", "target"}):
		return p, errors.New("start the header with scenario, n, target")
	}
	for _, record := range records[1:] {
		if !slices.ContainsFunc(cells, func(c *cell) bool {
			return c.scenario == record[0] && strconv.Itoa(c.n()) == record[1] && slices.ContainsFunc(c.targets, func(t target) bool { return t.label == record[2] })
		}) {
			return p, fmt.Errorf("the study has no scenario, n and target %q; write them as its output does", record[:3])
		}
		for j, measure := range records[0][3:] {
			m := slices.Index(Measures[:], measure)
			if m < 0 {
				return p, fmt.Errorf("the column %s is not one of %s", measure, Measures)
			}
			if record[3+j] != "" {
				if p.figures[place{record[0], record[1], record[2], measure}], err = parsePrinted(record[3+j], m < Shares); err != nil {
					return p, err
				}
			}
		}
	}
	return p, nil
}

func parsePrinted(text string, percent bool) (printed, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || value-value != 0 {
		return printed{}, fmt.Errorf("%q is not a number", text)
	}
	digits, power, _ := strings.Cut(strings.ToLower(text), "e")
	_, fraction, _ := strings.Cut(digits, ".")
	exponent, _ := strconv.Atoi(power) // 0 if there is none
	if percent {
		value, exponent = grid.Tidy(value/100), exponent-2
	}
	return printed{value, math.Pow10(exponent-len(fraction)) / 2}, nil
}

// compare adds the published figures to a row. Papers seldom give their errors, so those are
// taken to be ours, scaled by the numbers of replicates.
func (p published) compare(row *Row, replicates int) {
	ours, theirs := float64(replicates), float64(p.replicates)
	for m := range row.Figures {
		f := &row.Figures[m]
		other, ok := p.figures[place{row.Scenario, strconv.Itoa(row.N), row.Target, Measures[m]}]
		if f.Published = math.NaN(); !ok {
			continue
		}
		variance := f.Error * f.Error * ours
		if m < Shares { // our own spread says little if we saw few misses
			pooled := (ours*f.Value + theirs*other.value) / (ours + theirs)
			if own := f.Value * (1 - f.Value); own > 0 {
				variance *= pooled * (1 - pooled) / own
			} else {
				variance = pooled * (1 - pooled)
			}
		}
		f.Published, f.Differs = other.value, !(math.Abs(f.Value-other.value)-other.rounding <= 3*math.Sqrt(variance*(1/ours+1/theirs)))
	}
}
