package fault

// What SPARQL's functions refuse.
var (
	ComputedStringTooLong = define(Malformed,
		"The query computes a string that is over the limit of {1} bytes. Join fewer or shorter texts.",
		"Die Abfrage berechnet eine Zeichenkette, die die Grenze von {1} Bytes überschreitet. Verbinden Sie weniger oder kürzere Texte.")
	ComputedStringsTooLong = define(Malformed,
		"The strings that the query computes for one solution are over the limit of {1} bytes in all. Compute fewer long texts.",
		"Die Zeichenketten, die die Abfrage für eine Lösung berechnet, überschreiten zusammen die Grenze von {1} Bytes. Berechnen Sie weniger lange Texte.")
	NumberTooManyDigits = define(Malformed,
		"The query calculates with a number that is over the limit of {1} digits. Cast it to xsd:double, or round it.",
		"Die Abfrage rechnet mit einer Zahl, die die Grenze von {1} Ziffern überschreitet. Wandeln Sie sie in xsd:double um, oder runden Sie sie.")
	RegexTooLarge = define(Malformed,
		"The regular expression “{1}” is over the limit of {2} bytes or instructions, {3} groups or 1000 repetitions. Shorten it, or lower its counts.",
		"Der reguläre Ausdruck „{1}“ überschreitet die Grenze von {2} Bytes oder Anweisungen, {3} Gruppen oder 1000 Wiederholungen. Kürzen Sie ihn, oder verringern Sie seine Anzahlen.")
	RegexBackReference = define(Malformed,
		"The regular expression “{1}” has the back-reference {2}, which is not supported. Extract the group with REPLACE and compare it instead.",
		"Der reguläre Ausdruck „{1}“ enthält den Rückverweis {2}, der nicht unterstützt wird. Lösen Sie die Gruppe stattdessen mit REPLACE heraus, und vergleichen Sie sie.")
	RegexUnsupported = define(Malformed,
		"The regular expression “{1}” has {2}, which is not supported. Use XPath's syntax, with ranges such as [a-z] and with flags as an argument of their own.",
		"Der reguläre Ausdruck „{1}“ enthält {2}, was nicht unterstützt wird. Verwenden Sie die Syntax von XPath, mit Bereichen wie [a-z] und mit Flags als eigenem Argument.")
	FunctionStopped = define(Unavailable,
		"The query was stopped before it had finished.",
		"Die Abfrage wurde angehalten, bevor sie fertig war.")
)

// What the reader of SPARQL results refuses.
var (
	ResultsUnreadable = define(Malformed,
		"These are not SPARQL results in the format {1}: {2}",
		"Das sind keine SPARQL-Ergebnisse im Format {1}: {2}")
	ResultsTooLarge = define(TooLarge,
		"The SPARQL results are over the limit of {1} bytes, {2} variables or {3} values. Ask for fewer solutions or variables.",
		"Die SPARQL-Ergebnisse überschreiten die Grenze von {1} Bytes, {2} Variablen oder {3} Werten. Fragen Sie weniger Lösungen oder Variablen ab.")
)
