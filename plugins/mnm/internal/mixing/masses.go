package mixing

// masses is a γ, as its few atoms in the order of the grid. It is not changed once made.
type masses []atom

type atom struct {
	index int
	mass  float64
}

func (g masses) dot(c []float64) float64 {
	sum := 0.0
	for _, a := range g {
		sum += a.mass * c[a.index]
	}
	return sum
}

func (g masses) sum() float64 {
	sum := 0.0
	for _, a := range g {
		sum += a.mass
	}
	return sum
}

func (g masses) scaled(factor float64) masses { return combine(factor, g, 0, nil) }

// combine returns s·g + t·h, without the atoms that have no mass.
func combine(s float64, g masses, t float64, h masses) masses {
	sum := make(masses, 0, len(g)+len(h))
	for len(g)+len(h) > 0 {
		var next atom
		switch {
		case len(h) == 0 || len(g) > 0 && g[0].index < h[0].index:
			next, g = atom{g[0].index, s * g[0].mass}, g[1:]
		case len(g) == 0 || h[0].index < g[0].index:
			next, h = atom{h[0].index, t * h[0].mass}, h[1:]
		default:
			next, g, h = atom{g[0].index, s*g[0].mass + t*h[0].mass}, g[1:], h[1:]
		}
		if next.mass > 0 {
			sum = append(sum, next)
		}
	}
	return sum
}
