package fault

// What the web interface's forms refuse.
var (
	EditConflict = define(Conflict,
		"Someone else changed this while you were editing: {1}. Nothing was saved. Compare the two versions, and save again to replace theirs with yours.",
		"Während Ihrer Bearbeitung hat jemand anderes Folgendes geändert: {1}. Nichts wurde gespeichert. Vergleichen Sie beide Fassungen und speichern Sie erneut, um die andere durch Ihre zu ersetzen.")
	BadMarkup = define(Conflict,
		"{1} is not well-formed XHTML. Close each element and write & as &amp;, or untick XHTML to save it as plain text.",
		"{1} ist kein wohlgeformtes XHTML. Schließen Sie jedes Element und schreiben Sie & als &amp;, oder wählen Sie XHTML ab, um reinen Text zu speichern.")
	NoSuchTarget = define(Conflict,
		"“{1}” in {2} is neither a URI nor the identifier of a resource. Pick the resource, or paste its whole address.",
		"„{1}“ in {2} ist weder ein URI noch die Kennung einer Ressource. Wählen Sie die Ressource aus oder fügen Sie ihre vollständige Adresse ein.")
	NotLinked = define(Conflict,
		"“{1}” is not among the links in {2}, so it cannot be removed. Check its identifier or URI, or take the line out.",
		"„{1}“ gehört nicht zu den Links in {2} und kann daher nicht entfernt werden. Prüfen Sie die Kennung oder den URI, oder löschen Sie die Zeile.")
	AmbiguousName = define(Conflict,
		"Several people are called “{1}”. Use Pick beside {2} to choose one, or give the identifier.",
		"Mehrere Personen heißen „{1}“. Wählen Sie mit Pick neben {2} eine aus, oder geben Sie die Kennung an.")
	PageOutdated = define(Conflict,
		"The resource changed after the page was shown, so nothing was done. Look at it again, and then repeat this.",
		"Die Ressource wurde geändert, nachdem die Seite angezeigt wurde; daher ist nichts geschehen. Sehen Sie sie erneut an und wiederholen Sie den Vorgang.")
)
