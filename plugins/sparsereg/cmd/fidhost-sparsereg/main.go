// Command fidhost-sparsereg is the plugin behind fidhost --model sparsereg.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/sparsereg"
)

func main() { plugin.Serve(sparsereg.Model{}) }
