package fault

// What the pages of baselines and streams refuse.
var (
	NotInConfiguration = define(NotFound,
		"The configuration “{2}” does not have the resource {1}, but main does.",
		"Die Konfiguration „{2}“ enthält die Ressource {1} nicht, main dagegen schon.")
	ConfigurationPageOutdated = define(Conflict,
		"The configuration changed while you were editing, so nothing was saved. Saving again replaces its values with those below.",
		"Die Konfiguration wurde während Ihrer Bearbeitung geändert; daher wurde nichts gespeichert. Erneutes Speichern ersetzt ihre Werte durch die folgenden.")
	MergePreviewOutdated = define(Conflict,
		"One of the two sides changed after the preview was shown, so nothing was merged. Look at the new preview below, and merge again.",
		"Eine der beiden Seiten wurde nach der Vorschau geändert; daher wurde nichts zusammengeführt. Prüfen Sie die neue Vorschau und führen Sie erneut zusammen.")
)
