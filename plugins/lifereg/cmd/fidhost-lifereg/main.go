// Command fidhost-lifereg is the plugin behind fidhost --model lifereg.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/lifereg"
)

func main() { plugin.Serve(lifereg.Model{}) }
