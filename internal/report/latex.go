package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"mprpbench/internal/text/escape"
)

// LaTeX returns the document without its figures, to compile alone. Each table
// can be copied into a paper that loads the same packages.
func (d *Document) LaTeX() []byte {
	var out strings.Builder
	out.WriteString(`\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,booktabs,graphicx,longtable}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}\usepackage[T1]{fontenc}}{}
\setlength{\LTcapwidth}{\textwidth}
\begin{document}
`)
	fmt.Fprintf(&out, "\\section*{%s}\n%s\n", escape.TeX(d.Title), escape.TeX(d.Subtitle))
	fmt.Fprintf(&out, "\n\\medskip\\noindent %s\n", escape.TeX(strings.Join(d.Opening, " ")))
	for _, s := range d.Sections {
		if len(s.Tables)+len(s.Points) == 0 {
			continue
		}
		fmt.Fprintf(&out, "\n\\subsection*{%s}\n", s.Title)
		for _, paragraph := range slices.Concat(s.Paragraphs, s.Points, s.Notes) {
			fmt.Fprintf(&out, "\\noindent %s\\par\\smallskip\n", escape.TeX(paragraph))
		}
		for _, table := range s.Tables {
			if len(table.Groups) > 0 {
				table.writeFloats(&out)
				out.WriteString("\\clearpage\n")
			} else {
				table.writeLongtable(&out)
			}
		}
	}
	out.WriteString("\n\\end{document}\n")
	return []byte(out.String())
}

// breadth estimates a text's width in lower-case letters.
func breadth(text string) (width float64) {
	for _, r := range text {
		if width++; unicode.IsUpper(r) {
			width += 0.6
		}
	}
	return width
}

// widths measures the columns with entries wrapped at longest, though not within a word.
func (t *Table) widths(longest float64) (widths []float64, total float64) {
	for j, title := range t.Header {
		var whole, word float64
		words := strings.Fields(title)
		for _, row := range t.Rows {
			whole = max(whole, breadth(row[j].Text), 0.85*breadth(row[j].Aside))
			words = append(words, strings.Fields(strings.ReplaceAll(row[j].Text, ":", ": ")+" "+row[j].Aside)...)
		}
		for _, text := range words {
			word = max(word, breadth(text))
		}
		widths = append(widths, max(min(word, 36), min(whole, longest))+3)
		total += widths[j]
	}
	return widths, total
}

// columns gives each column a share of the line by the breadth of its entries,
// so that no table runs off the page. size is the type size at which they fit.
func (t *Table) columns() (spec, size string) {
	const perLine = 105
	// Long entries wrap, ever sooner until the table fits in small type.
	widths, total := t.widths(36)
	for longest := 32.0; longest > 0 && total > 1.35*perLine; longest -= 4 {
		widths, total = t.widths(longest)
	}
	for j, width := range widths {
		alignment := `\raggedleft`
		if j < t.TextColumns {
			alignment = `\raggedright`
		}
		spec += fmt.Sprintf("\n  >{%s\\arraybackslash}p{\\dimexpr%.3f\\linewidth-2\\tabcolsep}", alignment, 0.995*width/max(total, perLine))
	}
	if total > 1.1*perLine {
		return spec, `\scriptsize`
	}
	return spec, `\small`
}

// latexRow puts the asides of numbers on a line of their own.
func (t *Table) latexRow(cells []Cell) string {
	entries, asides, hasAsides := make([]string, len(cells)), make([]string, len(cells)), false
	for j, cell := range cells {
		// A selector can break after each setting.
		if entries[j] = strings.ReplaceAll(escape.TeX(cell.Text), ":", `:\allowbreak{}`); cell.Best {
			entries[j] = `\textbf{` + entries[j] + `}`
		}
		if aside := `{\scriptsize ` + escape.TeX(cell.Aside) + `}`; cell.Aside != "" && j < t.TextColumns {
			entries[j] += " " + aside
		} else if cell.Aside != "" {
			asides[j], hasAsides = aside, true
		}
	}
	if hasAsides {
		return strings.Join(entries, " & ") + " \\\\*\n" + strings.Join(asides, " & ") + " \\\\[2pt]\n"
	}
	return strings.Join(entries, " & ") + " \\\\\n"
}

func (t *Table) writeLongtable(out *strings.Builder) {
	spec, size := t.columns()
	head := "\\toprule\n" + t.latexRow(texts(t.Header...)) + "\\midrule\n"
	fmt.Fprintf(out, "\n{%s\\setlength{\\tabcolsep}{4pt}\n\\begin{longtable}{%s}\n\\caption{%s}\\\\\n%s\\endfirsthead\n%[4]s\\endhead\n\\bottomrule\n\\endfoot\n",
		size, spec, escape.TeX(t.Caption), head)
	for _, cells := range t.Rows {
		out.WriteString(t.latexRow(cells))
	}
	out.WriteString("\\end{longtable}}\n")
}
