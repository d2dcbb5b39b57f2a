package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"mprpbench/internal/results"
	"mprpbench/internal/results/sheet"
)

// sample is a table with the options that it needs.
type sample struct {
	text    string
	options ReadOptions
}

func columns(pairs ...string) ReadOptions {
	var options ReadOptions
	for _, pair := range pairs {
		role, name, _ := strings.Cut(pair, "=")
		options.AddColumn(role, name)
	}
	return options
}

func where(column string, values ...string) ReadOptions {
	return ReadOptions{Where: []Condition{{column, values}}}
}

// outline lists each solver's costs by instance, with ! for a failure.
func outline(r *results.Results) string {
	runs := slices.Clone(r.Runs)
	slices.SortFunc(runs, func(a, b results.Run) int {
		first, second := instanceOf(r, a.Instance), instanceOf(r, b.Instance)
		return cmp.Or(cmp.Compare(r.Solvers[a.Solver], r.Solvers[b.Solver]), first.Compare(second.Problem), cmp.Compare(first.Start, second.Start))
	})
	text := fmt.Sprint(r.Metrics)
	for i, run := range runs {
		if i == 0 || run.Solver != runs[i-1].Solver {
			text += " " + r.Solvers[run.Solver] + ":"
		}
		var costs []string
		for _, metric := range r.Metrics {
			costs = append(costs, fmt.Sprint(run.Cost(metric)))
		}
		if !run.Solved() {
			costs = []string{"!"}
		}
		text += " " + strings.Join(costs, "/")
	}
	return text
}

func expectOutline(t *testing.T, samples []sample, want string) {
	t.Helper()
	for _, s := range samples {
		if r, err := readTexts(s.options, s.text); err != nil {
			t.Errorf("%s\n%v", s.text, err)
		} else if got := outline(r); got != want || len(r.Notes) != 1 {
			t.Errorf("%s\n got %s\nwant %s\n%q", s.text, got, want, r.Notes)
		}
	}
}

const twoMeasuresBody = "alpha,100,10,0.5,20,0.2\n,1000,30,0.9,F,F\nbeta,100,5,0.1,6,0.3\n"

// twoMeasures are the ways in which papers and programs print one comparison.
var twoMeasures = []sample{
	{text: ",,PRP,,FR,\nFunction,Dim,ITR,CPUT,ITR,CPUT\n" + twoMeasuresBody},
	{text: "Function,Dim,PRP,,FR,\n,,NI,CPU (s),NI,CPU (s)\n" + twoMeasuresBody},
	{text: "Function,Dim,PRP,PRP,FR,FR\nFunction,Dim,NOI,Time,NOI,Time\n" + twoMeasuresBody},
	{text: "Fn,n,,PRP,,FR\n,,k,t,k,t\n" + twoMeasuresBody},
	{text: "Problem,n,PRP,FR\nIter.,Time,Iter.,Time\n" + twoMeasuresBody},
	{text: "Table 2: results, in full\n,,Methods,,,\n,,PRP,,FR,\nProblem,n,#Iter,CPU,#Iter,CPU\n" + twoMeasuresBody + "Total,,45,1.5,26,0.5\nF: the method failed,,,,,\n"},
	{text: "Problem,n,PRP,,FR,\n,,No. of iterations,CPU time,No. of iterations,CPU time\n,,,(s),,(s)\n" + twoMeasuresBody},
	{text: "solver,,PRP,PRP,FR,FR\nmetric,,iter,time,iter,time\nproblem,n,,,,\n" + twoMeasuresBody},
	{text: "problem,n,PRP_iter,PRP_time,FR_iter,FR_time\n" + twoMeasuresBody},
	{text: "problem,n,iter_PRP,elapsed_time_PRP,iter_FR,elapsed_time_FR\n" + twoMeasuresBody},
	{text: "problem,n,PRP (NI),PRP CPU time (s),FR (NI),FR CPU time (s)\n" + twoMeasuresBody},
	{",,PRP,,FR,\nFunktion,n,Schritte,Zeit,Schritte,Zeit\n" + twoMeasuresBody, columns("iterations=Schritte", "cpu_seconds=4")},
	{text: ",,Iterations,,CPU time,\nProblem,n,PRP,FR,PRP,FR\nalpha,100,10,20,0.5,0.2\nalpha,\"1,000\",30,-,0.9,-\nbeta,100,5,6,0.1,0.3\n"},
	{text: ",,NI,,CPU,\n,Method,PRP,FR,PRP,FR\nProblem,n,,,,\nalpha,100,10.0,20.0,0.5,0.2\n,1000,30.0,,0.9,\nbeta,100,5.0,6.0,0.1,0.3\n"},
	{text: "Problem;('PRP', 'NI');('PRP', 'CPU');('NI', 'FR');('CPU', 'FR')\na;10;0.5;20;0.2\nb;30;0.9;;\nc;5;0.1;6;0.3\n"},
	{text: "No.,Problem,Size,PRP,,,FR,,\n,,,ITER,TIME,NORM,ITER,TIME,NORM\n1,alpha,100,10,0.5,1e-7,20,0.2,2e-7\n2,\"\"\"\",10^3,30,0.9,1e-7,Failed,,\n3,beta,100,5,0.1,0,6,0.3,0\n"},
	{text: "Problem,n,PRP,,,FR,\n,,NG,NI,CPU,NI,CPU\nalpha,100,7,10,0.5,20,0.2\n,1000,8,30,0.9,F,F\nbeta,100,9,5,0.1,6,0.3\n"},
	{text: "Problem,n,PRP,,,FR,,\n,,NI,CPU,ok,NI,CPU,ok\nalpha,100,10,0.5,1,20,0.2,1\n,1000,30,0.9,1,3,0.1,0\nbeta,100,5,0.1,1,6,0.3,1\n"},
	{text: "Problem,Dim,x0,PRP,,FR,\n,,,NI,CPU,NI,CPU\nalpha,,,,,,\n,100,x1,10,0.5,20,0.2\n,,x2,30,0.9,*,*\nbeta,100,x1,5,0.1,6,0.3\n"},
	{text: "DIM,IP,PRP,,FR,\n,,NI,CPU,NI,CPU\nalpha,,,,,\n100,\"(1,1)\",10,0.5,20,0.2\n,\"(2,2)\",30,0.9,–,–\nbeta,,,,,\n100,\"(1,1)\",5,0.1,6,0.3\n"},
	{text: "Problem,n,Method,NI,CPU\nalpha,100,PRP,10,0.5\n,,FR,20,0.2\n,1000,PRP,30,0.9\n,,FR,-,-\nbeta,100,PRP,5,0.1\n,,FR,6,0.3\n"},
	{text: "Method,Problem,n,It.,Time (ms)\nPRP,alpha,100,10,500\n,,1000,30,900\n,beta,100,5,100\nFR,alpha,100,20,200\n,,1000,NaN,7\n,beta,100,6,300\n"},
	{text: "Method,alpha,,alpha2,,beta,\n,NI,CPU,NI,CPU,NI,CPU\nPRP,10,0.5,30,0.9,5,0.1\nFR,20,0.2,F,F,6,0.3\n"},

	{"Function,Dim,PRP,FR\nalpha,100,10/0.5,20/0.2\nalpha,1000,30/0.9,F/F\nbeta,100,5/0.1,6/0.3\n", ReadOptions{Cells: []string{"iterations", "cpu_seconds"}}},
	{"Function,Dim,PRP,FR\nalpha,100,10 (0.5),20 (0.2)\nalpha,1000,30 (0.9),N/A\nbeta,100,5 (0.1),6 (0.3)\n", ReadOptions{Cells: []string{"NI", "CPU"}}},
	{"Function,Dim,PRP,FR\nalpha,100,10/1e-7/0.5,20/0/0.2\nalpha,1000,30/0/0.9,-\nbeta,100,5/0/0.1,6/0/0.3\n", ReadOptions{Cells: []string{"NI", "-", "CPU"}}},
	{text: "Name/n,PRP,FR\n,Itr/Tcpu/||g||,Itr/Tcpu/||g||\nalpha/100,10/0.5/1e-6,20/0.2/1e-6\nalpha/1000,30 / 0.9 / 0,NaN/NaN/NaN\nbeta/100,5/0.1/0,6/0.3/0\n"},
	{text: "FR,PRP,Function\nNI/CPU,NI/CPU,\n20/0.2,10/0.5,a\nF,30/0.9,b\n6/0.3,5/0.1,c\n"},
	{text: "Function,Dim,PRP (NI/CPU),FR NI/CPU\nalpha,100,10/0.5,20/0.2\nalpha,1000,30/0.9,F\nbeta,100,5/0.1,6/0.3\n"},
	{text: "Function,Dim,Method,NI/CPU\nalpha,100,PRP,10/0.5\n,,FR,20/0.2\n,1000,PRP,30/0.9\n,,FR,-/-\nbeta,100,PRP,5/0.1\n,,FR,6/0.3\n"},

	{text: "# Results\n\nSome prose, with commas, and a 1.\n\n| Problem | $n$ | PRP | | FR | |\n|:-|-:|-|-|-|-|\n| | | NI | CPU | NI | CPU |\n" +
		"| [alpha](a.md) | 100 | **10** | 0.5 | 20 | **0.2** |\n| | 10<sup>3</sup> | 30 | $9 \\times 10^{-1}$ | — | — |\n\n| `beta` | 100 | *5* | 0.1 | 6 | 0.3 |\n\nMore prose.\n"},
	{text: "---\ntitle: Results\n---\n\nProblem | n | PRP<br>NI/CPU | FR<br>NI/CPU\n--- | --- | --- | ---\nalpha | 100 | 10/0.5 | 20/0.2\nalpha | 1000 | 30/0.9 | \\*\nbeta | 100 | 5/0.1 | 6/0.3\n"},
	{text: "┌───────┬──────┬────────┬──────┬───────┐\n│ name  │ nvar │ solver │ iter │ time  │\n├───────┼──────┼────────┼──────┼───────┤\n" +
		"│ alpha │ 100 │ PRP │ 10 │ 500 ms │\n│ alpha │ 1000 │ PRP │ 30 │ 0.9 s │\n│ beta │ 100 │ PRP │ 5 │ 0.1 s │\n" +
		"│ alpha │ 100 │ FR │ 20 │ 0.2s │\n│ alpha │ 1000 │ FR │ 9 │ timeout │\n│ beta │ 100 │ FR │ 6 │ 300ms │\n└───────┴──────┴────────┴──────┴───────┘\n"},
	{text: `
                           PRP             FR
Test function    Dim    NI  CPU time    NI  CPU time
-------------  -----  ----  --------  ----  --------
Ext. alpha 2     100    10       0.5    20       0.2
                1000    30       0.9
Gen. beta        100     5       0.1     6       0.3
`},
	{text: "PRP FR\nproblem n NI CPU NI CPU\nalpha 100 10 0.5 20 0.2\nalpha 1000 30 0.9 F F\nbeta 100 5 0.1 6 0.3\n"},
}

func TestTablesWithSeveralMeasures(t *testing.T) {
	expectOutline(t, twoMeasures, "[iterations cpu_seconds] FR: 20/0.2 ! 6/0.3 PRP: 10/0.5 30/0.9 5/0.1")
}

var oneMeasure = []sample{
	{text: "S/N,Function,Dim,A,B\n1,p,100,30,45\n2,q,100,80,TL\n3,r,100,25,70\n"},
	{text: "ID,Function,rows,cols,nnz,A,B\n7,p,1,2,3,30,45\n3,q,4,5,6,80,m\n9,r,7,8,9,25,70\n"},
	{text: "N°,Problem,n,A,B,speedup\n1,p,2,30,45,1.5x\n2,q,2,80,#DIV/0!,\n3,r,2,25,70,2.8x\n"},
	{text: ",A,B\n0,30,45\n1,80,NA\n2,25,70\n"},
	{text: "  8 Nov 2025  Benchmark of LP codes\n=================\n3 probs   1.0   1.7\nsolved      3     2\n=================\nproblem     A     B\n" +
		"-----------------\np          30    45\nq          80     t\nr          25    70\n-----------------\n t: time limit, m: memory\n"},
	{text: "P,N,A,B\n1,10,30,45\n,50,80,F\n2,10,25,70\n"},
	{"problem,A_time,A_ok,B_time,B_ok,best_time,best_ok\np,30,1,45,1,0,1\nq,80,1,1,0,0,1\nr,25,1,70,1,0,1\n", columns("ignore=best")},
	{text: "Nr,A,B\n1,30,45\n2,80,memout\n3,25,70\n"},
	{text: "Instance,Size,A,B,Remarks\np,10,30,45,1st try\np,20,80,>3600,B failed\nr,10,25,70,\n"},
	{text: "name,kind,A,B\np,LP,30,45\nq,QP,80,(fails)\nr,SDP,25,70\n"},
	{text: ",A,B\n10FOLDTR,30,45\n3PK,80,time limit\nr,25,70\nGeometric mean (s),39,56\n# solved,3,2\n"},
	{text: "Problem,A,B,Problem,A,B\np,30,45,r,25,70\nq,80,n.c.,,,\n"},
	{text: "Method,p,q,r\nA,30,80,25\nB,45,✗,70\n"},
	{text: "Problem,Time (s),\n,A,B\np,30,45\nq,80,---\nr,25,70\n"},
	{text: "problem,A,A_status,B,B_status\np,30,ok,45,ok\nq,80,ok,1,Maximum_Iterations_Exceeded\nr,25,ok,70,ok\n"},
	{text: "```\nproblem   A   B\n-------  --  --\np        30  45\nq        80   -\nr        25  70\n```\nTimes are in seconds.\n"},
	{text: "+---------+----+----+\n| problem | A  | B  |\n+=========+====+====+\n| p | 30 | 45 |\n+---+---+---+\n| q | 80 | f |\n| r | 25 | 70 |\n+---+---+---+\n"},
	{"## Iterations\n\n|problem|A|B|\n|-|-|-|\n|p|1|2|\n\n## Time\n\n|problem|A|B|\n|-|-|-|\n|p|30|45|\n|q|80|-|\n\nContinued:\n\n|problem|A|B|\n|-|-|-|\n|r|25|70|\n", ReadOptions{Sheets: []string{"time"}}},
	{"problem,A,B\np,30,45\nq,80,1e4\nr,25,70\n", ReadOptions{Failure: []string{"10000"}}},
	{"problem,A,B\np,30†,45\nq,80,12*\nr,25,70\n", ReadOptions{Failure: []string{"*"}, Success: []string{"†"}}},
	{"Lfd,problem,A,B\n1,p,30,45\n2,q,80,\n3,r,25,70\n", columns("ignore=Lfd")},
	{"Lfd,problem,A,B\n1,p,30,45\n2,q,80,\n3,r,25,70\n", ReadOptions{Solvers: []string{"a", "B"}}},
	{"tol,problem,A,B\n1e-3,p,1,2\n,q,3,4\n1e-6,p,30,45\n,q,80,\n,r,25,70\n", where("tol", "0.000001")},
	{"problem,solver,settings,runtime\np,A,,1\np,A,tight,30\nq,A,tight,80\nr,A,TIGHT,25\np,B,tight,45\nq,B,tighter,\nr,B,tight,70\nr,B,,1\n", where("Settings", "tight", "tighter")},
	{"q,B,F\np,A,30\nq,A,80\nr,A,25\np,B,45\nr,B,70\n", columns("problem=1", "solver=2", "cost=3")},
	{"q B max_iter -\np A ok 30\nq A ok 80\nr A ok 25\np B ok 45\nr B ok 70\n", columns("problem=1", "solver=2", "status=3", "cost=4")},
	{"Fall,Code,Zeit\np,A,30\nq,A,80\nr,A,25\np,B,45\nq,B,\nr,B,70\n", columns("problem=1", "solver=2", "cost=3")},
	{"A,B\n30,45\n80,NaN\n25,70\n", columns("problem=0")},
	{text: "problem,solver,time,suite,ncon,threads\np,A,30,hs,0,1\nq,A,80,cute,1,1\nr,A,25,hs,1,1\np,B,45,hs,0,4\nq,B,,cute,1,4\nr,B,70,hs,1,4\n"},
}

func TestTablesWithOneMeasure(t *testing.T) {
	expectOutline(t, oneMeasure, "[cost] A: 30 80 25 B: 45 ! 70")
}

// withStatus is a long table in which the quicker solver fails on both problems.
func withStatus(title, good, bad string) string {
	return fmt.Sprintf("problem,solver,runtime,%s\np,quick,1,%[3]s\np,steady,5,%[2]s\nq,quick,2,%[3]s\nq,steady,7,%[2]s\n", title, good, bad)
}

func TestStatusesUnderAnyTitle(t *testing.T) {
	expectOutline(t, []sample{
		{text: withStatus("found", "True", "False")},
		{text: withStatus("ok", "1.0", "0.0")},
		{text: withStatus("is_solved", "Y", "N")},
		{text: withStatus("Solved?", "✓", "✗")},
		{text: withStatus("termination_status", "LOCALLY_SOLVED", "ITERATION_LIMIT")},
		{text: withStatus("retcode", "Success", "MaxIters")},
		{text: withStatus("result", "optimal", "Time limit reached")},
		{text: withStatus("status", "converged", "gave_up")},
		{text: withStatus("Success rate (%)", "98.5", "0.0")},
		{withStatus("%", "100%", "0%"), columns("status=%")},
		{withStatus("exit_code", "0", "1"), ReadOptions{Success: []string{"0"}}},
		{withStatus("status", "solved", "acceptable"), ReadOptions{Failure: []string{"acceptable"}}},
		{withStatus("timed_out", "False", "True"), columns("status=timed_out")},
	}, "[cost] quick: ! ! steady: 5 7")
}

type question struct {
	sample
	want string
}

// questions are tables on which a guess could change the ranking.
var questions = []question{
	{sample{text: withStatus("exit_code", "0", "1")}, "--success"},
	{sample{text: withStatus("result", "0", "2")}, "--success"},
	{sample{text: withStatus("status", "optimal", "optimal inaccurate")}, "--success"},
	{sample{text: withStatus("status", "no error", "fail")}, "--success"},
	{sample{text: withStatus("timed_out", "False", "True")}, "--columns status=timed_out"},
	{sample{text: withStatus("%", "99.5", "0")}, "--columns status=%"},
	{sample{text: withStatus("Remarks", "", "diverged")}, "--columns status=Remarks"},
	{sample{text: "problem,solver,time,status,timeout\np,A,1,ok,False\np,B,1,ok,True\n"}, "--columns status=timeout"},
	{sample{text: "problem,A,B,term_flag\np,5,2,0\nq,3,4,1\n"}, "or a status"},
	{sample{text: "Lfd,problem,A,B\n1,p,30,45\n2,q,80,60\n"}, "or a serial number; say --columns ignore=Lfd"},
	{sample{text: "problem,unknowns,A,B\np,1000,30,45\nq,500,80,60\nr,100,25,70\n"}, "or a size"},
	{sample{text: "problem,A,B,Saving (%)\np,30,45,33\n"}, "another fact"},
	{sample{text: "problem,solver,time,inform\np,A,1,-1073\np,B,2,0\n"}, "could be the status"},
	{sample{text: "No.,Fall,solver,time\n1,p,A,3\n2,p,B,4\n"}, "--columns problem="},
	{sample{text: "problem,Ecken,n,A,B\np,7,3,30,45\n"}, `"Ecken" could be a solver or a size`},
	{sample{text: "problem,f*,A,B\np,0,30,45\n"}, "--columns ignore='f*'"},
	{sample{"problem,solver,settings,runtime\np,A,loose,1\np,A,tight,4\n", where("setting", "tight")}, "did you mean settings?"},
	{sample{text: "problem,A,B,Total time\np,1,2,3\n"}, "--columns ignore='Total time'"},
	{sample{text: "problem,A,B,Best\np,30,45,30\n"}, "--columns ignore=Best"},
	{sample{text: "problem,solver,settings,runtime\np,A,loose,1\np,A,tight,4\n"}, "--where settings=loose"},
	{sample{text: "problem,Metric,A,B\np,steps,1,2\n,seconds,3,4\n"}, "--where Metric=steps"},
	{sample{text: "Function,PRP,FR\np,12/30/0.01,F/F/F\n"}, "--cells"},
	{sample{"Function,PRP,FR\np,12/30/0.01,9/21\n", ReadOptions{Cells: []string{"NI", "NF", "CPU"}}}, `a.csv:2: FR NI is "9/21", which does not have the 3 values`},
	{sample{"Function,PRP\np,12/30/0.01\nq,7\n", ReadOptions{Cells: []string{"NI", "NF", "CPU"}}}, "a.csv:3: "},
	{sample{text: ",PRP,,FR,\nFunktion,Schritte,Zeit,Schritte,Zeit\np,1,2,3,4\n"}, "--columns cost="},
	{sample{text: "problem,A,B\np,3600*,2\n"}, "--failure '*' or --success '*'"},
	{sample{text: "problem,A,B\np,1,2\nq,fast,2\n"}, "--failure fast"},
	{sample{text: "problem;solver;iterations;time\np;A;3.314;1.0786e-03\np;B;12;2.5e-05\n"}, "may be 3,314"},
	{sample{text: "problem,solver,nfev,time\np,A,1.200,0.5\np,B,900,0.25\n"}, "may be 1,200"},
	{sample{text: "p1,A,0.5\np1,B,0.7\n"}, "no header; name its columns by number"},
	{sample{text: "p1,A,fail\np1,B,0.7\n"}, "no header"},
	{sample{text: "problem,A\n,1\np,2\n"}, "a.csv:2: the problem"},
	{sample{text: "# One\n|p|A|\n|-|-|\n|a|1|\n# Two\n|p|A|\n|-|-|\n|a|2|\n"}, `(1 "One", 2 "Two"); choose by name or number, as in --sheet 1`},
	{sample{"problem,A\np,1\n", where("setting", "x")}, `no column is titled "setting"`},
	{sample{"problem,A,B\np,1,2\n", columns("ignore=problme")}, "did you mean problem?"},
	{sample{withStatus("set", "x", "y"), where("set", "z")}, "no row has set=z (the column has y, x)"},
}

func TestWarningsNameTheFlagThatSettlesThem(t *testing.T) {
	for _, d := range []struct {
		sample
		want string
	}{
		{sample{text: withStatus("gut", "1", "0")}, "--columns status=gut"},
		{sample{text: withStatus("x", "yes", "no")}, "--columns status=x"},
		{sample{text: withStatus("note2", "", "*")}, "--columns status=note2"},
		{sample{text: withStatus("term_code", "4", "7")}, "--columns status=term_code"},
		{sample{text: "problem,A,,B,\n,time,Ende,time,Ende\np,1,0,2,1\n"}, "--columns status=Ende"},
		{sample{text: "problem,A,B,agree\np,1,2,True\nq,3,4,False\n"}, "--columns ignore=agree"},
		{sample{text: "problem,Wert,A,B\np,-7.5,30,45\n"}, "an objective's value"},
	} {
		if r, err := readTexts(d.options, d.text); err != nil {
			t.Errorf("%s\n%v", d.text, err)
		} else if !strings.Contains(strings.Join(r.Warnings, "\n"), d.want) {
			t.Errorf("%s\n got %q\nwant %s", d.text, r.Warnings, d.want)
		}
	}
}

func TestQuestionsNameTheFlagThatSettlesThem(t *testing.T) {
	for _, d := range questions {
		if r, err := readTexts(d.options, d.text); err == nil {
			t.Errorf("%s\nwas read as %s", d.text, outline(r))
		} else if !strings.Contains(err.Error(), d.want) {
			t.Errorf("%s\n got %v\nwant %s", d.text, err, d.want)
		}
	}
}

func TestLookalikesAreReadAsTheyStand(t *testing.T) {
	const thousands = "problem;solver;iterations;time\np;A;3.314;1.0786e-03\np;B;12;2.5e-05\n"
	for want, s := range map[string]sample{
		"[iterations cpu_seconds] A: 3314/0.0010786 B: 12/2.5e-05":  {thousands, ReadOptions{Decimal: sheet.DecimalComma}},
		"[iterations cpu_seconds] A: 3.314/0.0010786 B: 12/2.5e-05": {thousands, ReadOptions{Decimal: sheet.DecimalPoint}},
		"[cost] A: 3.314 B: 12.5":                                   {text: "problem,solver,iterations\np,A,3.314\np,B,12.5\n"},
		"[iterations cpu_seconds] A: 1234/0.5":                      {text: "|problem|solver|iter|time|\n|-|-|-|-|\n|p|A|1,234|0.5|\n"},
		"[cost] A: 1 2 3 B: 2 1 5":                                  {text: "problem,A,B\np,1,2\nq,2,1\nr,3,5\n"},
		"[cost] F: 1 ! T: 2 !":                                      {text: "fn,F,T\nq,-,-\np,1,2\n"},
		"[cost] A: 4 1":                                             {text: "problem,A\nSum Squares,1\nMean 1,4\n"},
		"[cost] A: 1 B: ! C: !":                                     {text: "problem,A,B,C\np,1,,t\n"},
		"[cost] Best: 1 MS: 2":                                      {"problem,Best,MS\np,1,2\n", ReadOptions{Solvers: []string{"best", "all"}}},
		"[cost] A (ms): 0.5 B (s): 2":                               {text: "problem,A (ms),B (s)\np,500,2\n"},
		"[cost] A: 0.01 B: 0.02":                                    {text: "problem,A,B\np,<0.01,0.02\n"},
		"[cost] A: 40":                                              {"name,solver,n,N\np,A,10,40\n", columns("cost=N")},
		"[cost] A: 5":                                               {text: "problem,solver,time,k\np,A,5,2\n"},
		"[cost] IP: 1 ! ! SP: 2 3 4":                                {text: "problem,IP,SP\np,1,2\nq,F,3\nr,F,4\n"},
		"[cost] A: 6 7":                                             {text: "problem,solver,time\nSum,A,6\nt,A,7\nAverage,A,6.5\n"},
		"[cost] A: 0.006":                                           {text: "problem,solver,time\n-,-,ms\np,A,6\n"},
		"[cost] A: 8":                                               {text: "S/N,name,A\n-,,\n1,p,8\n"},
		"[iterations cpu_seconds] a: 2.5/1":                         {text: "problem,mean_iter,mean_time,std_time\np,2.5,1,0.1\n"},
		"[cost] A: ! 9":                                             {text: "time,problem,solver\n-,p,A\n9,q,A\n"},
		"[cost] A: 3":                                               {text: "problem,solver,result\np,A,3\n"},
		"[cost] BFGS m=3: 2 BFGS m=5: 3 GD: 1":                      {text: "name,GD,BFGS,\n,,m=3,m=5\np,1,2,3\n"},
		"[cost] column 2: 1 column 3: 2":                            {"p,1,2\n", columns("problem=1")},
		"[cost] a: 1 2 !":                                           {text: "---\nsuccess: converged optimal\nfree_format: True\n---\np1 converged 1\np2 optimal 2\np3 failed 3\n"},
		"[cost] a: ! 2":                                             {text: "p1 d Inf\np2 c 2\n"},
		"[cost] a: ! 3":                                             {text: "p1 d timeout\np2 c 3\n"},
		"[cost] X: ! 2":                                             {text: "  ---\n  algname: X\n  ---\n  p1 d 1\n  p2 c 2\n"},
	} {
		expectOutline(t, []sample{s}, want)
	}
}

func TestAStatusIsSuspectedFarDownATable(t *testing.T) {
	var text strings.Builder
	text.WriteString("problem,solver,time,x\n")
	for i := range surveyRows + 1 {
		fmt.Fprintf(&text, "p%d,A,1,\n", i)
	}
	text.WriteString("p0,B,1,diverged\n")
	if _, err := readTexts(ReadOptions{}, text.String()); err == nil || !strings.Contains(err.Error(), "--columns status=x") {
		t.Errorf("error %v, want one about x", err)
	}
}

func TestHeadingsNameTheProblems(t *testing.T) {
	r, err := readTexts(ReadOptions{Sheets: []string{"all"}}, "# p\n|Method|NI|\n|-|-|\n|A|1|\n|B|2|\n# q\n|Method|NI|\n|-|-|\n|A|3|\n|B|F|\n")
	if err != nil || digest(r) != "[cost] [A/p=1 A/q=3 B/p=2 B/q=!]" {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestTheNoteSaysHowATableWasRead(t *testing.T) {
	options := where("tol", "1e-6")
	r, err := readTexts(options, ours, "S/N,Function,tol,A,,B,,Remarks\n,,,NI,CPU,NI,CPU,\n1,p,1e-6,3,0.5,t,t,slow\n2,p,1e-3,1,1,1,1,\n")
	want := []string{"b.csv: read as a wide table of the solvers A, B; problem=Function, iterations=NI, cpu_seconds=CPU; 2 runs, 1 failed; " +
		"only the rows with tol=1e-6; failures are marked t; ignoring S/N, Remarks"}
	if err != nil || !slices.Equal(r.Notes, want) {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestWarningsOfWhatMayBeAFailure(t *testing.T) {
	for text, want := range map[string]string{
		"problem,A,B\np,10000,7\nq,12,10000\n":                 "--failure 10000",
		"problem,solver,NI,NF\np,A,0,0\np,B,3,4\n":             "--failure 0",
		"---\nfree_format: true\n---\np converged 1\n":         "no run is solved",
		"problem,solver,time,Solved (%)\np,A,1,3\np,B,2,100\n": "rate of 3 counts as solved",
		"problem,A\np,1\nAvg. rank,1\n":                        "a.csv:3: ignoring",
		"problem,A\np,1\nΣ,1\n":                                "a.csv:3: ignoring",
		"problem,A\np,1\nTotal,1\n":                            "a.csv:3: ignoring",
		"problem,A,B\np,10000,7\nq,12,9\n":                     "",
	} {
		r, err := readTexts(ReadOptions{}, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(r.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: warnings %q, want %q", text, got, want)
		}
	}
}
