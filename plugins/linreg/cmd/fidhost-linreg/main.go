// Command fidhost-linreg is the plugin behind fidhost --model linreg.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/linreg"
)

func main() { plugin.Serve(linreg.Model{}) }
