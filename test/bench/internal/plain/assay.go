package plain

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// line is a + b·dose.
type line struct{ a, b float64 }

// subject responded (sign +1) if the line at its dose is above its error z, and otherwise (-1) did not.
type subject struct{ dose, sign, z float64 }

// MedianDoses returns a source of draws of the LD50 under the logistic curve, by the Gibbs
// sampler of E, Hannig and Iyer. Each error is redrawn given the polygon of the lines that fit
// the others, and a draw is a random vertex.
func MedianDoses(doses, trials, successes []float64, rng *rand.Rand) func() float64 {
	var subjects []subject
	for i, dose := range doses {
		for k := range int(trials[i]) {
			sign := math.Copysign(1, successes[i]-float64(k)-0.5)
			subjects = append(subjects, subject{dose, sign, -sign * rng.ExpFloat64()})
		}
	}
	law := distuv.Logistic{S: 1}
	return func() float64 {
		for i, s := range subjects {
			reach := math.Inf(-1)
			for _, vertex := range polygon(subjects, i) {
				reach = max(reach, s.sign*(vertex.a+vertex.b*s.dose))
			}
			subjects[i].z = s.sign * law.Quantile(rng.Float64()*law.CDF(reach))
		}
		vertices := polygon(subjects, -1)
		vertex := vertices[rng.IntN(len(vertices))]
		return -vertex.a / vertex.b
	}
}

// polygon cuts a large square down to the lines that fit all the subjects but one.
func polygon(subjects []subject, except int) []line {
	const far = 1e4
	vertices, cut := []line{{-far, -far}, {far, -far}, {far, far}, {-far, far}}, []line{}
	for i, s := range subjects {
		if i == except {
			continue
		}
		cut = cut[:0]
		for k, p := range vertices {
			q := vertices[(k+1)%len(vertices)]
			here, there := s.sign*(p.a+p.b*s.dose-s.z), s.sign*(q.a+q.b*s.dose-s.z)
			if here >= 0 {
				cut = append(cut, p)
			}
			if share := here / (here - there); here*there < 0 {
				cut = append(cut, line{p.a + share*(q.a-p.a), p.b + share*(q.b-p.b)})
			}
		}
		vertices, cut = cut, vertices
	}
	return vertices
}
