package spreadsheet

import (
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet/grid"
)

// Options adjust an import. The zero value of each of its own fields means that
// it is detected from the file.
type Options struct {
	rdfio.Options
	Map       []Assignment
	MapValues []ValueAssignment
	OwnStates bool // the files' states become the project's workflow
	Charset   string
	Worksheet string // its name, or its number from 1
	HeaderRow int
	DateOrder lenient.DateOrder
	Decimal   lenient.DecimalMark
	Limits    grid.Limits
	MaxRows   int // of one sheet; 0 for no limit
}

// defaultLimits hold unless Options has others.
var defaultLimits = grid.Limits{Bytes: 512 << 20, Cells: 20_000_000}

// A Setting is one of the Options, by the name of its flag and its field in a form.
type Setting string

// The settings that decide what cannot be detected from a file.
const (
	CharsetSetting   Setting = "charset"
	WorksheetSetting Setting = "worksheet"
	HeaderRowSetting Setting = "header-row"
	DateOrderSetting Setting = "date-order"
	DecimalSetting   Setting = "decimal"
	IDPrefixSetting  Setting = "id-prefix"
	OverwriteSetting Setting = "overwrite"
	MapSetting       Setting = "map"
	MapValueSetting  Setting = "map-value"
	OwnStatesSetting Setting = "own-states"
	typeSetting      Setting = "type"
)

// Settings lists those that have one value.
var Settings = [...]Setting{CharsetSetting, WorksheetSetting, HeaderRowSetting, DateOrderSetting, DecimalSetting, IDPrefixSetting, OverwriteSetting, OwnStatesSetting}

// Set takes a setting's value as a person types it. "" changes nothing.
func (o *Options) Set(setting Setting, text string) error {
	if text == "" {
		return nil
	}
	valid, wanted := true, ""
	switch word := strings.ToLower(text); setting {
	case CharsetSetting:
		o.Charset = text
	case WorksheetSetting:
		o.Worksheet = text
	case typeSetting:
		o.Type = text
	case HeaderRowSetting:
		o.HeaderRow, _ = strconv.Atoi(text)
		valid, wanted = o.HeaderRow > 0, "1, 2, …"
	case DateOrderSetting:
		o.DateOrder = lenient.DateOrder(word)
		valid, wanted = o.DateOrder == lenient.DayFirst || o.DateOrder == lenient.MonthFirst || o.DateOrder == lenient.YearFirst, "dmy, mdy, ymd"
	case DecimalSetting:
		o.Decimal = lenient.DecimalMark(strings.NewReplacer(".", "point", ",", "comma").Replace(word))
		valid, wanted = o.Decimal == lenient.Point || o.Decimal == lenient.Comma, "point, comma"
	case IDPrefixSetting:
		o.IDPrefix = text
		valid, wanted = resource.IsIdentifier(text+"1"), "A–Z, a–z, 0–9, -, _"
	case OverwriteSetting:
		o.Overwrite = word == "true"
		valid, wanted = o.Overwrite || word == "false", "true, false"
	case OwnStatesSetting:
		o.OwnStates = word == "true"
		valid, wanted = o.OwnStates || word == "false", "true, false"
	case MapValueSetting:
		at := strings.LastIndex(text, "=")
		valid, wanted = at > 0 && strings.Index(text[:at], ":") > 0, "COLUMN:FROM=TO"
		if valid {
			o.MapValues = append(o.MapValues, ValueAssignment{text[:at], strings.TrimSpace(text[at+1:])})
		}
	case MapSetting:
		at := strings.LastIndex(text, "=")
		valid, wanted = at > 0 && at < len(text)-1, "COLUMN=PROPERTY"
		if valid {
			o.Map = append(o.Map, Assignment{strings.TrimSpace(text[:at]), text[at+1:]})
		}
	}
	if !valid {
		return fault.BadImportSetting.With(string(setting), strconv.Quote(text), wanted)
	}
	return nil
}

// prefixed returns an identifier with the prefix, unless it has that already.
func (o *Options) prefixed(identifier string) string {
	if identifier == "" || strings.HasPrefix(identifier, o.IDPrefix) && !literal.IsDigits(o.IDPrefix) {
		return identifier
	}
	return o.IDPrefix + identifier
}
