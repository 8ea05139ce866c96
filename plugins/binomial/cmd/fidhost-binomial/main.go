// Command fidhost-binomial is the plugin behind fidhost --model binomial.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/binomial"
)

func main() { plugin.Serve(binomial.Model{}) }
