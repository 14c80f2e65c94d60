package fault

// What the import of a spreadsheet has assumed or left out. These are notes in its report, and refuse nothing.
var (
	NoteCharset = define(Malformed,
		"The file is not UTF-8. It was read as {1}, which gives {2}.",
		"Die Datei ist nicht in UTF-8. Sie wurde als {1} gelesen, was {2} ergibt.")
	NoteWorksheet = define(Malformed,
		"Of the worksheets {1}, only {2} was read.",
		"Von den Arbeitsblättern {1} wurde nur {2} gelesen.")
	NoteHeaderRow = define(Malformed,
		"The headings are in row {1}; what stands above them was left out.",
		"Die Überschriften stehen in Zeile {1}; was darüber steht, wurde ausgelassen.")
	NoteNoHeadings = define(Malformed,
		"Row {1} names no property. If it holds data, it is not imported: put headings above it.",
		"Zeile {1} nennt keine Eigenschaft. Wenn sie Daten enthält, wird sie nicht importiert: Setzen Sie Überschriften darüber.")
	NoteUnits = define(Malformed,
		"Row {1} holds units and was left out.",
		"Zeile {1} enthält Einheiten und wurde ausgelassen.")
	NoteTotals = define(Malformed,
		"Row {1} holds totals and was left out.",
		"Zeile {1} enthält Summen und wurde ausgelassen.")
	NoteStatusColumn = define(Malformed,
		"The status was taken from column {1}.",
		"Der Status wurde der Spalte {1} entnommen.")
	NoteClosedBy = define(Malformed,
		"No column gives the status. Rows are closed where column {1} says so, and other new ones are open.",
		"Keine Spalte nennt den Status. Zeilen sind geschlossen, wo die Spalte {1} das sagt, und andere neue sind offen.")
	NoteNoStatus = define(Malformed,
		"No column gives the status, so new rows are open.",
		"Keine Spalte nennt den Status, daher sind neue Zeilen offen.")
	NoteOwnRows = define(Malformed,
		"The rows under {1} are resources of this server, and were taken for them.",
		"Die Zeilen unter {1} sind Ressourcen dieses Servers und wurden als diese behandelt.")
	NoteKindsKept = define(Malformed,
		"Headings, notes and modules that an earlier import made requirements stay requirements: {1}.",
		"Überschriften, Anmerkungen und Module, die ein früherer Import zu Anforderungen gemacht hat, bleiben Anforderungen: {1}.")
	NoteOutlineColumns = define(Malformed,
		"The columns Section, Level and Kind were left out, since a spreadsheet does not change a document's outline.",
		"Die Spalten Section, Level und Kind wurden ausgelassen, da eine Tabelle die Gliederung eines Dokuments nicht ändert.")
	NoteNewPeople = define(Malformed,
		"New people, each with an e-mail address: {1}.",
		"Neue Personen, jede mit E-Mail-Adresse: {1}.")
	NoteNewComments = define(Malformed,
		"New comments: {1}.",
		"Neue Kommentare: {1}.")
	NoteMergedRows = define(Malformed,
		"Rows that repeat an identifier under another URI were merged with the row that they repeat: {1}.",
		"Zeilen, die eine Kennung unter einer anderen URI wiederholen, wurden mit der wiederholten Zeile vereint: {1}.")
	NoteDoubledRows = define(Malformed,
		"Rows that repeat an identifier, but got a resource of their own in an earlier import, keep it: {1}.",
		"Zeilen, die eine Kennung wiederholen, aber bei einem früheren Import eine eigene Ressource bekamen, behalten diese: {1}.")
	NotePartOfDocument = define(Malformed,
		"The rows are a small part of the document {1}, so its outline stays as it is.",
		"Die Zeilen sind ein kleiner Teil des Dokuments {1}, daher bleibt seine Gliederung, wie sie ist.")
	NoteDocument = define(Malformed,
		"The rows form the document {1}.",
		"Die Zeilen bilden das Dokument {1}.")
	NoteStateIsOpen = define(Malformed,
		"The state {1} counts as open. To change that, map it to the state that it is like.",
		"Der Zustand {1} gilt als offen. Um das zu ändern, ordnen Sie ihm den Zustand zu, dem er gleicht.")
	NoteWorkflow = define(Malformed,
		"The project gets a workflow with the states {1}, in which each leads to every other.",
		"Das Projekt erhält einen Workflow mit den Zuständen {1}, in dem jeder zu jedem anderen führt.")
	NoteRepeatedHeadings = define(Malformed,
		"Row {1} repeats the headings and was left out.",
		"Zeile {1} wiederholt die Überschriften und wurde ausgelassen.")
	NoteSecondTable = define(Malformed,
		"Row {1} holds the headings of another table and was left out. The rows below it were read by those.",
		"Zeile {1} enthält die Überschriften einer weiteren Tabelle und wurde ausgelassen. Die Zeilen darunter wurden nach diesen gelesen.")
	NoteEndOfTable = define(Malformed,
		"What follows from row {1} on describes the export, and was left out.",
		"Was ab Zeile {1} folgt, beschreibt den Export und wurde ausgelassen.")
	NoteMissingTargets = define(Malformed,
		"Links in column {1} whose targets are not here are kept as text in {2}: {3}. Import the file again after their targets.",
		"Links in der Spalte {1}, deren Ziele fehlen, bleiben als Text in {2} erhalten: {3}. Importieren Sie die Datei nach ihren Zielen erneut.")
	NoteLostType = define(Malformed,
		"Row {1} has {2} for {3}, which took only {4} until now. From now on it takes any value.",
		"Zeile {1} hat {2} für {3}, wo bisher nur {4} erlaubt war. Von nun an ist jeder Wert erlaubt.")
	NoteRepeatedRows = define(Malformed,
		"Rows that are the same as an earlier one were left out: {1}.",
		"Zeilen, die einer früheren gleichen, wurden ausgelassen: {1}.")
	NoteOriginalCreator = define(Malformed,
		"Only an administrator can name who created a resource. New ones get you as their creator, and the sheet's is kept as {1}.",
		"Nur ein Administrator kann angeben, wer eine Ressource erstellt hat. Neue erhalten Sie als Ersteller, und der aus der Tabelle bleibt als {1} erhalten.")
	NoteOutdatedRows = define(Malformed,
		"Rows that overwrite a change newer than their time of modification: {1}.",
		"Zeilen, die eine Änderung überschreiben, die neuer ist als ihre Änderungszeit: {1}.")
	NoteRetitledRows = define(Malformed,
		"Rows that give their resource another title: {1}.",
		"Zeilen, die ihrer Ressource einen anderen Titel geben: {1}.")
	NoteRestoredRows = define(Malformed,
		"Rows that bring back a deleted resource: {1}.",
		"Zeilen, die eine gelöschte Ressource zurückholen: {1}.")
	NoteMoreRows = define(Malformed,
		"That is so for {1} more.",
		"Das gilt für {1} weitere.")
	NoteDayFirst = define(Malformed,
		"Dates were read with the day first, since the other order does not fit the rows.",
		"Datumsangaben wurden mit dem Tag zuerst gelesen, da die andere Reihenfolge nicht zu den Zeilen passt.")
	NoteMonthFirst = define(Malformed,
		"Dates were read with the month first, since the other order does not fit the rows.",
		"Datumsangaben wurden mit dem Monat zuerst gelesen, da die andere Reihenfolge nicht zu den Zeilen passt.")
	NoteFlag = define(Malformed,
		"{1} changes that.",
		"{1} ändert das.")
)
