package fault

// What tests and their reports refuse.
var (
	NotJUnit = define(Malformed,
		"This is no JUnit report: it begins with <{1}>, and not with <testsuites> or <testsuite>. Have the test runner write JUnit XML.",
		"Dies ist kein JUnit-Bericht: Er beginnt mit <{1}> statt mit <testsuites> oder <testsuite>. Lassen Sie den Testlauf JUnit-XML schreiben.")
	BrokenReport = define(Malformed,
		"The report is not well-formed XML, and nothing was stored: {1}. Check that the test runner finished writing it.",
		"Der Bericht ist kein wohlgeformtes XML, und nichts wurde gespeichert: {1}. Prüfen Sie, ob der Testlauf ihn zu Ende geschrieben hat.")
	TestWithoutName = define(Malformed,
		"The test case in line {1} has neither a name nor a class, so it could not be recognised in the next run. Give it a name.",
		"Der Testfall in Zeile {1} hat weder Namen noch Klasse und wäre im nächsten Lauf nicht zu erkennen. Geben Sie ihm einen Namen.")
	TooManyTests = define(TooLarge,
		"There are more than {1} tests, and nothing was stored. Send them in several reports.",
		"Es sind mehr als {1} Tests, und nichts wurde gespeichert. Senden Sie sie in mehreren Berichten.")
	ReportTooLarge = define(TooLarge,
		"The report is over the limit of {1}, and nothing was stored. Send it in parts, or start the server with a higher --max-attachment.",
		"Der Bericht überschreitet die Grenze von {1}, und nichts wurde gespeichert. Senden Sie ihn in Teilen oder starten Sie den Server mit einem höheren --max-attachment.")
	NoReport = define(Missing,
		"The request has no report. Send the file as the body, as with curl --data-binary @report.xml.",
		"Die Anfrage enthält keinen Bericht. Senden Sie die Datei als Inhalt, etwa mit curl --data-binary @report.xml.")
	BadRunSetting = define(Malformed,
		"A run has no setting {1}. Use build, release, environment or time.",
		"Ein Lauf hat keine Einstellung {1}. Verwenden Sie build, release, environment oder time.")
	RunSettingTooLong = define(Malformed,
		"The value of {1} has more than {2} characters. Use a shorter one.",
		"Der Wert von {1} hat mehr als {2} Zeichen. Verwenden Sie einen kürzeren.")
	BadRunTime = define(Malformed,
		"{1} is no time in the past. Write it as 2024-01-31T14:30:00Z, or leave it out for now.",
		"{1} ist kein Zeitpunkt in der Vergangenheit. Schreiben Sie ihn als 2024-01-31T14:30:00Z, oder lassen Sie ihn für jetzt weg.")
	NoSuchRunTarget = define(Malformed,
		"{1} names no resource of the type {2}. Give the title, the identifier or the URI of one.",
		"{1} bezeichnet keine Ressource des Typs {2}. Geben Sie Titel, Kennung oder URI einer solchen an.")
	AmbiguousRunTarget = define(Conflict,
		"Several resources of the type {2} have the title {1}. Give the identifier or the URI of one.",
		"Mehrere Ressourcen des Typs {2} haben den Titel {1}. Geben Sie Kennung oder URI einer davon an.")
	OnlyForJUnit = define(Malformed,
		"{1} is for test reports. Add --format junit, or leave it out.",
		"{1} gilt für Testberichte. Ergänzen Sie --format junit, oder lassen Sie es weg.")
	NotForJUnit = define(Malformed,
		"{1} does not apply to a test report. Leave it out.",
		"{1} gilt nicht für einen Testbericht. Lassen Sie es weg.")
	WrongTestType = define(NotFound,
		"{1} is not of the type {2}. Use the address of one that is.",
		"{1} ist nicht vom Typ {2}. Verwenden Sie die Adresse einer Ressource dieses Typs.")
	NotInPlan = define(NotFound,
		"The plan has no test case {1}. Choose one from its list.",
		"Der Plan enthält keinen Testfall {1}. Wählen Sie einen aus seiner Liste.")
	VerdictRequired = define(Missing,
		"A result needs a verdict. Choose passed, failed, blocked or skipped.",
		"Ein Ergebnis braucht ein Urteil. Wählen Sie passed, failed, blocked oder skipped.")
)
