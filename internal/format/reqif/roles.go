package reqif

import (
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The conventional names of attributes.
const (
	textName        = "ReqIF.Text"
	nameName        = "ReqIF.Name"
	chapterName     = "ReqIF.ChapterName"
	descriptionName = "ReqIF.Description"
	foreignIDName   = "ReqIF.ForeignID"
	filesName       = "ReqIF.AssociatedFiles"
)

// The names that tools give the attributes of each role, folded, the most telling first.
var (
	chapterNames = strings.Fields("reqifchaptername objectheading heading chaptername überschrift objektüberschrift")
	nameNames    = strings.Fields("reqifname title name dctermstitle summary objectshorttext titel")
	textNames    = strings.Fields(`reqiftext objecttext primarytext requirementtext richtext text statement reqifdescription description
		dctermsdescription objekttext anforderungstext beschreibung body content requirement anforderung notes plaintext`)
	idNames   = strings.Fields("reqifforeignid iepuid puid id uid identifier dctermsidentifier requirementid reqid objectidentifier objectid customid absolutenumber")
	kindNames = strings.Fields("ieobjecttype objecttype artifacttype reqifcategory type kind category requirementtype itemtype objekttyp typ art kategorie")
)

// The words by which a type, or an attribute such as Object Type, says what an object is.
var (
	requirementWords = strings.Fields("requirement requirements req anforderung anforderungen exigence")
	headingWords     = strings.Fields("heading headline header section chapter folder überschrift ueberschrift kapitel abschnitt ordner")
	neutralWords     = strings.Fields("a an type typ object objekt spec item artifact element entry level only")
	negations        = strings.Fields("no non not keine")
	noteWords        = strings.Fields(`note notes info information informational informative comment remark text prose paragraph example
		justification rationale explanation figure picture image diagram placeholder glossary hinweis kommentar anmerkung erläuterung`)
)

// roles says which attributes of a type have a meaning here. It depends on the type alone, so that two files agree.
type roles struct {
	chapter, name, text      *model.Definition
	prefix, files, tableType *model.Definition
	deleted                  *model.Definition
	ids, kinds               []*model.Definition
	textIsGuess              bool
}

func rolesOf(t *model.Type) *roles {
	byName := map[string]*model.Definition{}
	for _, d := range slices.Backward(t.Definitions) {
		if !strings.HasPrefix(d.ID, ownAttributePrefix) {
			byName[lenient.Fold(nameOf(d))] = d
		}
	}
	named := func(names []string, kinds ...model.Kind) (found []*model.Definition) {
		for _, name := range names {
			if d := byName[name]; d != nil && (d.Kind.IsText() || slices.Contains(kinds, d.Kind)) {
				found = append(found, d)
			}
		}
		return found
	}
	first := func(names ...string) *model.Definition { return append(named(names), nil)[0] }
	r := &roles{
		chapter: first(chapterNames...), name: first(nameNames...), text: first(textNames...), ids: named(idNames, model.Integer),
		kinds: named(kindNames, model.Enumeration), prefix: first("reqifprefix"), files: first(lenient.Fold(filesName)),
		tableType: byName["tabletype"], deleted: byName["reqifforeigndeleted"],
	}
	// A tool that uses the conventional names for titles would use that for the text too.
	isConventional := func(d *model.Definition) bool {
		return d != nil && strings.HasPrefix(d.Name, "ReqIF.") && !strings.HasPrefix(d.ID, ownPrefix)
	}
	if r.text == nil && t.Of == model.Object && !isConventional(r.name) && !isConventional(r.chapter) {
		r.text, r.textIsGuess = r.guessText(t), true
	}
	return r
}

// nameOf returns a definition's name. Some tools give it none, but an identifier that is words.
func nameOf(d *model.Definition) string {
	if d.Name == "" && !strings.ContainsAny(d.ID, "0123456789") {
		return d.ID
	}
	return d.Name
}

// guessText returns the first XHTML attribute that has no other role, or else the first such string.
func (r *roles) guessText(t *model.Type) *model.Definition {
	for _, kind := range []model.Kind{model.XHTML, model.String} {
		for _, d := range t.Definitions {
			hasRole := d == r.chapter || d == r.name || slices.Contains(r.ids, d) || slices.Contains(r.kinds, d)
			if d.Kind == kind && !hasRole && !strings.HasPrefix(d.Name, "ReqIF.") && !strings.HasPrefix(d.ID, ownAttributePrefix) {
				return d
			}
		}
	}
	return nil
}

// isKeptOnly reports whether an attribute is returned to its sender without becoming a property.
func (r *roles) isKeptOnly(d *model.Definition) bool {
	return d == r.files || r.tableType != nil && strings.HasPrefix(d.Name, "Table")
}

// words splits a name at its spaces, its punctuation and its inner capitals.
func words(name string) []string {
	var spaced []rune
	var last rune
	for _, c := range name {
		if unicode.IsUpper(c) && unicode.IsLower(last) {
			spaced = append(spaced, ' ')
		}
		spaced, last = append(spaced, c), c
	}
	return strings.FieldsFunc(string(spaced), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

// classNamed returns the class that a name speaks of, or "". Its last telling word decides: a type may be named
// after its module, and "Driver Information System" or "Section 3 Requirements" holds neither notes nor headings.
func classNamed(name string) rdf.IRI {
	telling := slices.DeleteFunc(words(name), func(word string) bool {
		return literal.IsDigits(word) || slices.Contains(neutralWords, strings.ToLower(word))
	})
	isIn := func(wanted []string) func(string) bool {
		return func(word string) bool { return slices.Contains(wanted, strings.ToLower(word)) }
	}
	last, isRequirement := telling[max(len(telling)-1, 0):], slices.ContainsFunc(telling, isIn(requirementWords))
	switch {
	case slices.ContainsFunc(last, isIn(headingWords)):
		return terms.OwnHeadingClass
	case isRequirement && isIn(negations)(telling[0]) && len(telling) == 2, slices.ContainsFunc(last, isIn(noteWords)):
		return terms.OwnNoteClass
	case isRequirement:
		return vocab.RMRequirementClass
	}
	return ""
}

// standardLinks has the links of OSLC RM by the folded names of the types of relations that mean them.
var standardLinks = func() map[string]rdf.IRI {
	links := map[string]rdf.IRI{}
	for property, synonyms := range map[string]string{
		"satisfies":     "satisfy satisfaction fulfils fulfills realizes realises realization derivedfrom derivesfrom erfüllt",
		"satisfiedBy":   "fulfilledby realizedby realisedby",
		"decomposes":    "decompose decomposition parent childof",
		"decomposedBy":  "decomposedinto parentof",
		"elaborates":    "elaborate elaboration refines refine refinement verfeinert",
		"elaboratedBy":  "refinedby",
		"specifies":     "specify",
		"constrains":    "constrain",
		"validatedBy":   "verifiedby testedby",
		"specifiedBy":   "",
		"constrainedBy": "", "implementedBy": "", "affectedBy": "", "trackedBy": "",
	} {
		for name := range strings.FieldsSeq(strings.ToLower(property) + " " + synonyms) {
			links[name] = rdf.IRI(vocab.RM + property)
		}
	}
	return links
}()

// standardLink returns the link of OSLC RM that a name such as "is satisfied by" or "oslc_rm:satisfies" means, or "".
func standardLink(name string) rdf.IRI {
	name = name[strings.LastIndexAny(name, ":#")+1:]
	telling := slices.DeleteFunc(words(name), func(word string) bool {
		return slices.Contains([]string{"is", "link", "links", "relation", "relationship", "type"}, strings.ToLower(word))
	})
	return standardLinks[lenient.Fold(strings.Join(telling, ""))]
}
