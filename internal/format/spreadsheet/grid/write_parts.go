package grid

import (
	"fmt"
	"strings"
)

// The parts of a workbook beside its worksheets, as in ECMA-376, part 1, section 18.

const (
	dateFormat        = "yyyy-mm-dd"
	timeFormat        = "yyyy-mm-dd hh:mm:ss"
	preciseTimeFormat = timeFormat + ".000"
)

// A cellStyle is all in which cells look different.
type cellStyle struct {
	kind           valueKind
	bold, isHeader bool
	indent         int
}

func stylesPart(styles []cellStyle) string {
	var part strings.Builder
	fmt.Fprintf(&part, `<styleSheet xmlns="`+mainNamespace+`">`+
		`<numFmts count="3"><numFmt numFmtId="164" formatCode="`+dateFormat+`"/><numFmt numFmtId="165" formatCode="`+timeFormat+`"/>`+
		`<numFmt numFmtId="166" formatCode="`+preciseTimeFormat+`"/></numFmts>`+
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>`+
		`<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`+
		`<fill><patternFill patternType="solid"><fgColor rgb="FFEEF0F4"/></patternFill></fill></fills>`+
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="%d">`, len(styles))
	for _, style := range styles {
		part.WriteString(style.xml())
	}
	part.WriteString(`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
	return part.String()
}

func (s cellStyle) xml() string {
	format, font, fill, prefix, alignment := 0, 0, 0, "", `vertical="top"`
	switch s.kind {
	case dateValue:
		format = 164
	case timeValue:
		format = 165
	case preciseTimeValue:
		format = 166
	case escapedTextValue:
		prefix = ` quotePrefix="1"`
		fallthrough
	case textValue:
		alignment += ` wrapText="1"`
	}
	if s.bold {
		font = 1
	}
	if s.isHeader {
		fill = 2
	}
	if s.indent > 0 {
		alignment += fmt.Sprintf(` horizontal="left" indent="%d"`, s.indent)
	}
	return fmt.Sprintf(`<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="0" xfId="0"%s applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1"><alignment %s/></xf>`,
		format, font, fill, prefix, alignment)
}

// packageParts returns the name and the content of each part that lists the others.
func packageParts(title string, sheets int) [][2]string {
	const (
		relation  = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		relations = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
		mediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	)
	var types, names, targets []byte
	for n := 1; n <= sheets; n++ {
		types = fmt.Appendf(types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="`+mediaType+`worksheet+xml"/>`, n)
		names = fmt.Appendf(names, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, appendText(nil, sheetName(title, n)), n)
		targets = fmt.Appendf(targets, `<Relationship Id="rId%d" Type="`+relation+`/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, n)
	}
	return [][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + mediaType + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + mediaType + `styles+xml"/>` + string(types) + `</Types>`},
		{"_rels/.rels", relations + `<Relationship Id="rId1" Type="` + relation + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + mainNamespace + `" xmlns:r="` + relation + `"><bookViews><workbookView/></bookViews><sheets>` + string(names) + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relations + string(targets) + `<Relationship Id="rIdStyles" Type="` + relation + `/styles" Target="styles.xml"/></Relationships>`},
	}
}
