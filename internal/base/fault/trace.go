package fault

// What traceability refuses.
var (
	NotTraced = define(NotFound,
		"{1} is of a type without trace links, so it has no traceability. Open that of its project.",
		"{1} hat einen Typ ohne Verfolgungslinks und daher keine Rückverfolgung. Öffnen Sie die des Projekts.")
	NothingToDerive = define(NotFound,
		"No requirement can be derived from {1}, since its type has no trace link to requirements.",
		"Aus {1} lässt sich keine Anforderung ableiten, da sein Typ keinen Verfolgungslink zu Anforderungen hat.")
	NoLinkChosen = define(Malformed,
		"No link was chosen, so nothing was confirmed. Choose the links that still hold.",
		"Es wurde kein Link gewählt; daher wurde nichts bestätigt. Wählen Sie die Links, die weiterhin gelten.")
	OnlyEquality = define(Malformed,
		"{1} is derived, so a query can only compare it by =, != or in.",
		"{1} ist abgeleitet; eine Abfrage kann es daher nur mit =, != oder in vergleichen.")
	MatrixTooLarge = define(Malformed,
		"A matrix of {1} rows and {2} columns is too large for a spreadsheet. Export that of one document, or the tree.",
		"Eine Matrix mit {1} Zeilen und {2} Spalten ist für eine Tabelle zu groß. Exportieren Sie die eines Dokuments oder den Baum.")
)
