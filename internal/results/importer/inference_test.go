package importer

import (
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/results"
)

// reading is a table with its outline, or "" if it is refused, and part of what is said of it.
type reading struct {
	text          string
	options       ReadOptions
	outline, says string
}

func expectReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		var got, said string
		if r, err := readTexts(c.options, c.text); err != nil {
			said = err.Error()
		} else {
			got, said = outline(r), strings.Join(slices.Concat(r.Notes, r.Warnings), "\n")
		}
		if got != c.outline || !strings.Contains(said, c.says) {
			t.Errorf("%.200q\n got %s: %s\nwant %s: %s", c.text, got, said, c.outline, c.says)
		}
	}
}

func TestEveryUnitOfTime(t *testing.T) {
	for seconds, units := range map[string]string{
		"3e-09": "ns nanoseconds", "3e-06": "us µs μs usec microseconds", "0.003": "ms MS msec msecs milliseconds", "3": "s S Sec secs second Seconds",
		"180": "min Min mins minute minutes", "10800": "h hr hrs hour Hours", "259200": "days",
	} {
		for unit := range strings.FieldsSeq(units) {
			expectOutline(t, []sample{
				{text: "problem,A\np,3 " + unit + "\n"}, {text: "problem,solver,time (" + unit + ")\np,A,3\n"}, {text: "problem,solver,time_" + unit + "\np,A,3\n"},
			}, "[cost] A: "+seconds)
		}
	}
}

func TestUnitsAreToldFromNames(t *testing.T) {
	expectReadings(t, []reading{
		{text: "problem,cg_s,cg_h\np,10,9\n", outline: "[cost] cg_h: 9 cg_s: 10", says: "read as part of their names"},
		{text: "problem,prp_s,fr_h\np,10,9\n", outline: "[cost] fr_h: 9 prp_s: 10", says: "read as part of their names"},
		{text: "problem,cg (ms),cg (min)\np,10,9\n", outline: "[cost] cg (min): 9 cg (ms): 10", says: "read as part of their names"},
		{text: "problem,A (ms),B\np,10,9\n", outline: "[cost] A (ms): 10 B: 9", says: "read as part of their names"},
		{text: "problem,A_ms,B_s\np,10,9\n", outline: "[cost] A_ms: 0.01 B_s: 9", says: "read as units of time"},
		{text: "problem,A (ms),B (ms)\np,10,9 s\n", outline: "[cost] A (ms): 0.01 B (ms): 9", says: "converted to seconds: A (ms) from ms"},
		{text: "problem,solver,time,unit\np,A,900,ms\np,B,2,s\n", outline: "[cost] A: 0.9 B: 2", says: "unit=unit"},
		{text: "problem,A,,B,\n,iter,Time (Sec),iter,Time (Min)\np,1,90,2,2\n", outline: "[iterations cpu_seconds] A: 1/90 B: 2/120"},
		{text: "problem,solver,time_h\np,A,2\n", outline: "[cost] A: 7200", says: "time_h from h"},
		{text: "problem,solver,walltime\np,A,1:02:03.5\n", outline: "[cost] A: 3723.5", says: "converted to seconds"},
	})
}

func TestDigitsOfAnyScript(t *testing.T) {
	expectReadings(t, []reading{
		{text: "problem,A,B,C,D\np,１２,１．５ ms,٣٫٥,१२\n", outline: "[cost] A: 12 B: 0.0015 C: 3.5 D: 12"},
		{text: "problem,A,B\np,1,2\nq,½,2\n", says: "not a number"},
	})
}

func TestSense(t *testing.T) {
	const inverted, asTheyAre, wide = "[cost] A: 2 B: 4", "[cost] A: 0.5 B: 0.25", "problem,A,B\np,0.5,0.25\n"
	long := func(title string) string { return "problem,solver," + title + "\np,A,0.5\np,B,0.25\n" }
	readings := []reading{
		{text: "problem,A_HV,B_HV\np,0.5,0\n", outline: "[cost] A_HV: 2 B_HV: !", says: "1/value"},
		{text: "problem,HV-EA,B\np,0.5,0.25\n", outline: "[cost] B: 0.25 HV-EA: 0.5", says: `despite "HV-EA"`},
		{text: "# Hypervolume\n## Small\n|problem|A|B|\n|-|-|-|\n|p|0.5|0.25|\n", outline: asTheyAre, says: "despite"},
		{text: "|problem|A|B|\n|-|-|-|\n|p|0.5|0.25|\n\nTable 1: hypervolume\n", outline: asTheyAre, says: "despite"},
		{text: "# mean hypervolume\n" + wide, outline: asTheyAre, says: "despite"},
		{text: "problem,solver,metric,value\np,A,purity,0.5\np,B,purity,0.25\n", outline: asTheyAre, says: "despite"},
		{text: "problem,Gamma,Delta\np,1,2\n", outline: "[cost] Delta: 2 Gamma: 1"},
		{text: long("accuracy"), outline: asTheyAre, says: "lower is better (or say --maximize)"},
		{long("accuracy"), ReadOptions{Maximize: new(true)}, inverted, "1/value"},
		{long("hypervolume"), ReadOptions{Maximize: new(false)}, asTheyAre, ""},
		{"#Name A\np c 0.5\nq c 0\n", ReadOptions{Maximize: new(true)}, "[cost] A: 2 !", "1/value"},
		{"problem,measure,A,B\np,HV,0.5,0.25\np,IGD,1,2\n", where("measure", "hv"), inverted, "1/value"},
		{ours, ReadOptions{Maximize: new(true)}, "", "say which --maximize is for"},
		{wide, ReadOptions{Metrics: []results.Metric{results.Purity}}, "", "add --maximize"},
		{text: "problem,solver,time,HV,gamma\np,A,3,0.5,1\n", outline: "[cost] A: 3", says: "HV (see --metric hypervolume)"},
		{"problem,solver,time,HV\np,A,3,0.5\n", ReadOptions{Metrics: []results.Metric{results.Hypervolume}}, "[cpu_seconds hypervolume] A: 3/2", "1/value"},
	}
	for _, text := range []string{
		long("hypervolume"), long("NHV"), long("score (higher is better)"), "Hypervolume after 1000 evaluations\n" + wide, long("Purity"), long("mean_HV"), long("Hyper-volume (median)"), "Table 3: hypervolume\n" + wide, "HV,A,B\np,0.5,0.25\n",
		",Hypervolume,\nproblem,A,B\np,0.5,0.25\n", "# Purity\n|problem|A|B|\n|-|-|-|\n|p|0.5|0.25|\n", "Mean HV\nMethod,p\nA,0.5\nB,0.25\n",
	} {
		readings = append(readings, reading{text: text, outline: inverted, says: "higher is better"})
	}
	for _, title := range []string{"hv_gap", "1/HV", "log hypervolume difference", "evaluations to 99% HV"} {
		readings = append(readings, reading{text: long(title), outline: asTheyAre, says: "despite"})
	}
	expectReadings(t, readings)
	for text, want := range map[string]string{long("purity"): "purity", "problem,A_HV,B_HV\np,1,2\n": "hypervolume", wide: "cost"} {
		if r, err := readTexts(ReadOptions{}, text); err != nil || r.Select([]int{0}, nil).Label(results.Cost) != want {
			t.Errorf("%q is not labelled %s: %v", text, want, err)
		}
	}
	if _, err := readTexts(ReadOptions{}, long("purity"), "problem,C\np,1\n"); err == nil || !strings.Contains(err.Error(), "only one of") {
		t.Errorf("files of two senses: %v", err)
	}
}

func TestARunFailsInOneMeasureOfAFrontAlone(t *testing.T) {
	const header = "problem,n,m,solver,evaluations,points,purity,gamma,delta,hypervolume"
	expectReadings(t, []reading{
		{text: header + "\nSum,2,2,A,99,1,0,2,,4\nSum,2,2,B,99,0,,,,0\nSum,2,2,C,9,9,1,1,1,1\n", outline: "[hypervolume purity gamma delta] A: 0.25/+Inf/2/+Inf B: ! C: 1/1/1/1", says: "higher is better in hypervolume, purity"},
		{text: header + ",igd_plus,run\np,2,2,A,99,4,1,2,3,4,0,1\np,2,2,A,99,4,0.5,2,3,8,5,2\n", outline: "[hypervolume purity gamma delta igd_plus] A: 0.25/1/2/3/0 0.125/2/2/3/5", says: "start=run"},
		{header + "\np,2,2,A,99,4,1,2,3,4\n", columns("cost=evaluations"), "[cost] A: 99", ""},
	})
}

func TestYesAndNoAnswerTheTitle(t *testing.T) {
	const read = "[cost] quick: ! ! steady: 5 7"
	var readings []reading
	for _, title := range []string{"hit_limit", "within_time_limit", "time_limit_ok", "not_failed"} {
		text, options := withStatus(title, "false", "true"), columns("status="+title)
		succeeds, fails := options, options
		succeeds.Success, fails.Failure = []string{"false"}, []string{"true"}
		readings = append(readings, reading{text: text, says: "--columns status=" + title},
			reading{text, options, "", "--success"}, reading{text, succeeds, read, "solved means false"}, reading{text, fails, read, "solved means false"})
	}
	expectReadings(t, append(readings,
		reading{withStatus("has_converged", "true", "false"), columns("status=has_converged"), read, "solved means true"},
		reading{withStatus("max_iter_reached", "no", "yes"), columns("status=max_iter_reached"), read, "solved means no"},
	))
}

func TestSeveralColumnsMakeOneName(t *testing.T) {
	const text = "problem,id,direction,search,iterations\np,1,sd,wolfe,30\n,,,armijo,40\n,,prp,wolfe,10\n"
	expectReadings(t, []reading{
		{text, columns("solver=direction", "solver=search"), "[cost] prp-wolfe: 10 sd-armijo: 40 sd-wolfe: 30", "solver=direction, solver=search"},
		{text, columns("solver=direction", "problem=problem", "problem=search"), "[cost] prp: 10 sd: 40 30", "problem=problem, problem=search"},
		{text, columns("solver=direction"), "", "--columns solver=direction,solver=search"},
		{text, columns("solver=direction", "solver=serch"), "", "did you mean search?"},
	})
}

// A column that only might be something else is read as 0.1.0 read it, with a warning.
func TestPossibleMisreadingsAreWarnedOf(t *testing.T) {
	const four = "[cost] A: 1 3 B: 2 4"
	long := func(title string, cells ...string) string {
		return "problem,solver,time," + title + "\np,A,1," + cells[0] + "\np,B,2," + cells[1] + "\nq,A,3," + cells[2] + "\nq,B,4," + cells[3] + "\n"
	}
	expectReadings(t, []reading{
		{text: "problem,CG 50%,B\np,30,45\n", outline: "[cost] B: 45 CG 50%: 30"},
		{text: "problem,A,GAP\np,30,45\n", outline: "[cost] A: 30 GAP: 45", says: `"GAP" is read as a solver`},
		{text: "problem,A,B,Max\np,30,45,12\n", outline: "[cost] A: 30 B: 45 Max: 12", says: `"Max" is read as a solver`},
		{text: "problem,A,Reference\np,30,45\n", outline: "[cost] A: 30 Reference: 45", says: "another fact"},
		{text: "problem,N1,A,B\np,1,30,45\nq,2,80,60\nr,3,25,70\n", outline: "[cost] A: 30 80 25 B: 45 60 70 N1: 1 2 3", says: "a serial number"},
		{text: "problem,GA,B\np,500,45\nq,1200,60\nr,800,71\n", outline: "[cost] B: 45 60 71 GA: 500 1200 800", says: "if it is a size"},
		{
			text:    "problem,Newton,A,B\nq,2,30,45\nr,4,80,60\ns,10,25,70\nt,3,44,52\nu,6,17,33\n",
			outline: "[cost] A: 30 80 25 44 17 B: 45 60 70 52 33 Newton: 2 4 10 3 6", says: `"Newton" is read as a solver`,
		},
		{text: "problem,A,,B\np,1,9,2\nq,3,2,4\n", outline: four, says: "ignoring column 3"},
		{text: "problem,solver,iterations\np,A,3.333\np,B,12\n", outline: "[cost] A: 3.333 B: 12", says: "may be 3,333"},
		{text: long("convex", "yes", "yes", "no", "no"), outline: four, says: "could be the status"},
		{text: long("num_errors", "0", "0", "0", "0"), outline: four, says: "could be the status"},
		{text: long("message", "Done.", "Done.", "Done.", "Done."), outline: four, says: "could be the status"},
		{text: long("Notes", "rerun", "", "", ""), outline: four, says: "could be the status"},
		{text: long("Ende", "gut", "schlecht", "schlecht", "gut"), outline: four, says: "could be the status"},
		{text: long("dims", "2x2", "2x2", "3x3", "3x3"), outline: four, says: "ignoring dims"},
		{text: long("avg_iter,total_iter", "1,2", "3,4", "5,6", "7,8"), outline: four, says: "ignoring avg_iter, total_iter"},
		{text: long("state", "TX", "TX", "CA", "CA"), outline: four, says: "could be the status"},
		{text: long("scaled", "yes", "no", "yes", "no") + "r,A,5,yes\nr,B,6,no\n", outline: "[cost] A: 1 3 5 B: 2 4 6", says: "could be the status"},
		{text: long("restarted", "yes", "no", "no", "no") + "r,A,5,yes\nr,B,6,no\n", outline: "[cost] A: 1 3 5 B: 2 4 6", says: "could be the status"},
		{text: long("limit", "100", "200", "300", "100"), outline: four, says: "could be the status"},
		{text: long("stop_rule", "1", "2", "3", "1"), outline: four, says: "could be the status"},
		{text: long("info", "1", "2", "3", "1"), outline: four, says: "could be the status"},
		{text: long("termination", "gtol", "ftol", "xtol", "gtol"), outline: four, says: "could be the status"},
		{text: long("error_code", "0", "0", "3", "0"), says: "could be the status"},
		{text: long("why", "fine", "fine", "max_iter", "fine"), says: "could be the status"},
		{text: "problem,N1,A,B\np,1,5,9\nq,2,8,6\nr,3,5,7\ns,4,7,7\n", outline: "[cost] A: 5 8 5 7 B: 9 6 7 7 N1: 1 2 3 4", says: "a serial number"},
		{text: "problem,A,B\np,1.5,2\nq,-0.5,4\n", outline: "[cost] A: 1.5 ! B: 2 4", says: "an objective's value"},
		{text: "problem,A,f(x)\np,1,2\nq,3,4\n", outline: "[cost] A: 1 3 f(x): 2 4", says: "an objective's value"},
		{text: "problem,A,f(x)\np,1,2e-12\nq,3,4\n", says: "could be a solver or an objective's value"},
		{text: "problem,A,OK\np,1,2\nq,3,4\n", outline: "[cost] A: 1 3 OK: 2 4", says: "a count of solved runs"},
		{text: "problem,A,Methods\np,1,2\nq,3,4\n", outline: "[cost] A: 1 3 Methods: 2 4"},
		{text: "problem,Methods,time\np,1,5\np,2,6\n", outline: "[cost] 1: 5 2: 6"},
		{text: "problem,A,for\np,1,2\nq,3,4\n", outline: "[cost] A: 1 3 for: 2 4"},
		{"problem,ITR,B\np,1,2\n", ReadOptions{Solvers: []string{"ITR", "B"}}, "[cost] B: 2 ITR: 1", ""},
		{text: long("timed_out", "yes", "yes", "no", "no"), says: "could be the status"},
		{text: "problem,solver,time,stuck\np,A,1,yes\nq,A,2,no\n", outline: "[cost] A: 1 2", says: "could be the status"},
	})
}

func TestMarkdownAsGitHubShowsIt(t *testing.T) {
	const table, read = "| problem | A |\n|---|---|\n| p | 3 |\n", "[cost] A: 3"
	expectReadings(t, []reading{
		{text: table + "\nWe stop when |θ| < 1e-6.\n\n|θ| is small, as is |d|\n", outline: read},
		{text: table + "\n<!--\n| q | 1 |\n-->\n", outline: read},
		{text: table + "\n```\n| q | 1 |\n```\n", outline: read},
		{text: "> " + strings.ReplaceAll(table, "\n", "\n> "), outline: read},
		{text: "- Results:\n\n  " + strings.ReplaceAll(table, "\n", "\n  "), outline: read},
		{text: "```\n" + table + "```\n", outline: read},
		{text: table + "| q | 4 <!-- 5 --> |\n\n| r | `5` |\n", outline: "[cost] A: 3 4 5"},
		{text: "One\n\n" + table + "\nTwo\n\n" + table, says: `(1 "One", 2 "Two")`},
		{text: "One\n---\n" + table + "\nTwo\n===\n| problem | A |\n| - | - |\n| q | 3 |\n", says: `(1 "One", 2 "Two")`},
		{text: "p | A\n--+--\na | 1\n\np | A\n--+--\nb | 2\n", says: "several tables"},
		{text: "Text\n\n" + table + "| q | 4 | 5 |\n", says: "a.csv:6: the row has 3 cells"},
		{text: table + "| q | 12<sub>3</sub> |\n", says: `A is "12 _3"`},
		{text: "<table><tr><td>p</td><td>1</td></tr></table>\n", says: "HTML is not read"},
		{text: table + "\n| q | 4x |\n", says: `a.csv:5: A is "4x"`},
		{text: "p1 & 12 & 20 \\\\ \\hline\np2 & 1 & 2\\\\\n", says: "LaTeX is not read"},
	})
}
