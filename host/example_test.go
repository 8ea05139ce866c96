package host_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/poisson"
)

// A model written in Go can be fitted without starting a plugin.
func ExampleFit() {
	data, err := table.Read(strings.NewReader("count,exposure\n2,1.5\n1,0.5\n"), "failures", table.Options{})
	if err != nil {
		log.Fatal(err)
	}
	settings := host.Defaults()
	settings.Options = map[string]string{"mixing": "none"}
	result, err := host.Fit(context.Background(), poisson.Model{}, data, settings)
	if err != nil {
		log.Fatal(err)
	}
	rate, _ := result.Table("parameters")
	fmt.Printf("%.2f to %.2f\n", rate.Numbers("lower_conservative")[0], rate.Numbers("upper_conservative")[0])
	// Output: 0.31 to 4.38
}
