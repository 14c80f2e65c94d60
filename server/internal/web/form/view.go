package form

import (
	"cmp"
	"embed"
	"html/template"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

//go:embed form.html
var files embed.FS

var formTemplate = page.Parse[*view](files, "form.html")

type view struct {
	Message       string
	Since         uint64
	Kinds         []page.Option
	KindWas       string
	Main, Side    []fieldView
	Links, Others []fieldView // Others are folded away
	Attributes    []fieldView // that have no value, also folded away
}

type fieldView struct {
	*field
	ID      string
	Focus   bool
	Boxes   []box
	Options []page.Option
	Links   []link
	Text    string   // of a control that is one box
	Theirs  []string // someone else's conflicting values
	Dialog  rdf.IRI
	Classes string
	MaxBody int64   // of a request, for the rich text editor
	Files   rdf.IRI // where that editor uploads to, if the resource exists

	Unlisted         int // links that Links leaves out
	Removals         string
	AllLinks         string    // the page that has those
	OwnForm          string    // the form of this field alone, if it is too large for this one
	Size             string    // of such a field, in words
	Target           *page.Ref // what the line of a oneLink leads to
	CreateTargetPath string    // the form that creates a target, if a required oneLink has none
}

// Conflicting reports whether someone else changed the field too.
func (v fieldView) Conflicting() bool { return v.conflicting }

type box struct {
	entry
	Note      string // its language or zone
	MayMarkUp bool
	IsHTML    bool // and not XHTML
}

// Render returns the fields, and the refusal if there is one, to go inside a form
// element that is sent by POST. frames are for page.Options, so that the pickers
// can show other servers' dialogs. It must not be called inside a transaction.
func (f *Form) Render() (fields template.HTML, frames []string, err error) {
	v := &view{Message: f.message, Since: f.Since, KindWas: f.kindWas}
	for _, kind := range f.kinds {
		v.Kinds = append(v.Kinds, page.Option{Value: kind.Collection, Label: kind.Title, Chosen: kind == f.in.Shape})
	}
	focus := max(0, slices.IndexFunc(f.fields, func(field *field) bool { return field.Invalid }))
	err = page.Read(f.x, func(n *page.Namer) error {
		frames = n.Servers.Origins()
		for i, field := range f.fields {
			fv, err := f.viewOf(n, field)
			if err != nil {
				return err
			}
			group := f.groupOf(v, fv)
			fv.Focus = i == focus
			*group = append(*group, fv)
		}
		return nil
	})
	if err != nil {
		return "", nil, err
	}
	fields, err = formTemplate.Render(f.x, v)
	return fields, frames, err
}

var (
	// usualLinks are visible even when they are empty, and unusual values are not.
	usualLinks    = []rdf.IRI{vocab.CMImplementsRequirement, vocab.DCContributor, vocab.RMUses, vocab.RMImplementedBy, vocab.RMValidatedBy}
	unusualValues = []rdf.IRI{vocab.DCType, vocab.OSLCShortTitle}
)

func (f *Form) groupOf(v *view, field fieldView) *[]fieldView {
	unusual := slices.Contains(unusualValues, field.Definition) || field.Control == oneLink && field.Options == nil && field.Dialog == ""
	if field.Control == links {
		namespace := naming.Namespace(field.Definition)
		isParent := f.in.Shape.Hierarchy != nil && f.in.Shape.Hierarchy.Parent == field.Definition
		unusual = !isParent && !slices.Contains(usualLinks, field.Definition) && (namespace == vocab.CM || namespace == vocab.RM || namespace == vocab.DC)
	}
	isEmpty := len(field.stored) == 0 && !field.touched && !field.Required && !field.Invalid
	switch {
	case field.IsAttribute && isEmpty && !f.narrowed: // an import may have brought hundreds
		return &v.Attributes
	case f.narrowed || field.Definition == f.in.Shape.TitleProperty() || field.Control == textareas:
		return &v.Main
	case unusual && isEmpty:
		return &v.Others
	case field.Control == links && !field.IsPerson():
		return &v.Links
	}
	return &v.Side
}

func (f *Form) viewOf(n *page.Namer, field *field) (v fieldView, err error) {
	v = fieldView{field: field, ID: "field-" + field.Name}
	if size := field.excess(); size != "" && f.current != nil && !f.narrowed {
		v.Size, v.OwnForm = size, string(f.current.IRI)+"/edit?_field="+url.QueryEscape(field.Name)
		return v, nil
	}
	chosen := map[string]bool{}
	texts := make([]string, len(field.entries))
	for i, e := range field.entries {
		texts[i], chosen[e.Text] = e.Text, true
	}
	switch field.Control {
	case inputs, textareas:
		v.Boxes, v.MaxBody = field.boxes(field.Definition == f.in.Shape.TitleProperty()), f.x.MaxBody
		if f.current != nil {
			v.Files = attachments.ContainerIRI(f.current.IRI)
		}
	case lines:
		v.Text = strings.Join(texts, "\n")
	case commas:
		v.Text = strings.Join(texts, ", ")
	case dropDown, checkboxes:
		v.Options = field.options(field.Choices, chosen)
	case oneLink:
		err = f.offerTargets(n, &v, strings.Join(texts, ""))
	case links:
		v.Text = strings.Join(field.added, "\n")
		v.Dialog, v.Classes = f.picker(field)
		f.listLinks(n, &v, chosen)
	}
	for i := 0; field.conflicting && i < min(len(field.stored), maxListedLinks); i++ {
		switch term := field.stored[i]; field.Control {
		case links:
			v.Theirs = append(v.Theirs, v.Links[i].Title)
		case oneLink:
			v.Theirs = append(v.Theirs, n.Ref(f.base.Graph, graphs.Link{Target: term}).Title)
		default:
			v.Theirs = append(v.Theirs, cmp.Or(f.in.Project.Schema.Label(term), literal.Truncate(literal.PlainText(term), maxFieldBytes/min(len(field.stored), maxListedLinks))))
		}
	}
	return v, err
}

// A form of the whole resource leaves out a field that is larger than this.
const (
	maxFieldValues = 250
	maxFieldBytes  = page.DefaultTextLimit
)

// excess returns the size of a field that is too large to show among others, or
// "". A field that is left out is not sent back, and so keeps its values.
func (f *field) excess() string {
	if f.Control == links || f.touched || f.Invalid {
		return ""
	}
	if len(f.shown) > maxFieldValues {
		return page.Number(len(f.shown)) + " values"
	}
	bytes, characters := 0, 0
	for _, e := range f.shown {
		bytes, characters = bytes+len(e.Text), characters+utf8.RuneCountInString(e.Text)
	}
	if bytes > maxFieldBytes {
		return page.Number(characters) + " characters"
	}
	return ""
}

func (f *field) options(choices []shapes.Choice, chosen map[string]bool) (options []page.Option) {
	for _, c := range choices {
		text := f.show(c.Value).Text
		options = append(options, page.Option{Value: text, Label: c.Label, Chosen: chosen[text]})
	}
	return options
}

// offerTargets gives a oneLink its options, or else a picker.
func (f *Form) offerTargets(n *page.Namer, v *fieldView, text string) error {
	const most = 250
	in := page.TargetsIn(f.in.Project, v.Property)
	choices, more, err := page.Targets(n.Reader, in, "", most)
	var current *page.Ref
	if len(v.shown) > 0 && v.shown[0].Text == text {
		ref := n.Ref(f.base.Graph, graphs.Link{Target: v.stored[0]})
		current = &ref
	}
	v.Text = text
	if more || err != nil {
		v.Dialog, v.Classes = f.picker(v.field)
		v.Target = current
		return err
	}
	if len(choices) == 0 && v.Required {
		v.CreateTargetPath = string(in.IRI()) + "/new"
	}
	v.Options = v.options(choices, map[string]bool{text: true})
	if text != "" && !slices.ContainsFunc(v.Options, func(o page.Option) bool { return o.Chosen }) { // of another project, say
		label := text
		if current != nil {
			label = current.Title
		}
		v.Options = append(v.Options, page.Option{Value: text, Label: label, Chosen: true})
	}
	return nil
}

func (f *field) boxes(isTitle bool) []box {
	entries := f.entries
	if len(entries) == 0 || f.Many && !isTitle && entries[len(entries)-1].Text != "" {
		entries = append(slices.Clip(entries), entry{})
	}
	boxes := make([]box, len(entries))
	for i, e := range entries {
		boxes[i] = box{entry: e, MayMarkUp: e.Markup || f.Control == textareas && f.ValueType == vocab.RDFXMLLiteral}
		zone := "Z"
		if i < len(f.stored) {
			boxes[i].Note, zone = f.stored[i].Language(), zoneOf(f.stored[i].Value())
			boxes[i].IsHTML = f.stored[i].Datatype() == vocab.RDFHTML
		}
		if f.Input == dateTimeInput {
			boxes[i].Note = "UTC" + strings.TrimPrefix(zone, "Z")
		}
	}
	return boxes
}

// Boxed returns the text for a textarea. HTML drops a line break at the start of one.
func (t Text) Boxed() string {
	if strings.HasPrefix(t.Text, "\n") {
		return "\n" + t.Text
	}
	return t.Text
}

// picker returns this project's dialog for the targets of a link, if it has such
// resources, and the classes that they may have.
func (f *Form) picker(field *field) (dialog rdf.IRI, classes string) {
	in := catalog.Collection{Project: f.in.Project}
	for _, class := range field.Range {
		if class != vocab.OSLCAny {
			in.Shape = cmp.Or(in.Shape, in.Project.Schema.ByClass(class))
			classes = strings.TrimSpace(classes + " " + f.x.URL(class))
		}
	}
	if classes == "" {
		in.Shape = f.in.Shape.Root()
	}
	if in.Shape == nil {
		return "", classes
	}
	if field.IsPerson() { // who work in any project
		return in.SelectionDialogIRI() + "?project=*", classes
	}
	return in.SelectionDialogIRI(), classes
}
