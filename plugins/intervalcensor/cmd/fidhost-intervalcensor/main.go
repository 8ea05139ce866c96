// Command fidhost-intervalcensor is the plugin behind fidhost --model intervalcensor.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
)

func main() { plugin.Serve(intervalcensor.Model{}) }
