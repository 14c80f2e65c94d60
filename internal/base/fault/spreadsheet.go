package fault

// What is wrong with a spreadsheet as a whole.
var (
	NotASheet = define(UnsupportedMedia,
		"This is neither CSV, TSV nor xlsx. Save it as one of them.",
		"Das ist weder CSV noch TSV noch xlsx. Speichern Sie es in einem dieser Formate.")
	OldWorkbook = define(UnsupportedMedia,
		"This is an xls workbook, or one with a password. Save it as xlsx without a password, or as CSV.",
		"Das ist eine xls-Arbeitsmappe oder eine mit Kennwort. Speichern Sie sie als xlsx ohne Kennwort oder als CSV.")
	BrokenWorkbook = define(Malformed,
		"The workbook is damaged or incomplete. Open it in a spreadsheet and save it again.",
		"Die Arbeitsmappe ist beschädigt oder unvollständig. Öffnen Sie sie in einer Tabellenkalkulation und speichern Sie sie neu.")
	SheetTooLarge = define(TooLarge,
		"The file holds more than {1} MiB or {2} cells, empty ones included. Split it, or delete the rows and columns that it does not use.",
		"Die Datei enthält mehr als {1} MiB oder {2} Zellen, leere mitgezählt. Teilen Sie sie auf oder löschen Sie ungenutzte Zeilen und Spalten.")
	TooManyRows = define(TooLarge,
		"The sheet has more than {1} rows. Split it, or use the command oslcd import.",
		"Die Tabelle hat mehr als {1} Zeilen. Teilen Sie sie auf oder verwenden Sie den Befehl oslcd import.")
	TooManyColumns = define(TooLarge,
		"The sheet has more than {1} columns. Delete those that are not needed.",
		"Die Tabelle hat mehr als {1} Spalten. Löschen Sie die nicht benötigten.")
	TooManyToExport = define(Malformed,
		"The list would have more than {1} columns. Name the properties to export in oslc.select.",
		"Die Liste hätte mehr als {1} Spalten. Nennen Sie die gewünschten Eigenschaften in oslc.select.")
	UnknownEncoding = define(Malformed,
		"At line {1}, character {2}, the file is not text in the expected encoding. Save it as UTF-8, or name its code page.",
		"In Zeile {1}, Zeichen {2} ist die Datei kein Text in der erwarteten Kodierung. Speichern Sie sie als UTF-8 oder nennen Sie ihre Codepage.")
	NoSuchEncoding = define(Malformed,
		"There is no encoding {1}. Name one such as utf-8, windows-1252 or shift_jis.",
		"Es gibt keine Kodierung {1}. Nennen Sie eine wie utf-8, windows-1252 oder shift_jis.")
	UnclosedQuote = define(Malformed,
		"The quote that opens row {1}, column {2} is not closed. Close it, and double any quote inside the cell.",
		"Das Anführungszeichen am Anfang von Zeile {1}, Spalte {2} wird nicht geschlossen. Schließen Sie es und verdoppeln Sie Anführungszeichen in der Zelle.")
	EmptySheet = define(Malformed,
		"The file is empty. It needs a row of headings, and below that a row for each resource.",
		"Die Datei ist leer. Sie braucht eine Zeile mit Überschriften und darunter eine Zeile je Ressource.")
	NoSuchWorksheet = define(Malformed,
		"There is no worksheet {1}. Choose from: {2}.",
		"Es gibt kein Tabellenblatt {1}. Zur Wahl stehen: {2}.")
	AmbiguousWorksheet = define(Malformed,
		"Several worksheets could be meant: {1}. Choose one.",
		"Mehrere Tabellenblätter kommen in Frage: {1}. Wählen Sie eines.")
	HeaderRowEmpty = define(Malformed,
		"Row {1} is empty, so it cannot hold the headings. Name another.",
		"Zeile {1} ist leer und kann die Überschriften nicht enthalten. Nennen Sie eine andere.")
	SheetNeedsType = define(Malformed,
		"The sheet does not say what its rows are. Name their type, one of: {1}.",
		"Die Tabelle sagt nicht, was ihre Zeilen sind. Nennen Sie deren Typ: {1}.")
	NoSuchColumn = define(Malformed,
		"There is no column {1}. The headings are: {2}.",
		"Es gibt keine Spalte {1}. Die Überschriften lauten: {2}.")
	NoSuchColumnTarget = define(Malformed,
		"{1} is no property that a column can fill. Give a URI, one of uri, custom, custom-text and skip, or one of: {2}.",
		"{1} ist keine Eigenschaft, die eine Spalte füllen kann. Nennen Sie einen URI, eines von uri, custom, custom-text und skip oder eine von: {2}.")
	ColumnsCollide = define(Malformed,
		"The columns {1} and {2} both give {3}, which has one value. Keep one of them as a custom property.",
		"Die Spalten {1} und {2} liefern beide {3}, das nur einen Wert hat. Behalten Sie eine davon als eigene Eigenschaft.")
	ColumnRequired = define(Missing,
		"No column gives {1}, which a new row needs. Say which of these does: {2}.",
		"Keine Spalte liefert {1}, was eine neue Zeile braucht. Geben Sie an, welche es ist: {2}.")
	OtherList = define(Conflict,
		"This looks like another list than the one that it would update. Rows that differ from their resource: {1} of {2}. Row {3} would replace {5} of {4} with {6}. Give the identifiers a prefix to make new resources, or confirm that the old ones are to be overwritten.",
		"Das sieht nach einer anderen Liste aus als der, die sie aktualisieren würde. Zeilen, die von ihrer Ressource abweichen: {1} von {2}. Zeile {3} würde {5} von {4} durch {6} ersetzen. Geben Sie den Kennungen ein Präfix, damit neue Ressourcen entstehen, oder bestätigen Sie das Überschreiben der alten.")
	OtherServersList = define(Conflict,
		"This looks like a list from another server with the same URIs. Rows that differ from their resource: {1} of {2}. Row {3} would replace {5} of {4} with {6}. Give the identifiers a prefix to add new resources beside the ones here, or confirm that those are to be overwritten.",
		"Das sieht nach einer Liste von einem anderen Server mit denselben URIs aus. Zeilen, die von ihrer Ressource abweichen: {1} von {2}. Zeile {3} würde {5} von {4} durch {6} ersetzen. Geben Sie den Kennungen ein Präfix, damit neue Ressourcen neben den hiesigen entstehen, oder bestätigen Sie deren Überschreiben.")
	BadRows          = define(Conflict, "Nothing was imported.", "Es wurde nichts importiert.")
	OneProblem       = define(Conflict, "Mend the problem and try again.", "Beheben Sie das Problem und versuchen Sie es erneut.")
	SomeProblems     = define(Conflict, "Mend the {1} problems and try again.", "Beheben Sie die {1} Probleme und versuchen Sie es erneut.")
	UseFlag          = define(Malformed, "The flag for that is {1}.", "Die Option dafür ist {1}.")
	UseFlags         = define(Malformed, "The flags for these are {1} and {2}.", "Die Optionen dafür sind {1} und {2}.")
	BadImportSetting = define(Malformed,
		"The setting {1} cannot be {2}. It takes: {3}.",
		"Die Einstellung {1} kann nicht {2} sein. Möglich ist: {3}.")
	OnlyForCSV = define(Malformed,
		"--project and --type choose the rows of a CSV export. Leave them out, or add --format csv.",
		"--project und --type wählen die Zeilen eines CSV-Exports. Lassen Sie sie weg oder ergänzen Sie --format csv.")
	NothingToMap = define(Malformed,
		"--map is for columns, and none of the files is a spreadsheet. Leave it out, or give --format csv.",
		"--map gilt für Spalten, und keine der Dateien ist eine Tabelle. Lassen Sie es weg oder geben Sie --format csv an.")
	NoUpload = define(Malformed,
		"No file arrived. Choose a CSV, TSV or xlsx file.",
		"Es ist keine Datei angekommen. Wählen Sie eine CSV-, TSV- oder xlsx-Datei.")
	UploadTooLarge = define(TooLarge,
		"The file is too large for this page, which takes {1} MiB. Split it, or use the command oslcd import.",
		"Die Datei ist zu groß für diese Seite, die {1} MiB annimmt. Teilen Sie sie auf oder verwenden Sie den Befehl oslcd import.")
)

// What is wrong with a row of a spreadsheet, or with a cell.
var (
	AtRow  = define(Malformed, "{1}, row {2}:", "{1}, Zeile {2}:")
	AtCell = define(Malformed, "{1}, row {2}, column {3}:", "{1}, Zeile {2}, Spalte {3}:")

	BeyondHeader = define(Malformed,
		"{1} stands beyond the last heading. Put quotes around a cell that holds the separator, or give the column a heading.",
		"{1} steht hinter der letzten Überschrift. Setzen Sie eine Zelle, die das Trennzeichen enthält, in Anführungszeichen oder geben Sie der Spalte eine Überschrift.")
	SplitRow = define(Malformed,
		"The row ends early and seems to go on in row {1}. Put quotes around the cell that holds a line break or, if these are rows of their own, give each as many separators as the headings have.",
		"Die Zeile endet vorzeitig und scheint in Zeile {1} weiterzugehen. Setzen Sie die Zelle mit dem Zeilenumbruch in Anführungszeichen oder geben Sie, wenn es eigene Zeilen sind, jeder so viele Trennzeichen wie den Überschriften.")
	ErrorCell = define(Malformed,
		"The cell holds the error {1}, not a value. Correct its formula, or empty it.",
		"Die Zelle enthält den Fehler {1} statt eines Werts. Berichtigen Sie die Formel oder leeren Sie die Zelle.")
	UncomputedCell = define(Malformed,
		"The result of the formula {1} was not saved. Open the workbook in a spreadsheet and save it again.",
		"Das Ergebnis der Formel {1} wurde nicht gespeichert. Öffnen Sie die Arbeitsmappe in einer Tabellenkalkulation und speichern Sie sie neu.")
	DamagedCell = define(Malformed,
		"The cell holds a zero byte, so the file is damaged or its encoding is wrong. Type the cell again.",
		"Die Zelle enthält ein Nullbyte; die Datei ist beschädigt oder ihre Kodierung falsch. Geben Sie die Zelle neu ein.")
	AmbiguousDate = define(Malformed,
		"{1} can be {2} or {3}, and the other dates do not settle it. Say whether the day or the month comes first.",
		"{1} kann {2} oder {3} sein, und die anderen Daten klären es nicht. Geben Sie an, ob der Tag oder der Monat vorn steht.")
	AmbiguousNumber = define(Malformed,
		"{1} can be {2} or {3}, and the other numbers do not settle it. Say whether decimals follow a point or a comma.",
		"{1} kann {2} oder {3} sein, und die anderen Zahlen klären es nicht. Geben Sie an, ob Dezimalstellen auf einen Punkt oder ein Komma folgen.")
	UnreadableDate = define(Conflict,
		"{1} is no date. Write it like 2024-01-31 or 2024-01-31 14:30.",
		"{1} ist kein Datum. Schreiben Sie es wie 2024-01-31 oder 2024-01-31 14:30.")
	UnreadableNumber = define(Conflict,
		"{1} is no number. Write it like 1234.5, without a unit.",
		"{1} ist keine Zahl. Schreiben Sie sie wie 1234.5, ohne Einheit.")
	UnreadableBoolean = define(Conflict,
		"{1} is neither true nor false. Write yes or no.",
		"{1} ist weder wahr noch falsch. Schreiben Sie ja oder nein.")
	NotARowURI = define(Malformed,
		"{1} is no URI. Give a whole one, or leave the cell empty for a new resource.",
		"{1} ist kein URI. Geben Sie einen vollständigen an oder lassen Sie die Zelle für eine neue Ressource leer.")
	DuplicateRow = define(Conflict,
		"{1} is also in row {2} of {3}. Give each row its own, or remove one.",
		"{1} steht auch in Zeile {2} von {3}. Geben Sie jeder Zeile einen eigenen Wert oder entfernen Sie eine.")
	RowOfOtherType = define(Conflict,
		"The resource {1} has the type {2}, not {3}. Empty the row's URI and identifier to make a new one.",
		"Die Ressource {1} hat den Typ {2}, nicht {3}. Leeren Sie URI und Kennung der Zeile, um eine neue anzulegen.")
	NoLinkTarget = define(Conflict,
		"{1} names no row, and no resource that {2} can link to. Give an identifier or a URI, import the target first, or keep the column as a custom property.",
		"{1} nennt keine Zeile und keine Ressource, auf die {2} verweisen kann. Geben Sie eine Kennung oder einen URI an, importieren Sie zuerst das Ziel oder behalten Sie die Spalte als eigene Eigenschaft.")
	SeveralLinkTargets = define(Conflict,
		"{1} can mean {2} or {3}. Give the identifier or the URI of one.",
		"{1} kann {2} oder {3} meinen. Geben Sie die Kennung oder den URI des Gemeinten an.")
)

// What is wrong with the values of a spreadsheet's column.
var (
	NoColumnForValue = define(Malformed,
		"A value is mapped in the column {1}, which is not there. The headings are: {2}.",
		"Ein Wert wird in der Spalte {1} zugeordnet, die es nicht gibt. Die Überschriften lauten: {2}.")
	AtCells = define(Malformed, "{1}, {2} rows ({3}), column {4}:", "{1}, {2} Zeilen ({3}), Spalte {4}:")
)
