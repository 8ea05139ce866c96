package host_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/frames"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/ld50"
	"github.com/fidhost/fidhost/plugins/linreg"
	"github.com/fidhost/fidhost/plugins/mixed"
	"github.com/fidhost/fidhost/plugins/mnm"
	"github.com/fidhost/fidhost/plugins/multinomial"
	"github.com/fidhost/fidhost/plugins/normal"
	"github.com/fidhost/fidhost/plugins/poisson"
)

// echo is a model that reads as another does, and fits nothing.
type echo struct{ core.Model }

func (echo) Bind(context.Context, core.Data, core.Options) (core.Problem, error) {
	return core.Problem{Solver: echo{}}, nil
}

func (echo) Plan(context.Context, core.Request) (core.Plan, error) {
	known := []core.Column{{Name: "estimate", Numbers: []float64{0}}}
	return core.Plan{Method: "echo", Tables: []core.Table{{Name: "parameters", Key: core.Column{Name: "name", Texts: []string{"none"}}, Known: known}}}, nil
}

// given writes what a model was given, as in "x=[1 2] freq=[1 3]".
func given(r *host.Result) string {
	var words []string
	for _, s := range r.Samples {
		if s.Label != "" {
			words = append(words, s.Label+":")
		}
		for _, c := range s.Columns {
			if words = append(words, fmt.Sprintf("%s=%v", c.Name, c.Numbers)); c.Texts != nil {
				words[len(words)-1] = fmt.Sprintf("%s=%q", c.Name, c.Texts)
			}
		}
		if slices.Max(s.Freq) > 1 {
			words = append(words, fmt.Sprint("freq=", s.Freq))
		}
	}
	return strings.Join(words, " ")
}

// reading is a file, whose lines are parted by spaces if it has no others, and what must come of it.
type reading struct {
	model core.Model
	text  string
	flags string // with | between, each as set:KEY=VALUE, col:ROLE=HEADER, FLAG:VALUE, or drop

	// want is what the model is given, and warning part of the only warning. Or want is part of a refusal.
	want, warning string
}

func check(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		if !strings.Contains(c.text, "\n") {
			c.text = strings.ReplaceAll(c.text, " ", "\n")
		}
		r, err := fit(t, echo{c.model}, c.text, func(s *host.Settings) {
			s.Columns, s.Options = map[string]string{}, map[string]string{}
			for flag := range strings.SplitSeq(c.flags, "|") {
				name, value, _ := strings.Cut(flag, ":")
				key, rest, _ := strings.Cut(value, "=")
				map[string]func(){
					"set": func() { s.Options[key] = rest }, "col": func() { s.Columns[key] = rest }, "by": func() { s.By = value }, "": func() {},
					"missing": func() { s.Missing = append(s.Missing, value) }, "drop": func() { s.DropMissing = true },
					"summary": func() { s.SummaryRows = host.SummaryRows(value) }, "event": func() { s.Events = append(s.Events, value) },
					"censoring": func() { s.Censoring = host.Censoring(value) }, "dates": func() { s.Dates = host.DateOrder(value) },
				}[name]()
			}
		})
		switch isRefusal := !strings.Contains(c.want, "=["); {
		case err != nil && (!isRefusal || !strings.Contains(err.Error(), c.want)):
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		case err == nil && (given(r) != c.want || len(r.Warnings) != min(len(c.warning), 1) || !strings.Contains(fmt.Sprint(r.Warnings), c.warning)):
			t.Errorf("%q:\n got %s %q\nwant %s %q", c.text, given(r), r.Warnings, c.want, c.warning)
		}
	}
}

var one, two, line = normal.Model{}, binomial.Model{}, linreg.Model{}

func TestGuesses(t *testing.T) {
	check(t, []reading{
		{one, "x,weight 1,65 2,80", "", "looks like a measurement; leave it out with --col freq=", ""},
		{one, "x,weight 1,65 2,80", "col:freq=weight", "x=[1 2] freq=[65 80]", ""},
		{one, "x,weight 1,3 2,80", "", "x=[1 2] freq=[3 80]", `"weight" was taken for freq`},
		{one, "x,weight(g) 1,3 2,80", "", "x=[1 2]", ""},
		{one, "x,Frequency[Hz],Count(%) 1,3,5 2,80,95", "", "x=[1 2]", ""},
		{one, "x,Count(n) 1,3 2,80", "", "x=[1 2] freq=[3 80]", ""},
		{one, "weight 65 80", "", "x=[65 80]", ""},
		{one, "id,Strength 7,1 8,2", "", "x=[1 2]", ""},
		{one, "hours,site 1,a 2,a", "", "has no column for", ""},
		{one, "<0.5 1 2", "", "has no column for", ""},
		{one, "x,y 1,5 2,6", "", "x=[1 2]", "add --col x=y"},
		{one, "X,Strength 1,7 2,5 3,9", "", "x=[5 7 9]", "taken for row numbers"},
		{one, "X,weight 1,7 2,5 3,9", "", "could be x or only row numbers", ""},
		{one, "X,freq 1,7 2,5 3,9", "", "x=[1 2 3] freq=[7 5 9]", ""},
		{two, "X,cases,n 1,0,5 2,4,6 3,1,7", "", "successes=[0 1 4] trials=[5 7 6]", "taken for row numbers"},
		{two, "cases,size(mm) 1,5", "", "a measurement, and not a count", ""},
		{two, "# of cases,No. of trials\n1,5", "", "successes=[1] trials=[5]", ""},
		{ld50.Model{}, "dose,n,Dead(%) 1,200,10", "", "percentages", ""},
		{ld50.Model{}, "dose,n,Dead(%),Dead(n) 1,200,10,20", "", "dose=[1] trials=[200] successes=[20]", ""},
		{ld50.Model{}, "dose,n,pct_dead 1,200,10", "col:successes=pct_dead", "dose=[1] successes=[10] trials=[200]", "percentages"},
		{poisson.Model{}, "events,count 0,50 1,20 2,4", "", "may be a table of frequencies", ""},
		{poisson.Model{}, "events,count 0,50 1,20 2,4", "col:count=events|col:freq=count", "count=[0 1 2] freq=[50 20 4]", ""},
		{poisson.Model{}, "claims,count 0,50 1,20 2,4", "", "count=[4 20 50]", "add --col count=claims"},
		{intervalcensor.Model{}, "left(days),right(months) 1,2", "", "different units", ""},
		{mnm.Model{}, "x,se(%) 1,2", "", "different units", ""},
		{mnm.Model{}, "z,se 1,2", "", "se=[2] x=[1]", "z-score"},
		{multinomial.Model{}, "colour red blue red", "", `category=["red" "blue" "red"]`, ""},
		{multinomial.Model{}, "red blue red", "", "has no column for", ""},
	})
}

func TestRowNumbersAndIDsAreNoCovariates(t *testing.T) {
	const rows, want = " 1,4,7 2,6,8 3,5,9", "y=[7 8 9] a=[4 6 5]"
	check(t, []reading{
		{line, "X,a,y" + rows, "", want, "taken for row numbers"},
		{line, "index,a,y 8,4,7 0,6,8 3,5,9", "", want, ""},
		{line, "PatientID,a,y" + rows, "", want, ""},
		{line, "Unnamed: 0.1,Unnamed: 0,a,y\n0,0,4,7\n1,1,6,8\n2,2,5,9", "", want, ""},
		{line, "id,a,y 1,4,7 1,6,8 2,5,9", "", want, "line 3: id 1 is on an earlier row"},
		{line, "name,a,y p,4,7 q,6,8 r,5,9 s,1,9", "", "y=[7 8 9 9] a=[4 6 1 5]", ""},
		{line, "index,y 1.5,7 0.5,8", "", "y=[7 8] index=[1.5 0.5]", ""},
		{line, "day,a,y" + rows, "", "y=[7 8 9] day=[1 2 3] a=[4 6 5]", ""},
		{line, "X,Y 1,7 2,8 3,9", "", "y=[7 8 9] X=[1 2 3]", "may be row numbers"},
		{line, "id,a,y" + rows, "set:predictors=id", "y=[7 8 9] id=[1 2 3]", ""},
	})
}

func TestAdviceSuitsBothTheNameAndTheValues(t *testing.T) {
	check(t, []reading{
		{one, "x,died 1.5,1 2,0", "", "x=[1.5 2]", "--col status=died"},
		{one, "x,n 1,3 2,8", "", "x=[1 2]", "add --col freq=n"},
		{one, "x,n 1,3.5 2,8", "", "x=[1 2]", ""},
		{one, "x,people 1,3 2,8 3,4", "", "x=[1 2 3]", "--col freq=HEADER"},
		{poisson.Model{}, "count,time at risk\n1,2.5", "", "count=[1]", "add --col 'exposure=time at risk'"},
		{mnm.Model{}, "x,vi 1,0.25", "", "x=[1]", "a variance; give its square root"},
		{mnm.Model{}, "x,vi 1,0.25", "col:se=vi", "x=[1] se=[0.25]", "a variance; give its square root"},
		{mnm.Model{}, "x,SE_diff 1,0.25", "", "x=[1]", "add --col se=SE_diff"},
		{two, "w,successes,trials\nA,3,10\nB,,15\nC,9,20\nTotal,12,45\nChecked,,", "", "line 5: the row looks like a total", ""},
	})
}

func TestSummaryRows(t *testing.T) {
	const head, wards, clean = "w,successes,trials ", "A,3,10 B,4,15 C,9,20", "successes=[3 4 9] trials=[10 15 20]"
	const values, subtotals = "s,x a,9.8 b,10.4 c,10.1 d,9.5 e,10.2 ", "A,3,10 B,4,15 north,7,25 C,9,20 D,2,21 south,11,41 both,18,66"
	check(t, []reading{
		{two, head + wards + " ,16,45", "", "line 5: the row looks like a total", ""},
		{two, head + "Iomlán,16,45 " + wards, "", "line 2: the row looks like a total", ""},
		{two, head + "A,3,10 Total,16,45 B,4,15 C,9,20", "summary:drop", clean, ""},
		{two, "successes,trials 3,10 4,15 9,20 16,45", "summary:drop", clean, ""},
		{two, head + subtotals, "summary:drop", "successes=[2 3 4 9] trials=[21 10 15 20]", ""},
		{two, head + wards + " Total,17,46", "", `labelled "Total"`, ""},
		{two, head + wards + " Total,,45", "drop", clean, ""},
		{two, head + "A,3,10 B,4,15 Sum,1,9", "summary:keep", "successes=[1 3 4] trials=[9 10 15]", ""},
		{two, head + "A,3,10 Total,1,9 B,4,15", "", "successes=[1 3 4] trials=[9 10 15]", "may be a total"},
		{two, head + "A,1,5 B,2,5 C,3,10", "", "successes=[1 2 3] trials=[5 5 10]", ""},
		{one, "x 1 2 3 6", "", "x=[1 2 3 6]", ""},
		{one, values + "Mean,10.0 SD,0.35 Median,10.1 n,5", "summary:drop", "x=[9.5 9.8 10.1 10.2 10.4]", ""},
		{one, values + "meðaltal,10.0 staðalfrávik,0.35", "", "line 7: the row looks like a total or another summary, since it gives the mean", ""},
		{one, "x 9.8 10.4 10.2 10.133333333333333", "", "gives the mean", ""},
		{one, values + "SD,10.3", "", "x=[9.5 9.8 10.1 10.2 10.3 10.4]", ""},
		{one, "g,x a,1.25 a,3.75 Mean,2.5 b,4.1 b,6.3 Mean,5.2", "summary:drop", "x=[1.25 3.75 4.1 6.3]", ""},
		{ld50.Model{}, "dose,n,dead 1,10,1 2,10,4 4,10,9 alles,30,14", "", "looks like a total", ""},
		{multinomial.Model{}, "category,count a,34 b,6 c,45 Gesamt,85", "summary:drop", `category=["a" "b" "c"] count=[34 6 45]`, ""},
		{multinomial.Model{}, "category a b a Total", "", `labelled "Total"`, ""},
	})
}

func TestMissingValues(t *testing.T) {
	check(t, []reading{
		{one, "x 9.8 -999 10.1", "", "x=[-999 9.8 10.1]", "line 3: x is -999, which looks like a code"},
		{one, "x 12 9999 40 33", "", "x=[12 33 40 9999]", "add --missing 9999"},
		{one, "x 12 999 400 870", "", "x=[12 400 870 999]", ""},
		{one, "x 9.8 -999.0 ND 10.1", "missing:-999|missing:nd|drop", "x=[9.8 10.1]", ""},
		{one, "x 9.8 -999", "missing:-999", `line 3: x ("-999") is missing`, ""},
		{two, "successes,trials -99,10", "", "say so with --missing -99", ""},
		{intervalcensor.Model{}, "left,right 1,9999 -1,2", "missing:9999|missing:-1", "left=[-Inf 1] right=[2 +Inf]", ""},
		{line, "a,b,y 1,,2 2,NA,3", "drop", "b is missing in every row", ""},
		{line, "a,b,y 1,,2 ,2,3", "drop", "(a in 1, b in 1)", ""},
		{one, "x 2024-05-01", "", "is a date", ""},
	})
}

func TestLabels(t *testing.T) {
	check(t, []reading{
		{mixed.Model{}, "lot,y 1.1,1 1.10,2", "set:random=lot", `y=[1 2] lot=["1.1" "1.10"]`, ""},
		{mixed.Model{}, "lot,y 1,1 2,2 2b,3", "set:random=lot", `y=[1 2 3] lot=["1" "2" "2b"]`, ""},
		{line, "f,y 12345678901234567,1 12345678901234568,2", "set:factors=f", `y=[1 2] f=["12345678901234567" "12345678901234568"]`, ""},
		{line, "f,y 2.0,1 10.0,2", "set:factors=f", "y=[1 2] f=[2 10]", ""},
		{one, "g,x caf\u00e9,1 cafe\u0301,2", "by:g", "caf\u00e9: x=[1 2]", ""},
		{one, "a,b,x p,10,1 p,9,2 o,10,3", "by:a, b", "o, 10: x=[3] p, 9: x=[2] p, 10: x=[1]", ""},
		{one, "a,b;c;x p;u;1", "by:a,b, c", "p, u: x=[1]", ""},
		{one, "a;b;x\np, q;r;1\np;q, r;2", "by:a,b", "two groups would both be called", ""},
	})
	r := mustFit(t, mixed.Model{}, "lot,f,y\n1,a,1\n1,b,2.5\n01,a,4\n01,b,4.5\n2,a,2\n2,b,3.2\n", func(s *host.Settings) {
		s.Options, s.Draws = map[string]string{"random": "lot", "particles": "1600"}, 100
	})
	if notes := fmt.Sprint(r.Notes); !strings.Contains(notes, "f is a factor with 2 levels") || !strings.Contains(notes, "lot is a random effect with 3 levels") {
		t.Errorf("the notes are %s", notes)
	}
}

func TestStoredNumbersHaveNoDecimalMark(t *testing.T) {
	for _, decimal := range []table.Decimal{"", table.Comma} {
		data, err := table.Read(strings.NewReader(`[{"x": 1.234}, {"x": "3,5"}]`), "f", table.Options{Decimal: decimal})
		if err != nil {
			t.Fatal(err)
		}
		if r, err := host.Fit(t.Context(), echo{one}, data, host.Defaults()); err != nil || given(r) != "x=[1.234 3.5]" {
			t.Errorf("with %q: got %v, %v", decimal, r, err)
		}
	}
}

func TestNamesThatWouldClash(t *testing.T) {
	const text = "category,count,g\np,30,\"a, b\"\np_lower,10,\"a, b\"\nA+,40,\"a, b\"\nA-,20,\"a, b\"\n"
	r := mustFit(t, multinomial.Model{}, text, func(s *host.Settings) { s.By, s.KeepDraws, s.Derive = "g", true, []string{"d=`A+` - `A-`"} })
	var names []string
	for _, c := range r.Draws.Columns {
		if slices.Contains(names, c.Name) || strings.Contains(c.Name, ",") {
			t.Errorf("the draws have a column %s, after %q", c.Name, names)
		}
		names = append(names, c.Name)
	}
	if rare := stat.Mean(r.Draws.Parameter("p_lower", "a, b"), nil); math.Abs(rare-0.1) > 0.01 || math.Abs(column(t, r, "parameters", "estimate")[4]-0.2) > 0.02 {
		t.Errorf("p_lower has a mean of %.3f, and the estimates are %v", rare, column(t, r, "parameters", "estimate"))
	}
	if _, err := fit(t, multinomial.Model{}, text, func(s *host.Settings) { s.Derive = []string{"d=A_"} }); err == nil || !strings.Contains(err.Error(), "`A+`, `A-`") {
		t.Errorf("got %v", err)
	}
}

// A file may say that a column is text. NA is then a label, but still no status and no number.
func TestNAIsALabelOnlyAmongLabels(t *testing.T) {
	var file strings.Builder
	err := frames.Write(&file, struct{}{}, frames.Table{Name: "data", Columns: []core.Column{
		{Name: "time", Texts: []string{"1", "2", "NA", "4"}}, {Name: "status", Texts: []string{"failed", "NA", "failed", "ok"}}, {Name: "g", Texts: []string{"NA", "NA", "EU", "EU"}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	r := mustFit(t, echo{intervalcensor.Model{}}, file.String(), func(s *host.Settings) { s.By, s.Events, s.DropMissing = "g", []string{"failed"}, true })
	if got, want := given(r), "EU: time=[4] status=[0] NA: time=[1] status=[1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestThePooledRowOfAMetaAnalysisIsNoStudy(t *testing.T) {
	for label, want := range map[string]string{
		"Overall (I² = 45%)": "looks like a total", "Total (95% CI)": "looks like a total", "RE Model": "looks like a total", "Random effects model": "looks like a total",
		"Pooled estimate": "looks like a total", "Fixed (2019)": "x=[1 2.5 3] se=[0.1 0.3 0.2]",
	} {
		check(t, []reading{{mnm.Model{}, "study,x,se\nA,1,0.1\nB,3,0.2\n" + label + ",2.5,0.3", "col:label=", want, ""}})
	}
}
