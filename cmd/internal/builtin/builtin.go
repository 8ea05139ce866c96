// Package builtin lists the models that ship with fidhost. The host does not import it.
package builtin

import (
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/equation"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/ld50"
	"github.com/fidhost/fidhost/plugins/lifereg"
	"github.com/fidhost/fidhost/plugins/linreg"
	"github.com/fidhost/fidhost/plugins/mixed"
	"github.com/fidhost/fidhost/plugins/mnm"
	"github.com/fidhost/fidhost/plugins/multinomial"
	"github.com/fidhost/fidhost/plugins/negbinomial"
	"github.com/fidhost/fidhost/plugins/normal"
	"github.com/fidhost/fidhost/plugins/poisson"
	"github.com/fidhost/fidhost/plugins/sparsereg"
	"github.com/fidhost/fidhost/plugins/wavelet"
	"github.com/fidhost/fidhost/plugins/weibull"
)

// Models holds each under its name.
var Models = map[string]core.Model{
	"binomial":       binomial.Model{},
	"cauchyreg":      cauchyreg.Model{},
	"equation":       equation.Model{},
	"gamma":          gamma.Model{},
	"intervalcensor": intervalcensor.Model{},
	"ld50":           ld50.Model{},
	"lifereg":        lifereg.Model{},
	"linreg":         linreg.Model{},
	"mixed":          mixed.Model{},
	"mnm":            mnm.Model{},
	"multinomial":    multinomial.Model{},
	"negbinomial":    negbinomial.Model{},
	"normal":         normal.Model{},
	"poisson":        poisson.Model{},
	"sparsereg":      sparsereg.Model{},
	"wavelet":        wavelet.Model{},
	"weibull":        weibull.Model{},
}
