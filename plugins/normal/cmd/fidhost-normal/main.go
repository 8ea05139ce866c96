// Command fidhost-normal is the plugin behind fidhost --model normal.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/normal"
)

func main() { plugin.Serve(normal.Model{}) }
