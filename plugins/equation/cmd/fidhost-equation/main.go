// Command fidhost-equation is the plugin behind fidhost --model equation.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/equation"
)

func main() { plugin.Serve(equation.Model{}) }
