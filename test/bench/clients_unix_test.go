//go:build unix

package bench

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// BenchmarkClients times a call of each client beside the command on the same data as a CSV file. Each time is the least of several.
func BenchmarkClients(b *testing.B) {
	const inPython = `
import subprocess, sys, timeit, fidhost, pandas
frame, least = pandas.read_csv(sys.argv[1]), lambda job: min(timeit.repeat(job, number=1, repeat=5))
print(least(lambda: fidhost.fit("linreg", frame)), least(lambda: subprocess.check_output(["fidhost", "--model=linreg", sys.argv[1]])))`
	const inR = `
for (file in list.files(file.path(Sys.getenv("CLONE"), "clients/r/R"), full.names = TRUE)) source(file)
frame <- read.csv(path <- commandArgs(TRUE)); least <- function(job) min(replicate(5, system.time(job())[["elapsed"]]))
cat(least(function() fidhost("linreg", frame)), least(function() system2("fidhost", c("--model=linreg", path), stdout = FALSE)))`
	for _, rows := range []int{30, 1_000_000} {
		data := rig.Simulated(b, rows, "--model linreg --input x=rnorm(0,1) --input intercept=1 --input beta_x=2 --input sd=1")
		for program, script := range map[string]string{"python3": inPython, "Rscript": inR} {
			b.Run(fmt.Sprint(program, "/", rows), func(b *testing.B) {
				var client, command float64
				output := rig.Shell(b, `PYTHONPATH="$CLONE/core/python" `+program+" "+rig.Write(b, script)+" "+data+" 2>/dev/null", program)
				if _, err := fmt.Sscan(output, &client, &command); err != nil {
					b.Fatal(output, err)
				}
				b.ReportMetric(1000*(client-command), "added-ms")
				b.ReportMetric(client/command, "times-the-command")
			})
		}
	}
}
