package status

import (
	"regexp"
	"strings"
)

// meaning is what a cell says by itself.
type meaning struct {
	Side
	event string // the kind of event, if it names one
}

var words = map[string]meaning{}

func init() {
	for _, group := range []struct {
		meaning
		list string
	}{
		{meaning{Exact, "failure"}, "failed,failure,fail,broken,broke"},
		{meaning{Exact, "death"}, "dead,died,death,deceased"},
		{meaning{Exact, "relapse"}, "relapse,relapsed,recurrence,recurred"},
		{meaning{Exact, "progression"}, "progression,progressed"},
		{meaning{Side: Exact}, "event,observed,exact,uncensored,not censored,complete,detected,detect,="},
		{meaning{Side: Above}, "right censored,right,rc,s,suspended,suspension,susp,alive,living,survived,surviving,survivor,running,working,operating," +
			"in service,unfailed,not failed,no failure,no event,runout,run out,lost,lost to follow up,lost to followup,withdrawn,>,>=,≥"},
		{meaning{Side: Below}, "left censored,left,lc,nondetect,non detect,not detected,undetected,nd,bdl,blq,bql,lod,<lod,<loq,<,<=,≤"},
		{meaning{Side: Unsided}, "censored,censor,c"},
	} {
		for word := range strings.SplitSeq(group.list, ",") {
			words[word] = group.meaning
		}
	}
}

var (
	truths = map[string]bool{
		"1": true, "true": true, "t": true, "yes": true, "y": true, "positive": true,
		"0": false, "false": false, "no": false, "n": false, "negative": false,
	}

	coded   = regexp.MustCompile(`^\d\s*[:=]\s*(\pL)`)             // as in 1:DECEASED
	whole   = regexp.MustCompile(`^\+?(\d+)([.,]0*)?(e[-+]?0+)?$`) // a whole one, as in 1.0 or 1e+00
	spacing = regexp.MustCompile(`(\pL)[\s_-]+`)
)

// Fold returns the one spelling of a cell under which it is looked up.
func Fold(cell string) string {
	cell = whole.ReplaceAllString(coded.ReplaceAllString(strings.ToLower(cell), "$1"), "$1")
	return spacing.ReplaceAllString(cell, "$1 ")
}

// CutMark splits a value such as <0.5, >100 or 12+ into its number and its side.
func CutMark(cell string) (string, Side) {
	if rest, cut := strings.CutSuffix(cell, "+"); cut {
		return rest, Above
	}
	if cell == "" || cell[0] <= '9' {
		return cell, Exact
	}
	for _, mark := range []string{"<=", ">=", "<", ">", "≤", "≥"} {
		if rest, cut := strings.CutPrefix(cell, mark); cut {
			return strings.TrimSpace(rest), words[mark].Side
		}
	}
	return cell, Exact
}
