package bench

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/core/rtest"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// inR writes a data frame as a file, and returns its path and the seconds that R takes to evaluate
// a job on it, as d. R is not charged for starting, nor for reading.
func inR(b *testing.B, library, frame, job string) (path string, seconds float64) {
	b.Helper()
	path = rig.Write(b, "")
	script := fmt.Sprintf("set.seed(1); d <- %s; write.csv(d, %q, row.names = FALSE); emit(system.time(%s)[['elapsed']])", frame, path, job)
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
			ours := onAllCores(b, "--model mixed", path, "--set", "formula="+c.formula).Seconds
			b.ReportMetric(ours, "seconds")
			b.ReportMetric(theirs, "R-seconds")
		})
	}
}

// BenchmarkManyGroups fits 100,000 rows in 5,000 groups of random sizes.
func BenchmarkManyGroups(b *testing.B) {
	const model = "--model mixed --set formula=y~x+(x|a)"
	o := onAllCores(b, model, rig.Simulated(b, 100_000, model+" --input a=floor(runif(0,5000)) --input x=rnorm(0,1) --input sd_a=1 --input sd_x_a=0.5 --input cor_x_a=0.3 --input sd=1"))
	b.ReportMetric(o.Seconds, "seconds")
	b.ReportMetric(peakMegabytes(o.State), "peak-MB")
}

// BenchmarkSurvreg compares Weibull regressions with survreg, which gives only a fit and its standard errors.
func BenchmarkSurvreg(b *testing.B) {
	const large = "local({x <- matrix(rnorm(1e6), ncol = 10); t <- rweibull(1e5, 1.5, exp(x %*% rep(0.2, 10))); end <- rexp(1e5, 0.4); " +
		"data.frame(time = signif(pmin(t, end), 6), status = +(t <= end), round(x, 4))})"
	for _, c := range []struct{ name, frame string }{{"lung", "lung[c('time', 'status', 'sex', 'age')]"}, {"100000", large}} {
		b.Run(c.name, func(b *testing.B) {
			path, theirs := inR(b, "survival", c.frame, "survreg(Surv(time, status) ~ ., d)")
			ours := onAllCores(b, "--model lifereg", path, "--set", "formula=Surv(time, status) ~ .").Seconds
			b.ReportMetric(ours, "seconds")
			b.ReportMetric(theirs, "R-seconds")
		})
	}
}

// BenchmarkPeers compares other default fits with the nearest job in R.
func BenchmarkPeers(b *testing.B) {
	const lives = "local({t <- rweibull(1e5, 1.5, 2); end <- rexp(1e5, 0.2); data.frame(time = signif(pmin(t, end), 7), status = +(t <= end))})"
	const visits = "local({t <- rexp(2000); v <- round(rexp(2000), 3) + 0.001; data.frame(left = ifelse(t <= v, 0, v), right = ifelse(t <= v, v, Inf))})"
	const doses = "local({x <- runif(5000, 1, 5); data.frame(dose = x, response = rbinom(5000, 1, plogis(x - 3)))})"
	for _, c := range []struct{ name, flags, library, frame, job string }{
		{"nls", "--model michaelis --col x=conc --col y=rate", "stats", "subset(Puromycin, state == 'treated', 1:2)", "suppressMessages(confint(nls(rate ~ SSmicmen(conc, Vm, K), d)))"},
		{"weibull", "--model weibull --set location=0", "survival", lives, "survreg(Surv(time, status) ~ 1, d)"},
		{"kaplan-meier", "--model intervalcensor", "survival", "transform(lung[c('time', 'status')], status = status - 1)", "survfit(Surv(time, status) ~ 1, d)"},
		{"turnbull", "--model intervalcensor", "survival", visits, "survfit(Surv(left, right, type = 'interval2') ~ 1, d)"},
		{"glm", "--model ld50", "stats", doses, "suppressMessages(confint(glm(response ~ dose, binomial, d)))"},
	} {
		b.Run(c.name, func(b *testing.B) {
			path, theirs := inR(b, c.library, c.frame, c.job)
			b.ReportMetric(onAllCores(b, c.flags, path).Seconds, "seconds")
			b.ReportMetric(theirs, "R-seconds")
		})
	}
}
