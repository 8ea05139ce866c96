package e2e

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// A large sample is fitted, simulated from that fit, and fitted again. The second estimates are then
// within their own error of the first, and as many units are censored.
func TestDataFromAFitGiveItsEstimatesBack(t *testing.T) {
	const line = " --input x=runif(1,9) --input intercept=1 --input beta_x=0.2"
	for flags, inputs := range map[string]string{
		"--model gamma":                                             "--model gamma --input shape=2 --input rate=3",
		"--model weibull --set location=0":                          "--model weibull --input shape=2 --input scale=10 --input censor=runif(0,25)",
		"--model poisson --table parameters":                        "--model poisson --input rate=rgamma(3,1) --input exposure=runif(1,4)",
		"--model binomial --set mixing=none":                        "--model binomial --input p=0.3 --input trials=7",
		"--model linreg --set formula=log(y)~scale(x)+offset(x/10)": "--model linreg --input sd=0.1" + line,
		"--model cauchyreg --set formula=y~0+log(x)":                "--model cauchyreg --input scale=0.1" + line,
		"--model lifereg --set formula=time~sqrt(x)":                "--model lifereg --input sigma=0.5 --input censor=runif(0,20)" + line,
		"--model ld50": "--model ld50 --input dose=runif(0,4) --input intercept=-2 --input slope=1 --input trials=3",
	} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			const rows = 400
			data, saved := rig.Simulated(t, rows, inputs), rig.Write(t, "")
			first := rig.Fit(t, flags, data, "--save-fit", saved)
			made, err := rig.Command(t, "simulate", "--fit", saved).Output()
			if err != nil {
				t.Fatal(err)
			}
			again := rig.Write(t, string(made))
			second := rig.Fit(t, flags, again)
			for i, row := range first.Tables["parameters"] {
				width := second.Number(t, "parameters", i, "upper") - second.Number(t, "parameters", i, "lower") // about four errors
				if got := second.Number(t, "parameters", i, "estimate"); math.Abs(got-first.Number(t, "parameters", i, "estimate")) > width {
					t.Errorf("%v came back as %g", row, got)
				}
			}
			was, is := rig.ReadColumns(t, data), rig.ReadColumns(t, again)
			if !slices.Equal(was["exposure"], is["exposure"]) || !slices.Equal(was["dose"], is["dose"]) || len(first.Tables["parameters"]) == 0 {
				t.Error("the design has changed, or there are no parameters")
			}
			if a, b := floats.Sum(was["status"]), floats.Sum(is["status"]); math.Abs(a-b) > 4*math.Sqrt(rows/4) {
				t.Errorf("there were %g events, and are %g", a, b)
			}
		})
	}
}
