// Command fidhost-poisson is the plugin behind fidhost --model poisson.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/poisson"
)

func main() { plugin.Serve(poisson.Model{}) }
