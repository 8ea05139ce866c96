package mixed

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
)

// effect gives each row a level, numbered in the order in which they first come.
type effect struct {
	name   string
	levels []int
	count  int
}

func effectsOf(data core.Data, options core.Options) (effects []effect, err error) {
	columns := data.Covariates("random")
	for term := range strings.SplitSeq(strings.ReplaceAll(options.Texts["random"], ", ", ","), ",") {
		e, labels := effect{name: term}, make([]string, len(data.Freq))
		for name := range strings.SplitSeq(term, ":") {
			j := slices.IndexFunc(columns, func(c core.Column) bool { return c.Name == name })
			if j < 0 {
				j = slices.IndexFunc(columns, func(c core.Column) bool { return strings.EqualFold(c.Name, strings.TrimSpace(name)) })
			}
			if j < 0 {
				return nil, core.Refuse("--set random: %q is not a column; list the effects as in random=a,b,a:b", name)
			}
			for row, label := range regress.Labels(columns[j]) {
				labels[row] += label + "\x00"
			}
		}
		numbers := map[string]int{}
		for _, label := range labels {
			if _, seen := numbers[label]; !seen {
				numbers[label] = len(numbers)
			}
			e.levels = append(e.levels, numbers[label])
		}
		e.count = len(numbers)
		effects = append(effects, e)
	}
	return effects, nil
}

// checkEffects refuses those whose variance the data cannot tell from another's.
func checkEffects(effects []effect, units int) error {
	for i, e := range effects {
		switch same := slices.IndexFunc(effects[:i], func(other effect) bool { return slices.Equal(other.levels, e.levels) }); {
		case e.count == 1:
			return core.Refuse("the effect %s has only one level, so it cannot vary; leave it out of --set random", e.name)
		case e.count == units:
			return core.Refuse("the effect %s has a level for each row, so it cannot be told from the error; leave it out of --set random", e.name)
		case same >= 0:
			return core.Refuse("the effects %s and %s group the rows alike, so they cannot be told apart; leave one out of --set random", effects[same].name, e.name)
		}
	}
	return nil
}
