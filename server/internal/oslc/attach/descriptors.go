package attach

import (
	"net/http"
	"slices"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// getContainer sends the list of a resource's attachments, with their descriptors inline.
func getContainer(x *exchange.Exchange) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	var of *resource.Resource
	var list []attachments.Attachment
	withMembers := slices.Contains(ldp.MemberProperties(x), vocab.LDPContains)
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = x.PathResource(r); err == nil && withMembers {
			list, err = attachments.List(r, of)
		}
		return err
	})
	if err != nil {
		return err
	}
	d := response.NewDocument(attachments.ContainerIRI(of.IRI).Term(), terms.OSLCAttachmentContainerClass)
	d.Link(vocab.RDFType, basicContainerClass)
	for _, a := range list {
		d.Link(vocab.LDPContains, a.ContentIRI())
	}
	for _, a := range list {
		d.Graph.Add(a.ContentIRI().Term(), describedBy, a.Subject())
		d.Graph = append(d.Graph, a.Graph...)
	}
	out.Using(of.Project.Schema).Options.Repeats = func(property rdf.IRI) bool { return property == vocab.LDPContains }
	return out.Send(http.StatusOK, *d.Description)
}

func getDescriptor(x *exchange.Exchange) error {
	of, a, err := find(x)
	if err != nil {
		return err
	}
	if dialect.Of(x) == dialect.Browser {
		return page.Redirect(x, string(attachments.ContainerIRI(of.IRI))+"#attachment-"+a.Key())
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	return sendDescriptor(out, of, a)
}

func sendDescriptor(out *response.Writer, of *resource.Resource, a attachments.Attachment) error {
	validators := a.Validators()
	validators.Project = of.Project // whose shapes give the prefixes
	out.Exchange.SetValidators(validators)
	return out.Using(of.Project.Schema).Send(http.StatusOK, a.Description())
}

func putDescriptor(x *exchange.Exchange) error {
	var of *resource.Resource
	var a attachments.Attachment
	err := x.Read(func(r *resource.Reader) (err error) {
		if of, err = x.PathResource(r); err == nil {
			a, err = attachments.GetForChange(r, of, keyOf(x), resource.Precondition{})
		}
		return err
	})
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	g, err := x.ReadRDF(a.IRI, of.Project.Schema.Prefixes)
	if err != nil {
		return err
	}
	body, err := resource.FindSubject(g, a.IRI, of.Project.Schema)
	if err != nil {
		return err
	}
	if x.RequireIfMatch && x.Precondition().Match == nil {
		return fault.NeedsIfMatch
	}
	err = x.Write(func(w *resource.Writer) (err error) {
		if of, err = x.PathResource(w.Reader); err == nil {
			a, err = attachments.Describe(w, of, keyOf(x), x.Precondition(), body)
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendDescriptor(out, of, a)
}
