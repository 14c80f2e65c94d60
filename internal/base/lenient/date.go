package lenient

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A DateOrder says how to read 01/02/03. The zero value is unspecified.
type DateOrder string

// The orders of a date's parts.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

var (
	clock     = regexp.MustCompile(`(?:^|[ t_,]|, | at | um )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(am|pm|uhr)? ?(?:(?:utc|gmt|z)? ?([+-])(\d\d?):?(\d\d)?|utc|gmt|z)?$`)
	dateParts = regexp.MustCompile(`^(?:(\pL+)\.?,? )??(\d{1,4}|\pL+)(?:st|nd|rd|th)?([-/. ]|\. |年) ?(\d{1,2}|\pL+)(?:st|nd|rd|th)?([-/., ]|\. |月) ?(\d{1,4})[.日]?$`)

	// Names in English, German, French, Spanish, Portuguese, Italian, Dutch, Swedish, Polish, Turkish, Russian
	// and Chinese, each of which may be abbreviated to three letters or more.
	months = [][]string{
		strings.Fields("january januar jänner janvier enero janeiro gennaio januari stycznia styczeń ocak января январь 一月"),
		strings.Fields("february februar février febrero fevereiro febbraio februari lutego luty şubat февраля февраль 二月"),
		strings.Fields("march märz mrz mars marzo março maart mrt marca marzec mart марта 三月"),
		strings.Fields("april avril abril aprile kwietnia kwiecień nisan апреля апрель 四月"),
		strings.Fields("may mai mayo maio maggio mei maja mayıs мая май 五月"),
		strings.Fields("june juni juin junio junho giugno czerwca czerwiec haziran июня июнь 六月"),
		strings.Fields("july juli juillet julio julho luglio lipca lipiec temmuz июля июль 七月"),
		strings.Fields("august août agosto augustus augusti sierpnia sierpień ağustos августа 八月"),
		strings.Fields("september septembre septiembre setembro settembre września wrzesień eylül сентября сентябрь 九月"),
		strings.Fields("october oktober octobre octubre outubro ottobre października ekim октября октябрь 十月"),
		strings.Fields("november novembre noviembre novembro listopada kasım ноября ноябрь 十一月"),
		strings.Fields("december dezember décembre diciembre dezembro dicembre grudnia grudzień aralık декабря декабрь 十二月"),
	}
	// otherSpellings gives the words that other languages put in a date the form that the patterns know.
	otherSpellings = strings.NewReplacer(
		"./", "/", ".-", "-", " de ", " ", " à ", " ", "a. m.", "am", "p. m.", "pm", "a.m.", "am", "p.m.", "pm",
		"上午", "am", "下午", "pm", "午前", "am", "午後", "pm", "오전", "am", "오후", "pm")
	weekdays = []string{
		"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
		"montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag",
	}
)

// Date reads an xsd:date or, if the text has a time of day, an xsd:dateTime. A
// time without a zone is in UTC. With no order, a date with dots has its day
// first, and an ambiguous date is refused.
func Date(text string, order DateOrder) (rdf.Term, bool) {
	const shortest, longest = 6, 80
	if len(text) < shortest || len(text) > longest || !strings.ContainsAny(text, "0123456789０１２３４５６７８９") {
		return rdf.Term{}, false
	}
	text, timeOfDay, ok := cutTime(otherSpellings.Replace(strings.ToLower(NormalizeCode(text))))
	parts := dateParts.FindStringSubmatch(text)
	if !ok || parts == nil || parts[1] != "" && !slices.ContainsFunc(weekdays, startsWith(parts[1], 2)) {
		return rdf.Term{}, false
	}
	day, ok := readDay(parts[2], parts[4], parts[6], parts[3], parts[5], order)
	if !ok || timeOfDay == "" {
		return day, ok
	}
	lexical := day.Value() + timeOfDay
	return rdf.Typed(lexical, vocab.XSDDateTime), literal.Valid(lexical, vocab.XSDDateTime)
}

func startsWith(start string, least int) func(string) bool {
	return func(name string) bool { return len(start) >= least && strings.HasPrefix(name, start) }
}

func monthNamed(name string) int {
	return 1 + slices.IndexFunc(months, func(names []string) bool { return slices.ContainsFunc(names, startsWith(name, 3)) })
}

// readDay reads three parts and the two separators between them.
func readDay(a, b, c, first, second string, order DateOrder) (rdf.Term, bool) {
	var day rdf.Term
	switch named := !literal.IsDigits(a) || !literal.IsDigits(b); {
	case !named && (first == " " || first != second && first != "年"):
	case !literal.IsDigits(a):
		day = calendarDay(c, strconv.Itoa(monthNamed(a)), b)
	case named && len(a) == 4:
		day = calendarDay(a, strconv.Itoa(monthNamed(b)), c)
	case named:
		day = calendarDay(c, strconv.Itoa(monthNamed(b)), a)
	case len(a) == 4 || order == YearFirst && len(c) < 4:
		day = calendarDay(a, b, c)
	case first == "." && len(a)+len(b)+len(c) < 6: // the number of a version or a section
	case order == MonthFirst:
		day = calendarDay(c, a, b)
	case order == DayFirst || first[0] == '.':
		day = calendarDay(c, b, a)
	default:
		return either(calendarDay(c, b, a), calendarDay(c, a, b))
	}
	return day, !day.IsZero()
}

// calendarDay returns the zero Term if there is no such day. A year of two digits is from 1969 to 2068.
func calendarDay(year, month, day string) rdf.Term {
	layout := "2006-1-2"
	if len(year) == 2 {
		layout = "06-1-2"
	}
	parsed, err := time.Parse(layout, year+"-"+month+"-"+day)
	if err != nil {
		return rdf.Term{}
	}
	return rdf.Typed(parsed.Format(time.DateOnly), vocab.XSDDate)
}

// cutTime removes the time of day from a text, and returns it as the end of an xsd:dateTime.
func cutTime(text string) (rest, timeOfDay string, ok bool) {
	parts := clock.FindStringSubmatch(text)
	if parts == nil {
		return text, "", true
	}
	hour, _ := strconv.Atoi(parts[1])
	if half := parts[5]; half == "am" || half == "pm" {
		if hour < 1 || hour > 12 {
			return text, "", false
		}
		hour %= 12
		if half == "pm" {
			hour += 12
		}
	}
	timeOfDay = fmt.Sprintf("T%02d:%s:%s", hour, parts[2], cmp.Or(parts[3], "00"))
	if strings.Trim(parts[4], "0") != "" {
		timeOfDay += "." + parts[4]
	}
	zone := "Z"
	if strings.Trim(parts[7]+parts[8], "0") != "" {
		zone = fmt.Sprintf("%s%02s:%02s", parts[6], parts[7], parts[8])
	}
	return strings.TrimSuffix(text, parts[0]), timeOfDay + zone, true
}

// NumericDate reads a date that is written as one number, which only a text that
// is known to be a date can mean: 20240131, a spreadsheet's count of days, or
// Unix time in seconds or milliseconds.
func NumericDate(text string) (rdf.Term, bool) {
	whole, fraction, _ := strings.Cut(strings.Replace(NormalizeCode(text), ",", ".", 1), ".")
	count, err := strconv.ParseFloat(whole+"."+fraction, 64)
	var instant time.Time
	switch {
	case err != nil || !literal.IsDigits(whole+fraction):
		return rdf.Term{}, false
	case len(whole) == 8 && fraction == "":
		return Date(whole[:4]+"-"+whole[4:6]+"-"+whole[6:], "")
	case len(whole) == 5:
		const daysTo1970, day = 25569, 24 * time.Hour
		instant = time.Unix(0, 0).Add(time.Duration((count - daysTo1970) * float64(day))).Round(time.Second)
	case len(whole) == 10:
		instant = time.UnixMilli(int64(count * 1000))
	case len(whole) == 13:
		instant = time.UnixMilli(int64(count))
	default:
		return rdf.Term{}, false
	}
	return Date(instant.UTC().Format("2006-01-02T15:04:05.000"), "")
}

// AsDatatype returns a date as a dateTime, or the midnight of a day as a date, if
// the datatype asks for that.
func AsDatatype(term rdf.Term, datatype rdf.IRI) rdf.Term {
	day, timeOfDay, _ := strings.Cut(term.Value(), "T")
	switch {
	case datatype == vocab.XSDDate && strings.HasPrefix(timeOfDay, "00:00:00"):
		return rdf.Typed(day, datatype)
	case datatype == vocab.XSDDate:
		return term
	}
	return rdf.Typed(day+"T"+cmp.Or(timeOfDay, "00:00:00Z"), datatype)
}
