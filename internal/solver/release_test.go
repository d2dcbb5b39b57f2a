//go:build amd64 && !amd64.v3

package solver_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"mprpbench/internal/solver"
	"mprpbench/internal/testset/reference"
)

// Stored results are extended with new runs, so the steps must not change. They
// depend on rounding, and hence on the kind of processor.
func TestRunsTakeTheStepsOfTheFirstRelease(t *testing.T) {
	if !cpu.X86.HasFMA {
		t.Skip("math.Exp rounds differently without FMA")
	}
	settings := solver.DefaultSettings()
	for _, line := range strings.Fields(string(reference.File(t, "release-runs.csv")))[1:] {
		cells := strings.SplitN(line, ",", 4)
		p := reference.Problem(t, cells[1], 0, 0)
		start, _ := strconv.Atoi(cells[2])
		r := solver.NewWorkspace(p.ForSolver()).Solve(reference.Method(t, cells[0]), &settings, startOf(p, 9, start))
		if got := fmt.Sprintf("%d,%d,%d,%d", r.Iterations, r.FuncEvals, r.GradEvals, r.Restarts); r.Status != solver.Converged || got != cells[3] {
			t.Errorf("%s is now %v with %s", line, r.Status, got)
		}
	}
}
