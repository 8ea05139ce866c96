// Command fidhost-multinomial is the plugin behind fidhost --model multinomial.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/multinomial"
)

func main() { plugin.Serve(multinomial.Model{}) }
