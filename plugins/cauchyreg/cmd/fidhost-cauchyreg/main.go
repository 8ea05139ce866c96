// Command fidhost-cauchyreg is the plugin behind fidhost --model cauchyreg.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
)

func main() { plugin.Serve(cauchyreg.Model{}) }
