package term

import "math/bits"

// A queue is a sum that gives up its terms newest first. A Graph has one, which every walk reuses.
type queue struct {
	weights []Weight // by value
	waiting []uint64 // a bit for each value that may have a weight
	top     int      // no word of waiting from here up has a bit
}

func (g *Graph) startQueue(s Sum) *queue {
	q := &g.queue
	q.clear()
	if missing := len(g.nodes) - len(q.weights); missing > 0 {
		q.weights = append(q.weights, make([]Weight, missing)...)
		q.waiting = append(q.waiting, make([]uint64, len(q.weights)/64+1-len(q.waiting))...)
	}
	for _, t := range s {
		q.add(t.Value, t.Weight)
	}
	return q
}

func (q *queue) add(v Value, w Weight) {
	q.weights[v] = q.weights[v].Add(w)
	q.waiting[v/64] |= 1 << (v % 64)
	q.top = max(q.top, int(v/64)+1)
}

// drain removes the terms that are not 0, one at a time. Older ones may be added meanwhile.
func (q *queue) drain(yield func(Value, Weight) bool) {
	for q.top > 0 {
		word := &q.waiting[q.top-1]
		if *word == 0 {
			q.top--
			continue
		}
		at := bits.Len64(*word) - 1
		*word &^= 1 << at
		v := Value(64*(q.top-1) + at)
		w := q.weights[v]
		q.weights[v] = Weight{}
		if w.Sign() != 0 && !yield(v, w) {
			return
		}
	}
}

func (q *queue) clear() { q.drain(func(Value, Weight) bool { return true }) }
