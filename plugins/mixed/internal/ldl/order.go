package ldl

import (
	"container/heap"
	"maps"
	"slices"
)

// Graph has a node for each block of columns, and an edge where two blocks meet in the matrix.
type Graph struct {
	sizes []int
	edges []map[int32]bool
}

// Add adds a node of so many columns. Nodes count from 0.
func (g *Graph) Add(size int) { g.sizes, g.edges = append(g.sizes, size), append(g.edges, nil) }

// Join adds an edge.
func (g *Graph) Join(a, b int32) {
	for _, ends := range [][2]int32{{a, b}, {b, a}} {
		if g.edges[ends[0]] == nil {
			g.edges[ends[0]] = map[int32]bool{}
		}
		g.edges[ends[0]][ends[1]] = true
	}
}

// eliminate takes out the node of least degree, and joins its neighbours, until those left are
// so nearly all joined that they are best held as a dense matrix. It returns all the nodes in
// order, and for those taken out, their neighbours at that time.
func (g *Graph) eliminate() (order []int32, below [][]int32) {
	const dense, widest = 4, 250 // a degree of a quarter of those left, or of so many, ends it
	queue, gone := make(candidates, len(g.sizes)), make([]bool, len(g.sizes))
	for node := range queue {
		queue[node] = candidate{int32(node), len(g.edges[node])}
	}
	for heap.Init(&queue); queue.Len() > 0; {
		c := heap.Pop(&queue).(candidate)
		if gone[c.node] || c.degree != len(g.edges[c.node]) {
			continue
		}
		if dense*c.degree > len(g.sizes)-len(order) || c.degree > widest {
			break
		}
		neighbours := slices.Sorted(maps.Keys(g.edges[c.node]))
		order, below, gone[c.node], g.edges[c.node] = append(order, c.node), append(below, neighbours), true, nil
		for i, a := range neighbours {
			delete(g.edges[a], c.node)
			for _, b := range neighbours[:i] {
				if !g.edges[a][b] {
					g.edges[a][b], g.edges[b][a] = true, true
				}
			}
		}
		for _, a := range neighbours {
			heap.Push(&queue, candidate{a, len(g.edges[a])})
		}
	}
	for node, isGone := range gone {
		if !isGone {
			order = append(order, int32(node))
		}
	}
	return order, below
}

type candidate struct {
	node   int32
	degree int
}

// candidates is a heap, in which a node's earlier degrees stay until they come up.
type candidates []candidate

func (q candidates) Len() int      { return len(q) }
func (q candidates) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *candidates) Push(c any)   { *q = append(*q, c.(candidate)) }

func (q candidates) Less(i, j int) bool {
	return q[i].degree < q[j].degree || q[i].degree == q[j].degree && q[i].node < q[j].node
}

func (q *candidates) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
