package fault

// What is wrong with a file of shapes or a workflow.
var (
	InFile   = define(Malformed, "In {1}:", "In der Datei {1}:")
	NoShapes = define(Malformed,
		"It has no oslc:ResourceShape that names a class with oslc:describes. Add one.",
		"Die Datei enthält keine oslc:ResourceShape, die mit oslc:describes eine Klasse nennt. Ergänzen Sie eine.")
	NeedsExactlyOne = define(Malformed,
		"{1} needs exactly one {2}.",
		"{1} braucht genau ein {2}.")
	UnknownDatatype = define(Malformed,
		"{1} is not a datatype or a kind of resource. Correct it to one such as xsd:string, xsd:integer, xsd:dateTime or oslc:Resource.",
		"{1} ist weder ein Datentyp noch eine Art von Ressource. Berichtigen Sie es, etwa zu xsd:string, xsd:integer, xsd:dateTime oder oslc:Resource.")
	BadSetting = define(Malformed,
		"{1} has {2} as its {3}, which must be one of: {4}.",
		"{1} hat {2} als {3}; erlaubt ist nur: {4}.")
	BadName = define(Malformed,
		"{1} cannot be part of a URL. Use up to 64 letters, digits, hyphens and underscores, starting with a letter or a digit.",
		"{1} kann nicht Teil einer URL sein. Verwenden Sie bis zu 64 Buchstaben, Ziffern, Binde- und Unterstriche, am Anfang einen Buchstaben oder eine Ziffer.")
	DuplicateName = define(Conflict,
		"{1} and {2} both have the name {3}. Give one of them another {4}.",
		"{1} und {2} haben beide den Namen {3}. Geben Sie einem von beiden ein anderes {4}.")
	ValueTypeChanged = define(Conflict,
		"{1} already has the value type {2}, which cannot become {3}. Leave oslc:valueType out, or use a new property.",
		"{1} hat schon den Werttyp {2}, der nicht zu {3} werden kann. Lassen Sie oslc:valueType weg oder verwenden Sie eine neue Eigenschaft.")
	BadDefault = define(Malformed,
		"The default of {1} is not a value that it can have.",
		"Der Vorgabewert von {1} ist dort nicht zulässig.")
	SubclassCycle = define(Malformed,
		"{1} is a subclass of itself. Remove one rdfs:subClassOf.",
		"{1} ist eine Unterklasse von sich selbst. Entfernen Sie ein rdfs:subClassOf.")
	InProgressNotOpen = define(Malformed,
		"The state {1} holds oslc_cm:inProgress, so it must hold oslc_cm:open too. Add that to its oslcd:holds.",
		"Im Zustand {1} gilt oslc_cm:inProgress, also muss auch oslc_cm:open gelten. Ergänzen Sie es unter oslcd:holds.")
	EffectContradictsState = define(Malformed,
		"The action {1} changes {2}, which the state {3} decides. List it under that state's oslcd:keeps instead.",
		"Die Aktion {1} ändert {2}, worüber der Zustand {3} entscheidet. Führen Sie es dort stattdessen unter oslcd:keeps auf.")
	ActionHasNoEffect = define(Malformed,
		"The action {1} would never apply. Give it oslcd:from, and oslcd:to or oslcd:sets.",
		"Die Aktion {1} wäre nie anwendbar. Geben Sie ihr oslcd:from sowie oslcd:to oder oslcd:sets.")
	UnreachableState = define(Malformed,
		"No action leads from the initial state to {1}. Add one, or remove the state.",
		"Keine Aktion führt vom Anfangszustand zu {1}. Ergänzen Sie eine oder entfernen Sie den Zustand.")
)

// What is wrong with a resource's values.
var (
	PropertyRequired = define(Missing,
		"{1} is required. Give it a value.",
		"{1} ist erforderlich. Geben Sie einen Wert an.")
	TooManyValues = define(Conflict,
		"{1} takes one value, and was given {2}. Remove the others.",
		"{1} nimmt einen Wert auf, angegeben sind {2}. Entfernen Sie die übrigen.")
	WrongValueType = define(Conflict,
		"{1} is not a valid value of {2}. Give a value of the type {3}.",
		"{1} ist kein gültiger Wert für {2}. Geben Sie einen Wert vom Typ {3} an.")
	NotALink = define(Conflict,
		"{1} is not a valid value of {2}, which is a link. Give a URI.",
		"{1} ist kein gültiger Wert für den Verweis {2}. Geben Sie einen URI an.")
	NotAllowed = define(Conflict,
		"{1} is not an allowed value of {2}. Choose from: {3}.",
		"{1} ist für {2} nicht zugelassen. Zur Wahl stehen: {3}.")
	TooLong = define(Conflict,
		"{1} may have {2} characters, and has {3}. Shorten it.",
		"{1} darf {2} Zeichen haben und hat {3}. Kürzen Sie den Text.")
)
