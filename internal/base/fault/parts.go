package fault

// What the parts of a resource refuse.
var (
	UpdateOfPart = define(Conflict,
		"This belongs to {1}, and an update cannot change it. Change it through that resource, or delete the whole resource.",
		"Dies gehört zu {1} und lässt sich durch eine SPARQL-Änderung nicht bearbeiten. Ändern Sie es über diese Ressource oder löschen Sie die ganze Ressource.")
	PartIRITaken = define(Conflict,
		"The IRI {1} is in use outside its resource's project. Give the resource or its part another one.",
		"Der IRI {1} wird außerhalb des Projekts seiner Ressource verwendet. Geben Sie der Ressource oder ihrem Teil einen anderen.")
)
