package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/status"
)

// doubt looks at how the columns were cast, now that their values are known. A wrong guess gives
// a wrong answer that looks right, so it asks about a likely one and warns of a possible one.
func (c *Casting) doubt(r reader, all Rows) error {
	if c.table.Made {
		return nil
	}
	for i, role := range c.roles {
		header := c.table.Header[c.columns[i]]
		_, chosen := c.choices.Columns[role.Name]
		if what := unsuited(header, role); what != "" {
			c.warn("column %q was read as %s, but it seems to hold %s", header, role.Name, what)
		}
		if decoy, ok := c.decoy(header, role); ok {
			c.warn("column %q was read as %s, but it looks like %s", header, role.Name, decoy.Advice)
		}
		if err := c.doubtUnits(i); err != nil {
			return err
		}
		if chosen {
			continue
		}
		if err := c.doubtGuess(role, header, all); err != nil {
			return err
		}
		if err := c.doubtRivals(r, role, header); err != nil {
			return err
		}
	}
	c.doubtUnused(r, all)
	c.doubtUnnamed()
	c.doubtIndependence(r, all)
	c.doubtNegativeTimes(r)
	for _, advice := range c.covariateDecoys() {
		c.warn("%s", advice)
	}
	return nil
}

// decoy returns the one of a role's that a header names, unless it names the role as well.
func (c Casting) decoy(header string, role core.Role) (core.Decoy, bool) {
	for _, d := range role.Decoys {
		if mentions(header, d.Words...) && (d.Beside == "" && !mentions(header, append(role.Synonyms, role.Name)...) || c.plays(d.Beside)) {
			return d, true
		}
	}
	return core.Decoy{}, false
}

// covariateDecoys describes the columns that are decoys among a model's covariates, be they used or not.
func (c Casting) covariateDecoys() (advice []string) {
	const mostValues = 3
	for _, role := range c.model.Layouts[0] {
		for j := 0; role.Kind == core.Covariates && role.Decoys != nil && j < len(c.table.Header); j++ {
			if d, ok := c.decoy(c.table.Header[j], role); ok && status.Resembles(c.distinct(j, mostCodes)) && len(c.distinct(j, mostCodes)) <= mostValues {
				advice = append(advice, fmt.Sprintf("column %q looks like %s", c.table.Header[j], d.Advice))
			}
		}
	}
	return advice
}

func (c Casting) plays(role string) bool {
	return slices.ContainsFunc(c.roles, func(r core.Role) bool { return r.Name == role })
}

// doubtUnits asks about two ends in different units, and about an optional role in percent of another.
func (c Casting) doubtUnits(i int) error {
	role, header := c.roles[i], c.table.Header[c.columns[i]]
	_, chosen := c.choices.Columns[role.Name]
	for k, other := range c.roles {
		theirs := c.table.Header[c.columns[k]]
		ends := role.Kind == core.RightEnd && other.Kind == core.LeftEnd && isMeasure(unitOf(header)) && isMeasure(unitOf(theirs)) && !strings.EqualFold(unitOf(header), unitOf(theirs))
		percent := role.Optional && role.Kind == core.Positive && !other.Optional && strings.Contains(header, "%") && !strings.Contains(theirs, "%")
		if !chosen && (ends || percent) {
			return core.Refuse("%s: columns %q and %q seem to be in different units; give both in one, or if they are, say so with --col %s", c.table.Source, theirs, header, assignment(role.Name, header))
		}
	}
	return nil
}

// doubtGuess tells of an optional role that went to a column of another name.
func (c *Casting) doubtGuess(role core.Role, header string, all Rows) error {
	if !role.Optional || !slices.Contains(c.guessed, role.Name) {
		return nil
	}
	tell, isFreq := c.note, role.Name == core.FreqRole().Name
	if isFreq && mentions(header, "weight", "weights", "qty", "quantity") {
		tell = c.warn
	}
	if least, greatest := floats.Min(all.Freq), floats.Max(all.Freq); isFreq && mentions(header, "weight", "weights") && least >= 10 && 3*least > greatest {
		return core.Refuse("%s: column %q could count the units of each row, but from %g to %g it looks like a measurement; leave it out with --col freq=, or if it counts them, add --col %s",
			c.table.Source, header, least, greatest, assignment(role.Name, header))
	}
	tell("column %q was taken for %s (%s); if it is not, add --col %[2]s=", header, role.Name, role.Help)
	return nil
}

// doubtRivals points out an unused column that could play a role as well as the one that does.
func (c *Casting) doubtRivals(r reader, role core.Role, header string) error {
	for j, used := range c.used() {
		rival := c.table.Header[j]
		if used || role.Kind == core.Text || !suggests(rival, role) || unsuited(rival, role) != "" || c.identifies(j) || !r.suits(j, role.Kind) {
			continue
		}
		if role.Name != core.FreqRole().Name && suggests(header, core.FreqRole()) && !c.plays(core.FreqRole().Name) && c.rises(j) {
			return core.Refuse("%s may be a table of frequencies, in which %q says how many units had each %q; if so, add --col %s, and if not, --col %s",
				c.table.Source, header, rival, assignment(role.Name, rival), assignment(role.Name, header))
		}
		c.warn("column %q was read as %s, and %q was not used; to read that one, add --col %s", header, role.Name, rival, assignment(role.Name, rival))
	}
	return nil
}

var isPlain = regexp.MustCompile(`^[\pL\pN_.=-]+$`).MatchString

// assignment returns ROLE=HEADER as a shell takes it.
func assignment(role, header string) string {
	if text := role + "=" + header; isPlain(text) {
		return text
	}
	return "'" + role + "=" + strings.ReplaceAll(header, "'", `'\''`) + "'"
}
