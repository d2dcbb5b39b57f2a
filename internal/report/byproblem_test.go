package report_test

import (
	"fmt"
	"strings"
	"testing"

	"mprpbench/internal/report"
	"mprpbench/internal/testset/reference"
)

const threeStarts = `problem,n,m,start,solver,status,iterations,cpu_seconds
q,5,3,1,A,failed,9,9
q,5,3,1,=B,converged,7,0.004
p,2,2,1,A,converged,1,0.001
p,2,2,2,A,converged,2,0.002
p,2,2,3,A,converged,12,0.006
p,2,2,1,=B,converged,3,0.001
p,2,2,2,=B,converged,4,0.003
p,2,2,3,=B,failed,1,0.0001
`

func TestTheTableByProblemEqualsOneWorkedOnPaper(t *testing.T) {
	table := reference.Results(t, threeStarts)
	medians := build(t, report.Input{Results: table}).ByProblem
	wantAll(t, string(medians.Markdown()), "medians", `| Problem | n | m | A % | A iter | A ms | =B % | =B iter | =B ms |
|---|---|---|--:|--:|--:|--:|--:|--:|
| p | 2 | 2 | **100.0** | **2** | **2** | 66.7 | 3.5 | **2** |
| q | 5 | 3 | 0.0 | – | – | **100.0** | **7** | **4** |
`)
	means := build(t, report.Input{Results: table, Average: report.Mean, Columns: []string{"iterations", "cpu_seconds"}}).ByProblem
	wantAll(t, string(means.LaTeX()), "means", `\multicolumn{2}{c}{A} & \multicolumn{2}{c}{=B}`, `p & 2 & 2 & 5 & 3 & \textbf{3.5} & \textbf{2} \\`)
	wantAll(t, string(means.CSV()), "problem,n,m,A iterations,A cpu_seconds,'=B iterations,'=B cpu_seconds\np,2,2,5,0.003,3.5,0.002\nq,5,3,,,7,0.004\n")
}

func TestALargeTableIsCutIntoFloatsThatLoseNothing(t *testing.T) {
	table := "problem,solver,cost\n"
	for run := range 60 * 9 {
		table += fmt.Sprintf("p%d,S%d,%d\n", run/9, run%9, 7000+run)
	}
	floats := string(build(t, report.Input{Results: reference.Results(t, table)}).ByProblem.LaTeX())
	if count := strings.Count(floats, `\begin{table*}`); count != 4 {
		t.Errorf("%d floats, want two of rows by two of solvers", count)
	}
	for run := range 60 * 9 {
		if count := strings.Count(floats, fmt.Sprint(7000+run)); count != 1 {
			t.Fatalf("the cost %d appears %d times", 7000+run, count)
		}
	}
}
