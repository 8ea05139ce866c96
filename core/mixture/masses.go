package mixture

// Masses is a γ, as its few atoms in the order of the columns. It is not changed once made.
type Masses []Atom

// Atom is the mass that γ gives to one column.
type Atom struct {
	Index int
	Mass  float64
}

// Dot returns c′γ.
func (g Masses) Dot(c []float64) float64 {
	sum := 0.0
	for _, a := range g {
		sum += a.Mass * c[a.Index]
	}
	return sum
}

func (g Masses) sum() float64 {
	sum := 0.0
	for _, a := range g {
		sum += a.Mass
	}
	return sum
}

func (g Masses) scaled(factor float64) Masses { return combine(factor, g, 0, nil) }

// combine returns s·g + t·h, without the atoms that have no mass.
func combine(s float64, g Masses, t float64, h Masses) Masses {
	sum := make(Masses, 0, len(g)+len(h))
	for len(g)+len(h) > 0 {
		var next Atom
		switch {
		case len(h) == 0 || len(g) > 0 && g[0].Index < h[0].Index:
			next, g = Atom{g[0].Index, s * g[0].Mass}, g[1:]
		case len(g) == 0 || h[0].Index < g[0].Index:
			next, h = Atom{h[0].Index, t * h[0].Mass}, h[1:]
		default:
			next, g, h = Atom{g[0].Index, s*g[0].Mass + t*h[0].Mass}, g[1:], h[1:]
		}
		if next.Mass > 0 {
			sum = append(sum, next)
		}
	}
	return sum
}
