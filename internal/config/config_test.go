package config

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"mprpbench/internal/problem"
	"mprpbench/internal/solver"
	"mprpbench/internal/testset"
	"mprpbench/internal/testset/reference"
)

func parse(text string) (*Config, error) {
	c := &Config{Settings: DefaultSettings()}
	if err := c.add("e.yaml", text); err != nil {
		return nil, err
	}
	return c, c.check()
}

func mustParse(t testing.TB, text string) *Config {
	t.Helper()
	c, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustProblem(t testing.TB, c *Config, selector string) *testset.Problem {
	t.Helper()
	problems, err := c.Problems([]string{selector})
	if err != nil {
		t.Fatal(err)
	}
	return problems[0]
}

func TestReferenceFormulasGiveReferenceValues(t *testing.T) {
	c := mustParse(t, string(reference.File(t, "problems.yaml")))
	for _, want := range reference.Values(t) {
		p := mustProblem(t, c, fmt.Sprintf("%s:n=%d:m=%d", want.Problem, want.N, want.M))
		if strings.HasPrefix(p.Definition, "built-in") {
			t.Fatalf("%s is not the typed problem", p.Name)
		}
		want.Check(t, p.ForSolver())
	}
}

func TestBuiltinsAgreeWithTheReferenceList(t *testing.T) {
	c := mustParse(t, string(reference.File(t, "problems.yaml")))
	describe := func(p *testset.Problem) string { return fmt.Sprint(p.Name, p.Source, p.N, p.M, p.Box, p.Scale, p.Tags) }
	for _, name := range ProblemSet("all") {
		if got, want := describe(reference.Problem(t, name, 0, 0)), describe(mustProblem(t, c, name)); got != want {
			t.Errorf("built in: %s\nreference: %s", got, want)
		}
	}
}

func TestTypedRulesTakeTheBuiltinSteps(t *testing.T) {
	c := mustParse(t, `solvers:
  - {name: A, beta: "max(0, (h(xp, v) - h(x, v)) / -h(xp, vp))", line-search: strong-wolfe}
  - name: B
    let: {mu: 99}
    beta: "h(xp, v) > 0 ? -2*h(x, v) / (mu*max(abs(h(x, dp)), -h(xp, vp))) : 0"
    line-search: armijo
  - {name: C, base: MPRP-W, mu: 3}
`)
	solvers, err := c.Solvers([]string{"A,PRP+", "B:mu=2.4,MPRP-A", "C,MPRP-W:mu=3"})
	if err != nil {
		t.Fatal(err)
	}
	settings := solver.DefaultSettings()
	settings.MaxIterations = 100
	for _, name := range ProblemSet("all") {
		p := mustProblem(t, c, name)
		x0, one, other := make([]float64, p.N), solver.NewWorkspace(p.ForSolver()), solver.NewWorkspace(p.ForSolver())
		p.Starts(1).Point(1, x0)
		for pair := range slices.Chunk(solvers, 2) {
			got, want := one.Solve(&pair[0].Method, &settings, x0), other.Solve(&pair[1].Method, &settings, x0)
			if got.Counts != want.Counts || !slices.Equal(got.X, want.X) {
				t.Errorf("%s: %s gives %+v, and %s gives %+v", name, pair[0].Name, got.Counts, pair[1].Name, want.Counts)
			}
		}
	}
}

func TestTypedProblemsAndRulesDoNotAllocate(t *testing.T) {
	c := mustParse(t, string(reference.File(t, "problems.yaml"))+`solvers: [{name: A, beta: "max(0, dot(v, v - vp)/norm(vp)^2)"}]`)
	solvers, _ := c.Solvers(nil)
	settings := solver.DefaultSettings()
	settings.MaxIterations = 5
	for _, name := range ProblemSet("all") {
		p := mustProblem(t, c, name)
		x0, workspace := make([]float64, p.N), solver.NewWorkspace(p.ForSolver())
		p.Starts(1).Point(1, x0)
		if allocations := testing.AllocsPerRun(2, func() { workspace.Solve(&solvers[0].Method, &settings, x0) }); allocations > 0 {
			t.Errorf("%s: %g allocations", name, allocations)
		}
	}
}

func TestALogOutsideItsDomainShortensTheStep(t *testing.T) {
	c := mustParse(t, `problems: [{name: P, n: 1, box: [5, 9], objectives: ["x1^2 - log(x1)", "x1^2 - sqrt(x1)"]}]`)
	solvers, _ := c.Solvers([]string{"all"})
	settings := solver.DefaultSettings()
	for _, s := range solvers { // the first trial is at x = −8.9
		result := solver.NewWorkspace(mustProblem(t, c, "P").ForSolver()).Solve(&s.Method, &settings, []float64{9})
		if x := result.X[0]; result.Status != solver.Converged || x < 0.396 || x > 0.708 { // 4^(−2/3) and 1/√2
			t.Errorf("%s: %v at %g", s.Name, result.Status, x)
		}
	}
}

func TestSelectors(t *testing.T) {
	c := mustParse(t, "quiet: yes")
	for selector, want := range map[string]int{"all": 48, "BOUNDED": 45, "Solvable": 45, "boxed": 30, "hard": 24, "QV1,MMR5": 1, "large": 7, "jos1, JOS1:n=1000,Jos1:N=50": 2} {
		if problems, err := c.Problems([]string{selector}); len(problems) != want {
			t.Errorf("%s selects %d problems, want %d: %v", selector, len(problems), want, err)
		}
	}
	if p := mustProblem(t, c, "zlt1:n=20:m=8"); p.Name != "ZLT1" || p.N != 20 || p.M != 8 {
		t.Errorf("got %s at %d×%d", p.Name, p.M, p.N)
	}
	if p := mustProblem(t, c, "FDS:scale=false"); p.Name != "FDS:scale=false" || p.Scale {
		t.Errorf("got %s with scale %v", p.Name, p.Scale)
	}
	solvers, err := c.Solvers([]string{"fr:Damping=0.98,paper,FR", "sd:delta=0.1:line-search=armijo"})
	if err != nil || len(solvers) != 7 || solvers[0].Name != "FR:damping=0.98" || solvers[0].Definition["damping"] != "0.98" || solvers[6].Definition["delta"] != "0.1" {
		t.Errorf("%+v, %v", solvers, err)
	}
}

func TestSettingsAreRead(t *testing.T) {
	c := mustParse(t, "starts: 1e3\nseed: 7\ntol: 1e-6\ntime-limit: 1.5\non-ascent: Fail\nshard: 2/3\nsave-points: true\nmax-iter: 9\nworkers: 3\nout: o")
	want := Settings{
		Starts: 1000, Seed: 7, Tolerance: 1e-6, TimeLimit: 1500 * time.Millisecond, FailOnAscent: true,
		Shard: 2, Shards: 3, SavePoints: true, MaxIterations: 9, Workers: 3, Out: "o",
	}
	if c.Settings != want {
		t.Errorf("got %+v, want %+v", c.Settings, want)
	}
}

const problemHead = "problems:\n  - name: P\n    n: 2\n    box: [-1, 1]\n"

var mistakes = []struct{ text, want string }{
	{"strats: 3", `e.yaml:1: unknown key "strats"; did you mean starts?`},
	{"seed: 1\nseed: 2", `e.yaml:2: duplicate key "seed": it is also on line 1`},
	{"\nstarts: 0", `e.yaml:2: starts: "0" is not a whole number`},
	{"a: [", "e.yaml:1: not valid YAML"},
	{"# nothing", "e.yaml: the file is empty"},
	{"seed: 1\n---\nseed: 2", "e.yaml:2: a second document"},
	{"problems: []", "the list is empty"},
	{"problems:\n  - AP1\n  - JSO1", `e.yaml:3: unknown problem "JSO1"; did you mean JOS1?`},
	{"solvers: [MPRP]", `unknown solver "MPRP"; did you mean`},
	{"solvers: ['PRP:mu=3']", "mu has no effect"},
	{"solvers: ['MPRP-W:mu=2']", "greater than 2"},
	{"solvers: ['MPRP-A:sigma=0.5']", "sigma has no effect"},
	{"solvers: ['FR:sigma=1']", "sigma: must lie"},
	{"solvers: ['FR:dampng=1']", "did you mean damping?"},
	{"solvers:\n  - name: S\n    beta: h(x, v)/foo", "e.yaml:3: solver S: unknown name foo"},
	{"solvers:\n  - name: S\n    beta: 0\n    line-search: wolf", "e.yaml:4: line-search: "},
	{"solvers:\n  - {name: S, beta: 0}\n  - {name: s, beta: 1}", "e.yaml:3: duplicate name s: it is also defined at e.yaml:2"},
	{"solvers: [{name: paper, beta: 0}]", "it selects a set"},
	{problemHead + "    objective: [x1]", `e.yaml:5: unknown key "objective"; did you mean objectives?`},
	{problemHead + "    objectives:\n      - x1\n      - 1 + x[n+1]", "e.yaml:7: problem P: x[3] does not exist: the variables run from x[1] to x[2]\n    1 + x[n+1]\n        ^ character 5"},
	{problemHead + "    let:\n      a: b\n      b: 1\n    objectives: [a]", "e.yaml:6: problem P: b is used before"},
	{problemHead + "    let: {n: 1}\n    objectives: [x1]", "e.yaml:5: problem P: the name n is already taken"},
	{problemHead + "    objectives: [sum(i, 1, n, x1)]", "put each formula in quotes"},
	{problemHead + "    m: 3\n    objectives: [x1]", "m is 3, but there are 1"},
	{problemHead + "    objectives: [x1, 2]\n    cone: [[1, 1]]", "e.yaml:6: problem P: the cone is not pointed"},
	{problemHead + "    objectives: [x1]\n  - P:n=3", "P is not scalable"},
	{"problems:\n  - name: P\n    box: [2, -2]", "e.yaml:3: the box [2, -2] is reversed"},
	{"problems: [{name: P, n: 3, box: [[0, 1], [0, 1]], objectives: [x1]}]", "the box has 2 intervals, but n is 3"},
	{"problems: [{name: P, n: 1e9, box: [0, 1], objectives: [x1]}]", "over the limit"},
	{"problems: [{name: P, n: 1, box: [0, 1], objectives: ['each(k, 1, 99999, x1)']}]", "over the limit"},
	{"a: &a [*a]", "aliases"},
	{"claims: [{claim: c, order: [A, B]}]", "metrics is missing"},
	{"claims: [{claim: c, order: [A, [a]], measure: solved}]", "twice"},
}

func TestMistakesNameFileLineAndCause(t *testing.T) {
	for _, c := range mistakes {
		if _, err := parse(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngave: %v\nwant: %s", c.text, err, c.want)
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	text := strings.ReplaceAll(problemHead+"    objectives:\n      - 2·x1² − π\n      - 7\n", "\n", "\r\n")
	utf16 := []byte{0xff, 0xfe}
	for _, r := range text {
		utf16 = append(utf16, byte(r), byte(r>>8))
	}
	for name, content := range map[string][]byte{"bom": []byte("\ufeff" + text), "utf16": utf16} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		if f, _, _, _ := solver.Evaluate(mustProblem(t, c, "P").ForSolver(), []float64{3, 0}); fmt.Sprintf("%.4f", f) != "[14.8584 7.0000]" {
			t.Errorf("%s: F = %v", name, f)
		}
	}
}

func TestShippedConfigsLoad(t *testing.T) {
	paths, _ := filepath.Glob("../../configs/*.yaml")
	if len(paths) < 7 {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		if c, err := Load(path); err != nil || c.Tolerance != solver.DefaultTolerance {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func FuzzConfig(f *testing.F) {
	for _, c := range mistakes {
		f.Add(c.text)
	}
	f.Add(problemHead + "    let: {c: [[1], [2]]}\n    objectives: ['each(k, 1, n, c[k][1]*x[k]^2)']\n    cone: [[1, 0], [1, 1]]\nsolvers: [{name: S, beta: alpha}]")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parse(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "e.yaml") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		problems, _ := c.Problems(nil)
		solvers, _ := c.Solvers(nil)
		if p := problems[0]; p.N*p.M < 1000 {
			solver.NewWorkspace(p.ForSolver()).Solve(&solvers[0].Method, &solver.Settings{MaxIterations: 3}, make([]float64, p.N))
		}
	})
}

// BenchmarkFormulas times F and its Jacobian as typed, beside the built-in Go.
func BenchmarkFormulas(b *testing.B) {
	c := mustParse(b, string(reference.File(b, "problems.yaml")))
	for _, name := range []string{"JOS1", "FDS", "SLC2"} {
		for _, n := range []int{reference.Problem(b, name, 0, 0).N, 10000, 100000} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				p, x, grad := reference.Problem(b, name, n, 0), make([]float64, n), make([]float64, n)
				p.Starts(1).Point(1, x)
				repeats := 1 + 100000/n
				evaluations := func(o problem.Objectives) func() {
					return func() {
						for range repeats {
							o.MoveTo(x)
							for i := range p.M {
								o.Value(i)
								o.Gradient(i, grad)
							}
						}
					}
				}
				typed, native := reference.SideBySide(b, evaluations(mustProblem(b, c, fmt.Sprint(name, ":n=", n)).NewObjectives()), evaluations(p.NewObjectives()))
				b.ReportMetric(typed/native, "x-go")
				b.ReportMetric(typed/float64(repeats*n), "ns/variable")
			})
		}
	}
}
