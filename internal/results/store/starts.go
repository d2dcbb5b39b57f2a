package store

import (
	"iter"
	"math/bits"

	"mprpbench/internal/results"
)

// Starts is a set of start numbers, as words of 64 bits. Empty words are left
// out, so that a shard with a few of ten million starts stays small.
type Starts map[int]uint64

// Has reports whether a start is in the set.
func (s Starts) Has(start int) bool { return s[start/64]>>(start%64)&1 == 1 }

func (s Starts) add(start int) { s[start/64] |= 1 << (start % 64) }

// All visits the starts in no particular order.
func (s Starts) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for index, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*index + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// instanceSet has the starts of each problem, under its folded name.
type instanceSet map[results.Problem]Starts

func (s instanceSet) has(at results.Instance) bool { return s[at.Folded()].Has(at.Start) }

func (s instanceSet) add(at results.Instance) {
	key := at.Folded()
	if s[key] == nil {
		s[key] = Starts{}
	}
	s[key].add(at.Start)
}
