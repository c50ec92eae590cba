package cholesky

import (
	"math"
	"slices"
)

// An ordering eliminates nodes on the quotient graph of Amestoy, Davis and Duff
// (1996), by least approximate mean fill (Rothberg and Eisenstat, 1998). An
// eliminated node becomes an element, which stands for the clique of its members.
type ordering struct {
	order     []int32 // the nodes so far
	nodes     []node
	queue     queue
	postponed []int32 // the nodes that go last
	left      int32   // the weight in the queue
	clock     int32
	clique    []int32 // the members of the newest element
	pool      []int32 // room for lists of members
	bucket    []int32 // by hash: a member of the clique, or -1

	entries, factorWork float64 // of the columns of L so far
	work                int64
}

type node struct {
	// list holds the elements and then the neighbors of a variable, or the members of an element.
	list     []int32
	elements int32
	weight   int32 // the nodes that a variable stands for; 0 for all others
	degree   int32 // of a variable; of an element, its members' weight, or -1 once absorbed
	outside  int32 // the part of degree that is not in the newest element
	inClique int32 // the clock when it was last in the newest element
	seen     int32
	hash     uint32
	sameHash int32
	next     int32 // in the chain of nodes that are eliminated with it
	last     int32
}

// start postpones the nodes from rows on, and those with so many
// neighbors that they would take quadratic time.
func (o *ordering) start(g graph, rows int) {
	n := len(g.start) - 1
	*o = ordering{order: make([]int32, 0, n), nodes: make([]node, n), queue: newQueue(n), bucket: slices.Repeat([]int32{-1}, n)}
	lists, crowded := slices.Clone(g.neighbors), 16+int(10*math.Sqrt(float64(n)))
	for i := range int32(n) {
		v := &o.nodes[i]
		*v = node{list: lists[g.start[i]:g.start[i+1]], next: -1, last: i}
		if int(i) >= rows || len(v.list) > crowded {
			o.postponed = append(o.postponed, i)
			continue
		}
		v.weight, v.degree = 1, int32(len(v.list))
		o.left++
		o.queue.set(i, fill(v.degree, 0, 1))
	}
	o.entries, o.factorWork = supernodeCost(len(o.postponed), 0)
}

// fill estimates the entries that eliminating a variable adds per node, when
// some of its neighbors are known to form a clique.
func fill(degree, clique, weight int32) float32 {
	d, c := float64(degree), float64(clique)
	return float32((d*d - c*c) / math.Sqrt(float64(weight)))
}

// run goes on until the order is complete, which it reports, until work reaches
// allowance, until L is too large, or until it is stopped.
func (o *ordering) run(allowance int64, stop func() bool) bool {
	for poll := o.work; o.left > 0; {
		if o.work >= allowance || o.entries > maxEntries {
			return false
		}
		if o.work >= poll {
			if poll = o.work + 1<<20; stop() {
				return false
			}
		}
		o.eliminate(o.queue.pop())
	}
	o.order = append(o.order[:len(o.nodes)-len(o.postponed)], o.postponed...)
	return o.entries <= maxEntries
}

func (o *ordering) eliminate(p int32) {
	o.gatherClique(p)
	o.measureElements()
	o.pruneMembers(p)
	o.mergeTwins()
	o.finishElement(p)
	before := len(o.order)
	for i := p; i >= 0; i = o.nodes[i].next {
		o.order = append(o.order, i)
	}
	entries, work := supernodeCost(len(o.order)-before, int(o.nodes[p].degree)+len(o.postponed))
	o.entries, o.factorWork = o.entries+entries, o.factorWork+work
}

// supernodeCost is that of so many columns of L with the same rows below them.
func supernodeCost(columns, below int) (entries, work float64) {
	w, b := float64(columns), float64(below)
	entries = w * (b + (w+1)/2)
	products := w * (b*b + b*w + w*w/3) / 2
	scatters := b * b / 2 * min(1, 16/math.Sqrt(b+1)) // long supernodes tend to be merged
	return entries, products/speed() + scatters/2 + 1.5*entries
}

// gatherClique collects the neighbors of p, and absorbs its elements.
func (o *ordering) gatherClique(p int32) {
	o.clock++
	pivot := &o.nodes[p]
	o.left -= pivot.weight
	pivot.weight, o.clique = 0, o.clique[:0]
	add := func(list []int32) {
		for _, i := range list {
			if v := &o.nodes[i]; v.weight > 0 && v.inClique != o.clock {
				v.inClique, o.clique = o.clock, append(o.clique, i)
			}
		}
		o.work += int64(len(list))
	}
	add(pivot.list[pivot.elements:])
	for _, e := range pivot.list[:pivot.elements] {
		if element := &o.nodes[e]; element.degree >= 0 {
			add(element.list)
			element.list, element.degree = nil, -1
		}
	}
}

// measureElements sets outside for the elements that meet the clique.
func (o *ordering) measureElements() {
	for _, i := range o.clique {
		v := &o.nodes[i]
		for _, e := range v.list[:v.elements] {
			element := &o.nodes[e]
			if element.inClique != o.clock {
				element.inClique, element.outside = o.clock, element.degree
			}
			element.outside -= v.weight
		}
	}
}

// pruneMembers replaces by p all that it covers in its members' lists. A member
// that is left with nothing else is eliminated along with p.
func (o *ordering) pruneMembers(p int32) {
	for _, i := range o.clique {
		v := &o.nodes[i]
		kept, outside, hash := v.list[:0], int64(0), uint32(0)
		for _, e := range v.list[:v.elements] {
			if element := &o.nodes[e]; element.outside > 0 {
				kept, outside, hash = append(kept, e), outside+int64(element.outside), hash+uint32(e)
			} else {
				element.list, element.degree = nil, -1
			}
		}
		elements := len(kept)
		for _, j := range v.list[v.elements:] {
			if other := &o.nodes[j]; other.weight > 0 && other.inClique != o.clock {
				kept, outside, hash = append(kept, j), outside+int64(other.weight), hash+uint32(j)
			}
		}
		o.work += int64(40 + 2*len(v.list))
		if len(kept) == 0 {
			o.left -= v.weight
			o.chain(p, i)
			continue
		}
		// There is room, for the list has lost p or one of its elements.
		kept = append(kept, p)
		kept[elements], kept[len(kept)-1] = p, kept[elements]
		v.list, v.elements, v.outside = kept, int32(elements+1), int32(min(outside, int64(v.degree)))
		v.hash = hash % uint32(len(o.bucket))
		v.sameHash, o.bucket[v.hash] = o.bucket[v.hash], i
	}
}

// chain has variable i eliminated with another.
func (o *ordering) chain(with, i int32) {
	head, v := &o.nodes[with], &o.nodes[i]
	o.nodes[head.last].next, head.last = i, v.last
	v.weight, v.list = 0, nil
	o.queue.remove(i)
}

// mergeTwins makes one variable of the members that have the same list.
func (o *ordering) mergeTwins() {
	for _, member := range o.clique {
		hash := o.nodes[member].hash
		for i := o.bucket[hash]; i >= 0; i = o.nodes[i].sameHash {
			if v := &o.nodes[i]; v.weight > 0 && v.sameHash >= 0 {
				o.absorbTwinsOf(i)
			}
		}
		o.bucket[hash] = -1
	}
}

func (o *ordering) absorbTwinsOf(i int32) {
	o.clock++
	v := &o.nodes[i]
	for _, k := range v.list {
		o.nodes[k].seen = o.clock
	}
	differs := func(k int32) bool { return o.nodes[k].seen != o.clock }
	for j := v.sameHash; j >= 0; j = o.nodes[j].sameHash {
		if twin := &o.nodes[j]; len(twin.list) == len(v.list) && !slices.ContainsFunc(twin.list, differs) {
			v.weight += twin.weight
			o.chain(i, j)
		}
		o.work++
	}
}

// finishElement stores the members of p and scores them afresh.
func (o *ordering) finishElement(p int32) {
	if cap(o.pool) < len(o.clique) {
		o.pool = make([]int32, 0, 2*len(o.nodes))
	}
	members, size := o.pool, int32(0)
	for _, i := range o.clique {
		if weight := o.nodes[i].weight; weight > 0 {
			members, size = append(members, i), size+weight
		}
	}
	o.pool = members[len(members):]
	o.nodes[p].list, o.nodes[p].degree = members, size
	for _, i := range members {
		v := &o.nodes[i]
		v.degree = min(v.outside+size, o.left) - v.weight
		o.queue.set(i, fill(v.degree, size-v.weight, v.weight))
	}
}
