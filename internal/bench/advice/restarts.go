package advice

import (
	"fmt"
	"maps"
	"slices"

	"mprpbench/internal/solver"
)

// leastRestarts keeps a run of a few iterations from speaking for a method.
const leastRestarts = 10

// restarts sums up a typed method's runs.
type restarts struct {
	count, iterations int
	remedy            string
}

// AddRestarts takes in a solver's run. Only a typed method's counts: one that
// mostly restarts is steepest descent under another name.
func (t *Tally) AddRestarts(name string, method *solver.Method, run solver.Counts) {
	if method.Custom.New == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.typed == nil {
		t.typed = map[string]restarts{}
	}
	r := t.typed[name]
	// A restart may be followed by a failed search, which is no iteration.
	t.typed[name] = restarts{r.count + min(run.Restarts, run.Iterations), r.iterations + run.Iterations, remedyForRestarts(method)}
}

func remedyForRestarts(method *solver.Method) string {
	switch {
	case method.AcceptsAscent():
		return "a direction that is zero or not a number is replaced by v, as is one where `restart` holds, so check those formulas"
	case method.Search() == solver.NoSearch:
		return "if its directions need not descend, as with momentum, give it `on-ascent: accept`, and otherwise check its formulas and any `restart`"
	}
	return "check its formulas and any `restart`; if its directions need not descend, give it `line-search: none` and `on-ascent: accept`"
}

func (t *Tally) restartWarnings() (warnings []string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for _, name := range slices.Sorted(maps.Keys(t.typed)) {
		if r := t.typed[name]; r.count >= leastRestarts && 2*r.count > r.iterations {
			warnings = append(warnings, fmt.Sprintf("%s restarted from v in %d of its %d iterations, so most of its steps were those of steepest descent; %s",
				name, r.count, r.iterations, r.remedy))
		}
	}
	return warnings
}
