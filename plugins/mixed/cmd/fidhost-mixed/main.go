// Command fidhost-mixed is the plugin behind fidhost --model mixed.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/mixed"
)

func main() { plugin.Serve(mixed.Model{}) }
