package bridge

import (
	"sync"
	"time"
)

// cacheBytes is half of the most that a host remembers of past evaluations.
const cacheBytes = 32 << 20

// cache keeps a model from evaluating a point twice, though several solvers
// visit it on several workers. When it is full it forgets the older half.
type cache struct {
	mutex        sync.Mutex
	newer, older map[cacheKey]*evaluation
	size, limit  int
}

type cacheKey struct {
	model *Model
	word  string
	// point is x as bytes, so that it matches bit for bit.
	point string
}

// evaluation is F or a Jacobian. Its fields may be read once done is closed.
type evaluation struct {
	done chan struct{}
	// numbers is nil if it failed.
	numbers []float64
	took    time.Duration
}

func newCache(limit int) *cache { return &cache{newer: map[cacheKey]*evaluation{}, limit: limit} }

// reserve returns the evaluation of a key, which will have count numbers. If it
// is new, the caller must make it and call finish.
func (c *cache) reserve(key cacheKey, count int) (e *evaluation, isNew bool) {
	const overhead = 256 // of the entry, its channel and its place in the map
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if e = c.newer[key]; e != nil {
		return e, false
	}
	if e = c.older[key]; e == nil {
		e, isNew = &evaluation{done: make(chan struct{})}, true
	}
	if c.size >= c.limit {
		c.newer, c.older, c.size = map[cacheKey]*evaluation{}, c.newer, 0
	}
	c.newer[key] = e
	c.size += overhead + len(key.point) + numberBytes*count
	return e, isNew
}

// finish publishes an evaluation, or forgets one that failed.
func (c *cache) finish(key cacheKey, e *evaluation) {
	if e.numbers == nil {
		c.mutex.Lock()
		delete(c.newer, key)
		delete(c.older, key)
		c.mutex.Unlock()
	}
	close(e.done)
}
