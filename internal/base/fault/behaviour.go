package fault

// What is wrong with the workflow, hierarchy, links or columns that a shape declares.
var (
	NoSuchWorkflow = define(Malformed,
		"{1} has {2} as its oslcd:workflow, but no file describes that. Add it, with the type oslcd:Workflow.",
		"{1} hat {2} als oslcd:workflow, doch keine Datei beschreibt ihn. Ergänzen Sie ihn mit dem Typ oslcd:Workflow.")
	UnusedWorkflow = define(Malformed,
		"No shape has the workflow {1}. Name it with oslcd:workflow on a shape, or remove it.",
		"Keine Shape hat den Workflow {1}. Nennen Sie ihn mit oslcd:workflow an einer Shape oder entfernen Sie ihn.")
	WorkflowOfProject = define(Conflict,
		"{1} follows the workflow of each project. Remove its oslcd:workflow, and use the command oslcd project workflow.",
		"{1} folgt dem Workflow des jeweiligen Projekts. Entfernen Sie oslcd:workflow und verwenden Sie den Befehl oslcd project workflow.")
	NeedsTerm = define(Malformed,
		"{1} has {2}, so it needs {3} too. Add that, or remove {2}.",
		"{1} hat {2} und braucht daher auch {3}. Ergänzen Sie es oder entfernen Sie {2}.")
	AlreadyDeclared = define(Conflict,
		"{1} already has {3} as its {2}, and cannot have another. Remove the new one.",
		"{1} hat schon {3} als {2} und kann kein anderes erhalten. Entfernen Sie das neue.")
	DeclaredByBase = define(Conflict,
		"{1} gets its {2} from its superclass {3}, and cannot have its own. Remove {2}, or the rdfs:subClassOf.",
		"{1} erbt {2} von der Oberklasse {3} und kann kein eigenes haben. Entfernen Sie {2} oder das rdfs:subClassOf.")
	BadStateProperty = define(Malformed,
		"{1} cannot hold the state of {2}. As its oslcd:stateProperty, name an xsd:string property that has no other use.",
		"{1} kann den Zustand von {2} nicht aufnehmen. Nennen Sie als oslcd:stateProperty eine xsd:string-Eigenschaft ohne andere Aufgabe.")
	BadParentProperty = define(Malformed,
		"{1} cannot be the oslcd:parentProperty of {2}. List it under oslc:property as an optional, writable link whose oslc:range is {2}.",
		"{1} kann nicht oslcd:parentProperty von {2} sein. Führen Sie es unter oslc:property als optionalen, schreibbaren Verweis mit oslc:range {2} auf.")
	NotInShape = define(Malformed,
		"{1} names {2}, which is not a stored property of {3}. Correct it, or list it under oslc:property.",
		"{1} nennt {2}, was keine gespeicherte Eigenschaft von {3} ist. Berichtigen Sie es oder führen Sie es unter oslc:property auf.")
	NeedsList = define(Malformed,
		"{1} needs one RDF list as its {2}. In Turtle, put the items in round brackets, with no commas.",
		"{1} braucht genau eine RDF-Liste als {2}. Setzen Sie die Einträge in Turtle ohne Kommas in runde Klammern.")
	TraceNeedsLink = define(Malformed,
		"{1} has oslcd:trace, so it must be a link. Give it the oslc:valueType oslc:Resource.",
		"{1} hat oslcd:trace und muss daher ein Verweis sein. Geben Sie als oslc:valueType oslc:Resource an.")
	InverseSameDirection = define(Malformed,
		"{1} and {2} are inverses, so their oslcd:trace must be opposite. Correct one of them.",
		"{1} und {2} sind zueinander invers und brauchen entgegengesetzte oslcd:trace. Berichtigen Sie eines davon.")
)

// The refusals of a workflow or a hierarchy, for a type that is not a change request.
var (
	ActionPropertyTakenInType = define(Conflict,
		"The action {1} would be shown as {2}, which {3} has for something else. Give it another oslc:propertyDefinition.",
		"Die Aktion {1} erschiene als {2}, was {3} schon anders verwendet. Geben Sie ihr ein anderes oslc:propertyDefinition.")
	ActionOnFixedPropertyInType = define(Conflict,
		"The action {1} requires or clears {2}, which the server sets or {3} must keep. Name another property.",
		"Die Aktion {1} verlangt oder leert {2}, was der Server setzt oder {3} behalten muss. Nennen Sie eine andere Eigenschaft.")
	StatesInUse = define(Conflict,
		"The workflow has no state, or no action, for some resources ({1} in all): {2}. Give a state that name as its oslcd:alias, or move them first.",
		"Der Workflow hat für einige Ressourcen (insgesamt {1}) keinen Zustand oder keine Aktion: {2}. Geben Sie einem Zustand diesen Namen als oslcd:alias oder bewegen Sie sie zuerst weiter.")
	NotInHierarchy = define(Conflict,
		"{1} cannot be a value of {2}, since it is no {3} of this server that you can read. Check the URI.",
		"{1} kann kein Wert von {2} sein, da es keine für Sie lesbare Ressource vom Typ {3} dieses Servers ist. Prüfen Sie den URI.")
	HierarchyCycle = define(Conflict,
		"{1} would be its own ancestor. Give it another {2}, or first take that parent out from under it.",
		"{1} wäre sein eigener Vorfahr. Geben Sie ein anderes {2} an oder lösen Sie dieses zuerst aus dem Zweig darunter.")
	ChildrenInImportOfType = define(Conflict,
		"An import cannot set oslcd:child. Give each child its {1} instead.",
		"Ein Import kann oslcd:child nicht setzen. Geben Sie stattdessen jedem Kind sein {1}.")
)
