// Command fidhost-gamma is the plugin behind fidhost --model gamma.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/gamma"
)

func main() { plugin.Serve(gamma.Model{}) }
