package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mprpbench/internal/bench"
	"mprpbench/internal/bench/advice"
	"mprpbench/internal/config"
	"mprpbench/internal/front/compare"
	"mprpbench/internal/report/figure"
)

type frontFlags struct {
	out, reference string
	budget         setting
}

func newFront() *cobra.Command {
	f := frontFlags{budget: setting{kind: "N"}}
	cmd := &cobra.Command{
		Use:   "front PROBLEM...",
		Short: "Approximate Pareto fronts, and measure them",
		Long: `Approximate a problem's Pareto front with Fill, which spends a budget where the
front has its widest gaps, and with solvers from many starts. Write each one's
distinct nondominated points as CSV and as a picture, and print purity, the
spreads Γ and Δ, and the hypervolume.

For several problems or a suite, also write measures.csv, the four measures'
performance profiles and a sheet of the fronts.`,
		Example: `  mprpbench front ZDT3
  mprpbench front DTLZ2 --solvers Fill --budget 30000
  mprpbench front boxed --solvers Fill,MPRP-W,SQN --budget 10000
  mprpbench front Portfolio --config configs/portfolio.yaml`,
		Args: wantArgs(1, -1, "a problem, several, or a suite"),
		RunE: f.run,
	}
	addSettings(cmd, "solvers", "starts", "seed", "workers", "max-iter", "tol", "stop", "time-limit", "on-ascent", "start-file", "quiet")
	cmd.Flags().Lookup("solvers").Usage = "comma-separated `selectors`: Fill, names, MPRP-W:mu=3, paper or all (default Fill,paper)"
	addFormat(cmd, "png, svg, pdf or eps, and for profiles pgfplots")
	cmd.Flags().Var(&f.budget, "budget", "f_evals + g_evals for each solver on each problem (default: --starts, and for Fill 5000·m)")
	cmd.Flags().StringVar(&f.out, "out", "results/fronts", "the `folder` for the points and the pictures")
	cmd.Flags().StringVar(&f.reference, "reference", "", "the hypervolume's reference point, as comma-separated `numbers`")
	return cmd
}

func (f *frontFlags) run(cmd *cobra.Command, args []string) error {
	c, err := loadConfig(cmd)
	if err != nil {
		return err
	}
	request, err := f.request(cmd, c, args)
	if err != nil {
		return err
	}
	formats, err := formatsOf(cmd)
	if err != nil {
		return err
	}
	if len(request.Problems) == 1 && slices.Contains(formats, "tex") {
		return inFlag("format", errors.New("only profiles can be written for pgfplots, and they need several problems"))
	}

	comparisons, err := request.Approximate(cmd.Context())
	if err != nil {
		return failed(err)
	}
	for _, comparison := range comparisons {
		// A problem that is not at its usual size has the size in its name.
		identity := bench.Identity(comparison.Problem)
		if usual, err := c.Problems([]string{identity.Name}); err != nil || bench.Identity(usual[0]) != identity {
			comparison.Name = identity.String()
		}
	}
	styles := stylesFor(request.Solvers())
	if len(request.Methods) > 0 {
		styles.Lead(request.Methods[0].Name)
	}
	if err := f.write(cmd, comparisons, styles, formats); err != nil {
		return err
	}
	warn(cmd, append(request.Advice.Warnings(), compare.Warnings(comparisons)...)...)
	summary := compare.Summarise(comparisons)
	return printText(cmd, table(summary.Alignment, summary.Rows)+strings.Join(summary.Notes, "\n")+"\n")
}

func (f *frontFlags) request(cmd *cobra.Command, c *config.Config, selectors []string) (*compare.Request, error) {
	problems, err := c.Problems(selectors)
	if err != nil {
		return nil, err
	}
	r := new(compare.Request)
	if cmd.Flags().Changed("budget") {
		if r.Budget, err = config.ParseBudget(f.budget.text); err != nil {
			return nil, inFlag("budget", err)
		}
	}
	for _, p := range problems {
		if r.Budget > 0 && r.Budget < 2*p.M {
			return nil, inFlag("budget", fmt.Errorf("%d does not pay for one point of %s, whose values and gradients cost %d", r.Budget, p.Name, 2*p.M))
		}
		if f.reference != "" {
			if r.Reference, err = parsePoint("reference", f.reference, p.M, "m"); err != nil {
				return nil, err
			}
		}
	}
	var notes []string
	r.Experiment, r.Methods, notes, err = c.FrontExperiment(problems, repeated(cmd, "solvers"))
	if warn(cmd, notes...); err != nil {
		return nil, err
	}
	if r.Advice = new(advice.Tally); r.Budget > 0 && !cmd.Flags().Changed("starts") && r.StartPoints == nil {
		r.Starts = math.MaxInt
	}
	return r, nil
}

func (f *frontFlags) write(cmd *cobra.Command, comparisons []*compare.Comparison, styles figure.Styles, formats []string) error {
	var files outputs
	var err error
	add := func(name string, drawing *figure.Figure, formats []string) {
		err = errors.Join(err, cmd.Context().Err())
		if err == nil {
			err = files.addFigure(name, drawing, formats, figure.DefaultDPI)
		}
	}
	pictureFormats := slices.DeleteFunc(slices.Clone(formats), func(format string) bool { return format == "tex" })
	if len(comparisons) > 1 {
		files = append(files, output{compare.MeasuresFile + ".csv", compare.MeasuresCSV(comparisons)})
		for name, drawing := range compare.ProfileFigures(comparisons, styles) {
			add(name, drawing, formats)
		}
		for name, drawing := range compare.Sheets(comparisons, styles) {
			add(name, drawing, pictureFormats)
		}
	}
	for k, name := range compare.FileNames(comparisons) {
		files = append(files, output{name + ".csv", comparisons[k].CSV()})
		add(name, figure.Front(comparisons[k].Picture(), styles), pictureFormats)
	}
	if err != nil {
		return failed(err)
	}
	return files.write(cmd, f.out)
}
