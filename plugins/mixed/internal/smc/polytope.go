package smc

import (
	"math/bits"
	"slices"
)

// polytope is bounded and simple: each vertex lies on d facets, and has a neighbour along the
// edge that leaves each of them. All three lists have d entries a vertex.
type polytope struct {
	d            int
	points       []float64
	facets, next []int32
}

func (p *polytope) vertices() int         { return len(p.points) / p.d }
func (p *polytope) point(v int) []float64 { return p.points[v*p.d:][:p.d] }

func (p *polytope) set(q *polytope) {
	p.d, p.points, p.facets, p.next = q.d, append(p.points[:0], q.points...), append(p.facets[:0], q.facets...), append(p.next[:0], q.next...)
}

// setBox makes the parallelepiped at a corner with the given edges, which lie end to end. Edge j
// runs from facet 2j to facet 2j + 1.
func (p *polytope) setBox(corner, edges []float64) {
	p.d, p.points, p.facets, p.next = len(corner), p.points[:0], p.facets[:0], p.next[:0]
	for v := range 1 << p.d {
		p.points = append(p.points, corner...)
		for j := range p.d {
			side := v >> j & 1
			for i := 0; side == 1 && i < p.d; i++ {
				p.point(v)[i] += edges[j*p.d+i]
			}
			p.facets, p.next = append(p.facets, int32(2*j+side)), append(p.next, int32(v^1<<j))
		}
	}
}

// knife holds the working memory of cuts.
type knife struct {
	open  []openEdge
	moved []int32
}

// openEdge is one end of an edge in the new facet, filed under the facets that it lies on.
type openEdge struct {
	key uint64
	end int32 // its index in next, plus 1
}

func keyOf(facet int32) uint64 {
	x := uint64(facet+2) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// cut keeps the part where a linear function is at most 0, given its excess at each vertex. It
// reports false if nothing is left, or if rounding made the vertices' signs inconsistent.
func (k *knife) cut(p *polytope, excess []float64, facet int32) bool {
	d, old := p.d, len(excess)
	if slices.Max(excess) <= 0 {
		return true
	}
	for v, inside := range excess {
		for j := 0; inside <= 0 && j < d; j++ {
			if u := int(p.next[v*d+j]); excess[u] > 0 {
				w, share := len(p.points)/d, inside/(inside-excess[u])
				for i := range d {
					p.points = append(p.points, p.points[v*d+i]+share*(p.points[u*d+i]-p.points[v*d+i]))
					p.facets, p.next = append(p.facets, p.facets[v*d+i]), append(p.next, -1)
				}
				p.facets[w*d+j], p.next[w*d+j], p.next[v*d+j] = facet, int32(v), int32(w)
			}
		}
	}
	if p.vertices() == old || !k.link(p, old) {
		return false
	}

	k.moved = k.moved[:0]
	kept := 0
	for v := range p.vertices() {
		if k.moved = append(k.moved, int32(kept)); v >= old || excess[v] <= 0 {
			for i := range d {
				p.points[kept*d+i], p.facets[kept*d+i], p.next[kept*d+i] = p.points[v*d+i], p.facets[v*d+i], p.next[v*d+i]
			}
			kept++
		}
	}
	p.points, p.facets, p.next = p.points[:kept*d], p.facets[:kept*d], p.next[:kept*d]
	for i, v := range p.next {
		p.next[i] = k.moved[v]
	}
	return true
}

// link joins the vertices from first on, which are the new facet's, to each other.
func (k *knife) link(p *polytope, first int) bool {
	d := p.d
	size := bits.Len(uint((p.vertices() - first) * d))
	k.open = slices.Grow(k.open[:0], 1<<size)[:1<<size]
	clear(k.open)
	for w := first; w < p.vertices(); w++ {
		all := uint64(0)
		for _, facet := range p.facets[w*d:][:d] {
			all += keyOf(facet)
		}
		for end := w * d; end < (w+1)*d; end++ {
			if p.next[end] >= 0 {
				continue
			}
			key := all - keyOf(p.facets[end])
			slot := key >> (64 - size)
			for k.open[slot].end != 0 && k.open[slot].key != key {
				slot = (slot + 1) & (1<<size - 1)
			}
			if other := k.open[slot].end - 1; other < 0 {
				k.open[slot] = openEdge{key, int32(end + 1)}
			} else if p.next[other] < 0 {
				p.next[other], p.next[end] = int32(w), other/int32(d)
			}
		}
	}
	return !slices.Contains(p.next[first*d:], -1)
}
