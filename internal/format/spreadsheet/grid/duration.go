package grid

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

var (
	formatToken = regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\_*].|d+|h+|m+|s+|.`)
	elapsedUnit = regexp.MustCompile(`(?i)^\[(?:h+|m+|s+)\]$`)
	// daysAndTime matches a code, without its literals, that has days and a time but no month.
	daysAndTime = regexp.MustCompile(`^[^a-z]*dd?[^a-z]*hh?[^a-z]*(?:mm?[^a-z]*(?:ss?)?)?[^a-z]*$`)
	unitSeconds = map[byte]int64{'d': 86400, 'h': 3600, 'm': 60, 's': 1}
)

// isDuration reports whether a format's code shows a length of time in whole units, as [h] and d "days" h:mm do.
func isDuration(code string) bool {
	bare := strings.ToLower(formatLiterals.ReplaceAllString(code, ""))
	if strings.ContainsAny(bare, "0;") {
		return false
	}
	for _, token := range formatToken.FindAllString(code, -1) {
		if elapsedUnit.MatchString(token) {
			return true
		}
	}
	return daysAndTime.MatchString(bare)
}

// formatDuration shows a number of days by such a code. Its first unit takes all that the others leave.
func formatDuration(days float64, code string) string {
	var text strings.Builder
	if days < 0 {
		text.WriteByte('-')
	}
	left := int64(math.Round(math.Abs(days) * float64(unitSeconds['d'])))
	for _, token := range formatToken.FindAllString(code, -1) {
		if elapsedUnit.MatchString(token) {
			token = strings.Trim(token, "[]")
		}
		switch unit := unitSeconds[strings.ToLower(token)[0]]; {
		case unit > 0:
			fmt.Fprintf(&text, "%0*d", len(token), left/unit)
			left %= unit
		case token[0] == '"' || token[0] == '\\':
			text.WriteString(strings.TrimSuffix(token[1:], `"`))
		case !strings.ContainsAny(token[:1], "[_*"):
			text.WriteString(token)
		}
	}
	return text.String()
}
