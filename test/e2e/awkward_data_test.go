package e2e

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// quirk is a way in which data are awkward. Ordinary data have x from 1 to 6, and y of about 5 to 25 with a noise of 1.
type quirk struct {
	name   string
	rows   int   // in place of the usual number
	curve  curve // in place of the model's own
	noise  float64
	step   float64 // to which y is rounded
	change func(p *point)
}

type curve func(x float64) float64

// point is a row, before a model's layout is made of it.
type point struct {
	i     int
	x, y  float64
	level int     // a group of two to six rows
	other float64 // a further standard normal
	unit  float64 // of y
}

const ordinary = "ordinary"

func flat(float64) float64       { return 10 }
func straight(x float64) float64 { return 2 + 3*x }
func jump(x float64) float64     { return 5 + 15*math.Floor(x/4) }

var quirks = []quirk{
	{name: ordinary, noise: 1},
	{name: "whole", noise: 0.6, step: 1},
	{name: "coarse", noise: 1, step: 5},
	{name: "ties", curve: flat, noise: 0.4, step: 1},
	{name: "few_ties", rows: 6, curve: flat, noise: 0.5, step: 1},
	{name: "no_noise"},
	{name: "slight_noise", noise: 1e-7},
	{name: "constant", curve: flat},
	{name: "zeros", change: func(p *point) { p.y = 0 }},
	{name: "one_differs", change: func(p *point) { p.y = 10 + float64(1/(p.i+1)) }},
	{name: "equal_groups", change: func(p *point) { p.y = 10 + float64(p.i%2) }},
	{name: "flat", curve: flat, noise: 1},
	{name: "straight", curve: straight, noise: 0.3},
	{name: "exactly_straight", curve: straight},
	{name: "step", curve: jump, noise: 0.3},
	{name: "wild_value", noise: 1, change: func(p *point) { p.y += 1e4 * float64(1/(p.i+1)) }},
	{name: "huge_offset", noise: 1, change: func(p *point) { p.y += 1e8 }},
	{name: "vast_offset", noise: 1, change: func(p *point) { p.y += 1e12 }},
	{name: "x_offset", noise: 1, change: func(p *point) { p.x += 1e6 }},
	{name: "one_x", noise: 1, change: func(p *point) { p.x = 3 }},
	{name: "tiny_unit", noise: 1, change: func(p *point) { p.x, p.y, p.unit = 1e-9*p.x, 1e-12*p.y, 1e-12 }},
	{name: "huge_unit", noise: 1, change: func(p *point) { p.x, p.y, p.unit = 1e9*p.x, 1e12*p.y, 1e12 }},
	{name: "n1", rows: 1, noise: 1},
	{name: "n2", rows: 2, noise: 1},
	{name: "n3", rows: 3, noise: 1},
	{name: "n4", rows: 4, noise: 1},
	{name: "n5", rows: 5, noise: 1},
	{name: "n8", rows: 8, noise: 1},
}

// layout makes a model's columns of a point.
type layout struct {
	header string
	row    func(p point) []any
}

func count(y float64) float64 { return math.Round(max(y, 0)) }

// trials is 20, or as many as a huge count needs.
func trials(y float64) float64 { return 20 * math.Pow(10, math.Floor(math.Log10(max(y/3, 1)))) }

// bit is 1 for true.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

var (
	values   = layout{"y", func(p point) []any { return []any{p.y} }}
	pairs    = layout{"x,y", func(p point) []any { return []any{p.x, p.y} }}
	counts   = layout{"count,exposure", func(p point) []any { return []any{count(p.y), p.x} }}
	shares   = layout{"successes,trials", func(p point) []any { return []any{min(count(p.y), trials(p.y)), trials(p.y)} }}
	waits    = layout{"trials,successes", func(p point) []any { return []any{2 + count(p.y), 2} }}
	tallies  = layout{"category,count", func(p point) []any { return []any{fmt.Sprint("c", p.i), count(p.y)} }}
	measures = layout{"x,se", func(p point) []any { return []any{p.y, p.unit * float64(1+p.i%3)} }}
	doses    = layout{"dose,successes,trials", func(p point) []any { return []any{p.x, min(count(p.y/p.unit-5), 15), 15} }}
	lives    = layout{"time,status", func(p point) []any { return []any{p.y, bit(p.other < 0.5)} }}
	aged     = layout{"x,time,status", func(p point) []any { return []any{p.x, p.y, bit(p.other < 0.5)} }}
	late     = layout{"entry,time,status", func(p point) []any { return []any{max(p.y-p.unit*float64(3+7*(p.i%3)), 0), p.y, bit(p.other < 0.5)} }}
	visited  = layout{"time,occurred", func(p point) []any { return []any{p.y, bit(p.x+2*p.other > 3.5)} }}
	brackets = layout{"left,right", func(p point) []any {
		return []any{2 * p.unit * math.Floor(p.y/p.unit/2), 2 * p.unit * math.Floor(p.y/p.unit/2+1)}
	}}
	wide = layout{"x,u,v,y", func(p point) []any { return []any{p.x, p.other, p.i % 2, p.y} }}
	// Of the groups, a is balanced, b crosses it, and c is lopsided.
	grouped = layout{"a,b,c,x,y", func(p point) []any { return []any{p.i / 4, fmt.Sprint("b", p.i%2), p.level, p.x, p.y} }}
)

// use is a way to call a model, with the data that suit it. The flags are split at spaces.
type use struct {
	name, flags string
	layout
	rows  int
	curve curve
}

func saturating(x float64) float64 { return 25 * x / (2 + x) }
func sigmoid(x float64) float64    { return 5 + 15/(1+math.Pow(3/x, 4)) }
func falling(x float64) float64    { return 5 + 30*math.Exp(-0.6*x) }
func growing(x float64) float64    { return 25 * math.Exp(-math.Exp(2-x)) }
func waving(x float64) float64     { return 12 + 6*math.Sin(1.3*x+1) }

const (
	asks      = "--quantile=0.1,0.9 --predict "
	common    = "--set=mixing=none"
	equation  = "--set=equation=y="
	formulaOf = "--set=formula=y~"

	classicMeans = "--set=kind=classic" // which gives the units estimates, and no limits
)

// distribution lists the uses of a model of one sample that may be censored.
func distribution(flags string, more ...use) []use {
	return append(more, use{"exact", asks + flags, values, 12, straight}, use{"censored", asks + flags, lives, 16, straight},
		use{"intervals", asks + flags, brackets, 16, straight}, use{"entry", flags, late, 16, straight}, use{"visits", flags, visited, 24, straight})
}

var uses = map[string][]use{
	"binomial":       {{"mixing", "", shares, 12, straight}, {"common", common, shares, 6, straight}},
	"poisson":        {{"mixing", "", counts, 12, straight}, {"common", common, counts, 6, straight}},
	"negbinomial":    {{"mixing", "", waits, 12, straight}, {"common", common, waits, 6, straight}},
	"multinomial":    {{"plain", "", tallies, 4, straight}, {"ordered", "--set=order=rows", tallies, 4, straight}},
	"ld50":           {{"linear", "", doses, 6, sigmoid}, {"log", "--set=dose=log --set=link=probit", doses, 6, sigmoid}},
	"normal":         distribution("", use{"rounded", asks + "--set=resolution=1", values, 8, flat}),
	"gamma":          distribution(""),
	"weibull":        distribution("--set=location=0", use{"location", asks, values, 18, straight}, use{"shape", "--set=shape=2", lives, 8, straight}),
	"intervalcensor": {{"censored", "--quantile=0.5", lives, 16, straight}, {"intervals", "", brackets, 16, straight}, {"entry", "", late, 16, straight}, {"visits", "", visited, 16, straight}},
	"lifereg": {
		{"weibull", "--set=formula=time~x", aged, 18, straight},
		{"lognormal", "--set=formula=time~x --set=family=lognormal", aged, 18, straight},
		{"intervals", "--set=family=loglogistic", brackets, 16, straight},
		{"visits", "", visited, 24, straight},
	},
	"linreg":    {{"normal", "", wide, 12, straight}, {"student", "--set=df=4", pairs, 12, straight}},
	"cauchyreg": {{"line", "", pairs, 12, straight}},
	"sparsereg": {{"three", "", wide, 18, straight}},
	"mnm":       {{"errors", "", measures, 12, straight}, {"classic", classicMeans, measures, 12, straight}},
	"wavelet":   {{"smooth", "", values, 32, waving}, {"haar", "--set=wavelet=haar", values, 32, jump}},
	"mixed": {
		{"balanced", formulaOf + "(1|a)", grouped, 12, straight},
		{"lopsided", formulaOf + "(1|c)", grouped, 16, straight},
		{"gauge", formulaOf + "(1|a)+(1|b)+(1|a:b)", grouped, 16, straight},
		{"crossed", formulaOf + "(1|c)+(1|b)", grouped, 19, straight},
		{"slopes", formulaOf + "x+(x|a)", grouped, 24, straight},
		{"conditions", formulaOf + "b+(1|a)+(0+b||a)", grouped, 32, straight},
		{"smc", formulaOf + "(1|a) --method=smc", grouped, 12, straight},
	},
	"decay":     {{"curve", "", pairs, 12, falling}},
	"gompertz":  {{"curve", "", pairs, 12, growing}},
	"logistic4": {{"curve", "", pairs, 18, sigmoid}},
	"michaelis": {{"curve", "", pairs, 12, saturating}},
	"powerlaw":  {{"curve", "", pairs, 12, saturating}},
	"gev":       {{"maxima", "", values, 24, straight}},
	"gpd":       {{"excesses", "", values, 24, falling}},
	"equation": {
		{"line", equation + "a+b*x+sd*normal", pairs, 12, straight},
		{"spread", equation + "a+b*x+(c+d*x)*normal", pairs, 18, straight},
		{"sine", equation + "m+a*sin(w*x+phase)+sd*normal", pairs, 18, waving},
		{"exponentials", equation + "a*exp(-x/s)+b*exp(-x/t)+sd*normal --set=where=s>0,t>0", pairs, 18, falling},
	},
}

// csv generates a sample.
func (u use) csv(q quirk, rng *rand.Rand) string {
	mean, levels := u.curve, []int{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 4, 0, 1, 2, 4, 5, 5, 0}
	if q.curve != nil {
		mean = q.curve
	}
	lines := []string{u.header}
	for i := range cmp.Or(q.rows, u.rows) {
		p := point{i: i, x: float64(1 + i%6), level: levels[i%len(levels)], other: rng.NormFloat64(), unit: 1}
		if p.y = mean(p.x) + q.noise*rng.NormFloat64(); q.step > 0 {
			p.y = q.step * math.Round(p.y/q.step)
		}
		if q.change != nil {
			q.change(&p)
		}
		lines = append(lines, strings.ReplaceAll(strings.TrimSpace(fmt.Sprintln(u.row(p)...)), " ", ","))
	}
	return strings.Join(lines, "\n") + "\n"
}
