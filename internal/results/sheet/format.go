package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"
)

// TimeUnits is a regular expression for the units of time that are read. H is rather a Hessian.
const TimeUnits = `h|(?i:[nuµμm]?s(?:ecs?)?|(?:nano|micro|milli)?seconds?|mins?|minutes?|hrs?|hours?|days?)`

var timeUnit = regexp.MustCompile(`^(?:` + TimeUnits + `)$`)

// numberFormat is what a cell's format says that its stored number means.
type numberFormat struct {
	// A date or a duration is stored in days.
	isDate, isDuration bool
	// text is what the format writes beside the number, such as ms.
	text string
}

// builtinFormat knows the formats that ECMA-376 (part 1, 18.8.30) gives by number alone.
func builtinFormat(id int) numberFormat {
	isDuration := slices.Contains([]int{20, 21, 32, 33, 45, 46, 47}, id)
	isDate := 14 <= id && id <= 22 || 27 <= id && id <= 36 || 50 <= id && id <= 58 || 71 <= id && id <= 81
	return numberFormat{isDate: isDate && !isDuration, isDuration: isDuration}
}

// parseFormat reads a format such as [h]:mm:ss or 0.0" ms", as it applies to a positive number.
func parseFormat(code string) (f numberFormat) {
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	if len(sections) == 0 {
		return f
	}
	var fields string
	// A format that scales the number, or depends on its size, shows another unit than is stored.
	isScaled := scalingComma.MatchString(code)
	for _, token := range sections[0].Items {
		switch token.TType {
		case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
			fields += strings.ToLower(token.TValue)
		case nfp.TokenTypeLiteral:
			f.text += token.TValue
		case nfp.TokenTypeCurrencyLanguage: // [$ms] is how LibreOffice writes a unit
			symbol, _, _ := strings.Cut(strings.Trim(token.TValue, "[$]"), "-")
			f.text += symbol
		case nfp.TokenTypeCondition:
			isScaled = true
		}
	}
	switch {
	case fields != "":
		// Alone, m is the month; a and p are of AM/PM.
		isDuration := strings.Trim(fields, "hms") == "" && (strings.ContainsAny(fields, "hs") || strings.Contains(strings.ToLower(code), "[m"))
		return numberFormat{isDate: !isDuration, isDuration: isDuration}
	case isScaled:
		return numberFormat{}
	}
	return numberFormat{text: strings.Trim(f.text, " \u00a0_()[]/.,-")}
}

var scalingComma = regexp.MustCompile(`[0#],+(?:[^0#,]|$)`)

// formatsOf returns the format of each of a workbook's styles.
func formatsOf(file *excelize.File) (formats []numberFormat) {
	if file.Styles == nil || file.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]numberFormat{}
	if file.Styles.NumFmts != nil {
		for _, format := range file.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = parseFormat(format.FormatCode)
		}
	}
	for _, style := range file.Styles.CellXfs.Xf {
		id := *cmp.Or(style.NumFmtID, new(0))
		format, ok := custom[id]
		if !ok {
			format = builtinFormat(id)
		}
		formats = append(formats, format)
	}
	return formats
}

// unitSeparator stands between a number and the unit of time that its format gives it.
const unitSeparator = "\x1e"

// apply rewrites a stored number as what it means, and returns any text of the format that is not read.
func (f numberFormat) apply(stored string, is1904 bool) (cell, unread string) {
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || value < 0:
	case f.isDate:
		date, _ := excelize.ExcelDateToTime(value, is1904) // it fails for a negative value
		return strings.TrimSuffix(date.Format("2006-01-02 15:04:05"), " 00:00:00"), ""
	case f.isDuration:
		return strconv.FormatFloat(value*24*60*60, 'g', 12, 64) + unitSeparator + "s", ""
	case timeUnit.MatchString(strings.ToLower(f.text)):
		return stored + unitSeparator + strings.ToLower(f.text), ""
	default:
		return stored, f.text
	}
	return stored, ""
}

// WithUnits returns a sheet in which a number that is formatted as a time has its unit, as in 900 ms.
func (t Table) WithUnits() Table {
	if strings.Contains(t.text, unitSeparator) {
		t.text = strings.ReplaceAll(t.text, unitSeparator, " ")
	}
	return t
}

// splitAtSeparator splits a line that this package wrote, and leaves out the units of WithUnits.
func splitAtSeparator(line string) []string {
	cells := strings.Split(line, cellSeparator)
	for i, cell := range cells {
		cells[i], _, _ = strings.Cut(cell, unitSeparator)
	}
	return cells
}
