package fault

// Why a ReqIF file cannot be read.
var (
	NotReqIF = define(Malformed,
		"This is not ReqIF: it is neither XML with the root element REQ-IF nor a ZIP archive.",
		"Das ist kein ReqIF: weder XML mit dem Wurzelelement REQ-IF noch ein ZIP-Archiv.")
	RIFIsNotReqIF = define(Malformed,
		"This is RIF, the predecessor of ReqIF. Export it again as ReqIF 1.0 or later.",
		"Das ist RIF, der Vorgänger von ReqIF. Exportieren Sie es erneut als ReqIF 1.0 oder neuer.")
	ReqIFDamaged = define(Malformed,
		"The file is damaged or truncated ({1}). Get a new copy of it.",
		"Die Datei ist beschädigt oder unvollständig ({1}). Besorgen Sie eine neue Kopie.")
	ReqIFArchiveWithoutDocument = define(Malformed,
		"The archive has no file whose name ends in .reqif.",
		"Das Archiv enthält keine Datei, deren Name auf .reqif endet.")
	ReqIFArchiveEncrypted = define(Malformed,
		"The archive has a password. Pack it again without one.",
		"Das Archiv hat ein Kennwort. Packen Sie es ohne Kennwort neu.")
	ReqIFPathLeavesArchive = define(Malformed,
		"The archive has the entry {1}, whose path leads out of it.",
		"Das Archiv enthält den Eintrag {1}, dessen Pfad aus ihm hinausführt.")
	ReqIFTooLarge = define(TooLarge,
		"The file is larger than the limit of {1}. Export its documents one at a time.",
		"Die Datei ist größer als die Grenze von {1}. Exportieren Sie ihre Dokumente einzeln.")
	ReqIFUploadTooLarge = define(TooLarge,
		"The upload is larger than this page's limit of {1}. The command oslcd import takes larger files.",
		"Der Upload ist größer als die Grenze dieser Seite von {1}. Der Befehl oslcd import nimmt größere Dateien an.")
	ReqIFNoUpload = define(Malformed,
		"No file arrived. Choose a .reqif or a .reqifz file.",
		"Es ist keine Datei angekommen. Wählen Sie eine .reqif- oder .reqifz-Datei.")
	ReqIFEmbeddedTooLarge = define(TooLarge,
		"The embedded file {1} is larger than the limit of {2} for an attachment.",
		"Die eingebettete Datei {1} ist größer als die Grenze von {2} für einen Anhang.")
	ReqIFTooMuchXML = define(TooLarge,
		"The XML is larger than the limit of {1} for one import. Export the documents one at a time.",
		"Das XML ist größer als die Grenze von {1} für einen Import. Exportieren Sie die Dokumente einzeln.")
	ReqIFTooManyElements = define(TooLarge,
		"The file has more than the limit of {1} objects, relations and types. Export its documents one at a time.",
		"Die Datei hat mehr als die Grenze von {1} Objekten, Beziehungen und Typen. Exportieren Sie ihre Dokumente einzeln.")
	ReqIFTooManyEntries = define(TooLarge,
		"The archive has more than the limit of {1} entries.",
		"Das Archiv hat mehr als die Grenze von {1} Einträgen.")
	ReqIFUnpacksTooFar = define(TooLarge,
		"The archive unpacks to more than the limit of {1}, or of {2} times its own size.",
		"Das Archiv ist entpackt größer als die Grenze von {1} oder dem {2}-Fachen seiner eigenen Größe.")
)

// Why ReqIF cannot be imported or exported.
var (
	ReqIFConflicts = define(Conflict,
		"Nothing was imported. Values that were changed both here and in the file: {1}. The first is {2} of {3}.",
		"Es wurde nichts importiert. Werte, die sowohl hier als auch in der Datei geändert wurden: {1}. Der erste ist {2} von {3}.")
	ReqIFResolveByFlags = define(Conflict,
		"Choose a side with --prefer ours or --prefer theirs, or for one resource with --resolve ID=ours or --resolve ID=theirs.",
		"Wählen Sie eine Seite mit --prefer ours oder --prefer theirs, oder für eine Ressource mit --resolve ID=ours oder --resolve ID=theirs.")
	ReqIFNoSuchSide = define(Malformed,
		"There is no side {1}. Choose ours, for what is here, or theirs, for the file.",
		"Es gibt keine Seite {1}. Wählen Sie ours für den hiesigen Stand oder theirs für die Datei.")
	ReqIFAlone = define(Malformed,
		"ReqIF cannot be imported together with other formats. Import it by itself.",
		"ReqIF lässt sich nicht zusammen mit anderen Formaten importieren. Importieren Sie es allein.")
	NotForReqIF = define(Malformed,
		"{1} does not apply to ReqIF.",
		"{1} gilt nicht für ReqIF.")
	OnlyForReqIF = define(Malformed,
		"{1} applies to ReqIF only.",
		"{1} gilt nur für ReqIF.")
	ReqIFNothingToExport = define(NotFound,
		"There is no document and no requirement to export.",
		"Es gibt kein Dokument und keine Anforderung zum Exportieren.")
)
