package escape

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAShellReadsWordsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	words := []string{"plain", "", "two words", `it's "quoted"`, "$(echo x) `echo y` *", "line\nbreak", `back\slash`, "~"}
	out, err := exec.CommandContext(t.Context(), "sh", "-c", "printf '%s|' "+Shell(words...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(out) != want {
		t.Errorf("the shell read %q, %v; want %q", out, err, want)
	}
}

func TestMarkupStaysText(t *testing.T) {
	for _, c := range [][2]string{
		{Markdown("a|b <i>*c*</i> [d](e) _f_ f_evals\nx"), `a\|b \<i\>\*c\*\</i\> \[d\](e) \_f\_ f_evals x`},
		{TeX(`\input{a}_%& β é 中`), `\textbackslash{}input\{a\}\_\%\& $\beta$ \'{e} {[}U+4E2D{]}`},
		{TeX("φ ą ő o\u030b í ș й ≠"), `$\varphi$ {\fontencoding{T1}\selectfont\k{a}} \H{o} \H{o} \'{\i} \textcommabelow{s} {[}U+0439{]} $\ne$`},
		{TeX("ά ệ"), `$\acute{\alpha}$ \d{\^{e}}`},
		{TeX("A--B---C f'' –-"), `A-{}-B-{}-{}-C f'{}' \textendash{}-`},
		{Controls("a\x1b[2J\u009b\u202e\x00\r\n\tφ\xff"), `a\x1b[2J\u009b\u202e\x00\r` + "\n\tφ\ufffd"},
		{Markdown("a\x1bb"), `a\\x1bb`},
		{TeX("a\x1bb"), `a\textbackslash{}x1bb`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
