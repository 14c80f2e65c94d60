package fault

import (
	"errors"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/rdf"
)

// What is wrong with a document, whether it came as a file or as a request's body.
var (
	AtLine    = define(Malformed, "{1}, line {2}:", "{1}, Zeile {2}:")
	AtSubject = define(Malformed, "About {1}:", "Zu {1}:")
	BadSyntax = define(Malformed,
		"This is not valid {1}, at line {2}, column {3}: {4}.",
		"Das ist kein gültiges {1}, in Zeile {2}, Spalte {3}: {4}.")
	UnsupportedSyntax = define(Malformed,
		"This {1} uses something that is not supported, at line {2}, column {3}: {4}.",
		"Dieses {1} verwendet etwas, das nicht unterstützt wird, in Zeile {2}, Spalte {3}: {4}.")
	NameTheEncoding = define(Malformed,
		"A command takes an encoding as --charset windows-1252, and a request as \"; charset=windows-1252\" in Content-Type.",
		"Ein Befehl nimmt die Kodierung als --charset windows-1252 an, eine Anfrage als \"; charset=windows-1252\" in Content-Type.")
	UnknownFileFormat = define(UnsupportedMedia,
		"Its format cannot be told from its name. Give it with --format, as one of: {1}.",
		"Das Format ist am Namen nicht zu erkennen. Geben Sie es mit --format an: {1}.")
	NoSuchFormat = define(Malformed,
		"There is no format {1}. Choose from: {2}.",
		"Es gibt kein Format {1}. Zur Wahl stehen: {2}.")
	InOtherProject = define(Conflict,
		"This would change {1}, which is in the project {2}, and the import is into {3}. Leave it out, or import it into {2}.",
		"Das würde {1} im Projekt {2} ändern, importiert wird aber in {3}. Lassen Sie es weg oder importieren Sie es in {2}.")
	IRIOfAResource = define(Conflict,
		"This is the URI of a resource that was deleted or is hidden. Leave it out, or give it a type to make a new resource of it.",
		"Das ist der URI einer gelöschten oder verborgenen Ressource. Lassen Sie das Subjekt weg oder geben Sie ihm einen Typ, damit eine neue Ressource entsteht.")
	ImportedTwice = define(Conflict,
		"Another subject of this import is the same resource, {1}. Keep one of the two.",
		"Ein anderes Subjekt dieses Imports ist dieselbe Ressource, {1}. Behalten Sie eines von beiden.")
)

// OfSyntax returns the catalogue's error for one that reading a document in a
// format gave, and any other error as it is. The reason stays in English.
func OfSyntax(format string, err error) error {
	if e, ok := errors.AsType[*charset.Error](err); ok {
		err = &rdf.SyntaxError{Line: e.Line, Column: e.Column, Reason: e.Reason}
	}
	if e, ok := errors.AsType[*rdf.SyntaxError](err); ok {
		if reason, ok := strings.CutSuffix(e.Reason, charset.Unsupported); ok {
			return UnsupportedSyntax.With(format, strconv.Itoa(e.Line), strconv.Itoa(e.Column), reason)
		}
		refusal := BadSyntax.With(format, strconv.Itoa(e.Line), strconv.Itoa(e.Column), e.Reason)
		if strings.HasSuffix(e.Reason, charset.EncodingHint) {
			return refusal.Because(NameTheEncoding)
		}
		return refusal
	}
	return err
}
