package main

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"
)

// inR writes a data frame as a file, and returns its path and the seconds that R takes to evaluate
// a job on it, as d. R is not charged for starting, nor for reading.
func inR(b *testing.B, library, frame, job string) (path string, seconds float64) {
	b.Helper()
	path = write(b, "")
	script := fmt.Sprintf("d <- %s; write.csv(d, %q, row.names = FALSE); emit(system.time(%s)[['elapsed']])", frame, path, job)
	return path, rtest.Run(b, script, nil, library)[0]
}

// BenchmarkLme4 compares default fits with lmer and its profile limits.
func BenchmarkLme4(b *testing.B) {
	for _, c := range []struct{ name, frame, formula string }{
		{"penicillin", "Penicillin", "diameter ~ (1|plate) + (1|sample)"},
		{"sleepstudy", "sleepstudy", "Reaction ~ Days + (Days|Subject)"},
		{"InstEval", "droplevels(InstEval[1:3000, ])", "y ~ service + (1|s) + (1|d)"},
	} {
		b.Run(c.name, func(b *testing.B) {
			path, theirs := inR(b, "lme4", c.frame, "confint(lmer("+c.formula+", d), quiet = TRUE)")
			ours := onAllCores(b, "--model mixed", path, "--set", "formula="+c.formula).seconds
			b.ReportMetric(ours, "seconds")
			b.ReportMetric(theirs/ours, "times-as-fast")
		})
	}
}

// BenchmarkManyGroups fits 100,000 rows in 5,000 groups of random sizes.
func BenchmarkManyGroups(b *testing.B) {
	const model = "--model mixed --set formula=y~x+(x|a)"
	o := onAllCores(b, model, simulated(b, 100_000, model+" --input a=floor(runif(0,5000)) --input x=rnorm(0,1) --input sd_a=1 --input sd_x_a=0.5 --input cor_x_a=0.3 --input sd=1"))
	b.ReportMetric(o.seconds, "seconds")
	b.ReportMetric(peakMegabytes(o.state), "peak-MB")
}

// BenchmarkSurvreg compares Weibull regressions with survreg, which gives only a fit and its standard errors.
func BenchmarkSurvreg(b *testing.B) {
	const large = "local({x <- matrix(rnorm(1e6), ncol = 10); t <- rweibull(1e5, 1.5, exp(x %*% rep(0.2, 10))); end <- rexp(1e5, 0.4); " +
		"data.frame(time = signif(pmin(t, end), 6), status = +(t <= end), round(x, 4))})"
	for _, c := range []struct{ name, frame string }{{"lung", "lung[c('time', 'status', 'sex', 'age')]"}, {"100000", large}} {
		b.Run(c.name, func(b *testing.B) {
			path, theirs := inR(b, "survival", c.frame, "survreg(Surv(time, status) ~ ., d)")
			ours := onAllCores(b, "--model lifereg", path, "--set", "formula=Surv(time, status) ~ .").seconds
			b.ReportMetric(ours, "seconds")
			b.ReportMetric(ours/theirs, "times-survreg")
		})
	}
}
