// Command fidhost-ld50 is the plugin behind fidhost --model ld50.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/ld50"
)

func main() { plugin.Serve(ld50.Model{}) }
