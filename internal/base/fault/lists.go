package fault

// What stands in the way of a change from a list or a board.
var (
	NoActionToState = define(Conflict,
		"The workflow has no action that leads from {1} to {2}. From {1} it leads to: {3}.",
		"Der Workflow hat keine Aktion, die von {1} nach {2} führt. Von {1} führt er nach: {3}.")
	AlreadyInState = define(Conflict,
		"It is in the state {1} already.",
		"Es ist bereits im Zustand {1}.")
	ActionNotInState = define(Conflict,
		"“{1}” is not available in its present state.",
		"„{1}“ ist im jetzigen Zustand nicht verfügbar.")
	NoValueTyped = define(Malformed,
		"Type a value for “{1}”.",
		"Geben Sie einen Wert für „{1}“ ein.")
	ListCannotShow = define(Malformed,
		"{1} is {2}, which this list cannot show. Choose again under Display.",
		"{1} ist {2}, was diese Liste nicht anzeigen kann. Wählen Sie unter „Display“ neu.")
)
