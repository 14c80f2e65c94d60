package fault

// What is wrong with a command line.
var (
	WrongArguments = define(Malformed,
		"The number of arguments is wrong. Write: {1}",
		"Die Zahl der Argumente stimmt nicht. Schreiben Sie: {1}")
	NoSuchCommand = define(Malformed,
		"{1} has no command {2}. Choose from: {3}.",
		"{1} hat keinen Befehl {2}. Zur Wahl stehen: {3}.")
	FileOrReset = define(Malformed,
		"Give a file or --reset, not both.",
		"Geben Sie eine Datei oder --reset an, nicht beides.")
)
