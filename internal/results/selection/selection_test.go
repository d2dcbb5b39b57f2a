package selection

import (
	"fmt"
	"strings"
	"testing"

	"mprpbench/internal/config"
	"mprpbench/internal/testset/reference"
)

var builtins = Catalog{config.SolverSet, config.ProblemsInResults}

func TestProblems(t *testing.T) {
	boxed := config.ProblemSet("boxed")[0]
	runs := reference.Results(t, "problem,n,A\nJOS1,50,1\nJOS1,100,1\nJOS1:bounds=box,50,1\nQV1,10,1\nLTDZ,3,1\nhard,2,1\na:b,2,1\n"+boxed+",30,1\n")
	for selector, want := range map[string]string{
		"jos1":                 "[JOS1:n=50 JOS1:n=100]",
		"JOS1:n=100":           "[JOS1:n=100]",
		"JOS1:bounds=box:n=50": "[JOS1:bounds=box:n=50]",
		"solvable:bounds=box":  "[JOS1:bounds=box:n=50]",
		"Solvable:n=100":       "[JOS1:n=100]",
		"qv1:n=10":             "[QV1:n=10]",
		"BOXED":                "[" + boxed + ":n=30]",
		"hard":                 "[hard:n=2]",
		"a:b":                  "[a:b:n=2]",
		"LTDS":                 `the files have no problem "LTDS"; did you mean LTDZ?`,
	} {
		selected, err := builtins.Problems(runs, []string{selector})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(selected.Problems)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", selector, got, want)
		}
	}
}

func TestSolvers(t *testing.T) {
	runs := reference.Results(t, "problem,Mine,FR,MPRP-W\np,1,2,3\n")
	for selectors, want := range map[string]string{"": "[2 1 0]", "mine PAPER": "[0 2 1]", "fr all": "[1 2 0]"} {
		if got, err := builtins.Solvers(runs, strings.Fields(selectors)); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q: %v, %v; want %s", selectors, got, err, want)
		}
	}
	if _, err := builtins.Solvers(runs, []string{"Mime"}); err == nil || !strings.HasSuffix(err.Error(), "did you mean Mine?") {
		t.Errorf("an unknown solver: %v", err)
	}
}

func TestAmongWarnsOfMissingInstances(t *testing.T) {
	runs := reference.Results(t, "problem,solver,time\np,A,1\np,B,1\nq,B,1\nr,C,1\n")
	selected, err := Among(runs, []int{0, 1})
	if want := "[A is missing 1 of the 2 instances, which count as its failures]"; err != nil || fmt.Sprint(selected.Warnings) != want {
		t.Errorf("%+v, %v", selected, err)
	}
}
