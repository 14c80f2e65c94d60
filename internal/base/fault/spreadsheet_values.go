package fault

// What is wrong with the values of a spreadsheet's column.
var (
	NoColumnForValue = define(Malformed,
		"A value is mapped in the column {1}, which is not there. The headings are: {2}.",
		"Ein Wert wird in der Spalte {1} zugeordnet, die es nicht gibt. Die Überschriften lauten: {2}.")
	AtCells = define(Malformed, "{1}, {2} rows ({3}), column {4}:", "{1}, {2} Zeilen ({3}), Spalte {4}:")
)
