// Command fidhost-negbinomial is the plugin behind fidhost --model negbinomial.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/negbinomial"
)

func main() { plugin.Serve(negbinomial.Model{}) }
