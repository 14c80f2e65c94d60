package fault

// NoPropertyNamed refuses a name without a prefix in a query that a user has typed.
var NoPropertyNamed = define(Malformed,
	"No property is called {1}. Use a property's label without its spaces, such as title or shortTitle.",
	"Keine Eigenschaft heißt {1}. Verwenden Sie die Bezeichnung einer Eigenschaft ohne Leerzeichen, etwa title oder shortTitle.")
