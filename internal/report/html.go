package report

import (
	"bytes"
	_ "embed" // for the page's template
	"encoding/base64"
	"html/template"

	"mprpbench/internal/text/escape"
)

//go:embed page.html
var pageSource string

// HTML returns the document as one page that needs no network and runs no script.
func (d *Document) HTML() ([]byte, error) {
	page, err := template.New("page").Funcs(template.FuncMap{"source": source}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, d)
	return []byte(escape.Controls(out.String())), err
}

// source embeds a picture as an image, in which a browser runs nothing.
func source(p Picture) (template.URL, error) {
	svg, err := p.Figure.Encode("svg", 0)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
}
