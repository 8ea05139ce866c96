package figure

import (
	"fmt"
	"strings"

	"github.com/fidhost/fidhost/host"
)

// say adds a sentence to the caption, unless it is there.
func (f *Figure) say(format string, args ...any) {
	if sentence := fmt.Sprintf(format, args...); !strings.Contains(f.Caption, sentence) {
		f.Caption = strings.TrimSpace(f.Caption + " " + sentence)
	}
}

// sayBand explains the shading about a line.
func (f *Figure) sayBand(s host.Settings) {
	f.say("The thick line is the estimate. The shaded band gives its %s at any one point, chosen before looking.", limitsLabel(s))
}

// sayDotted explains a simultaneous band.
func (f *Figure) sayDotted(s host.Settings) {
	f.say("The dotted lines enclose the whole curve at once, with %.10g%% confidence.", 100*s.Level)
}

// sayBars explains estimates that stand alone.
func (f *Figure) sayBars(s host.Settings) {
	f.say("Each dot is an estimate, and its bar gives the %s.", limitsLabel(s))
}
