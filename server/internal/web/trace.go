package web

import (
	"html/template"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/tracing"
)

var (
	traceHeaderTemplate = page.Parse[header](files, "templates/trace_header.html", parts)
	traceEditsTemplate  = page.Parse[event](files, "templates/trace_edits.html", parts)
)

// TraceProtocol returns the pages of traceability, with the parts that they share with a resource's other pages.
func TraceProtocol() exchange.Protocol {
	return tracing.Protocol(tracing.Parts{
		PreservingInput: preservingInput,
		Header: func(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (template.HTML, error) {
			return traceHeaderTemplate.Render(x, headerOf(n, res, page.TracePath))
		},
		Edits: func(x *exchange.Exchange, n *page.Namer, res *resource.Resource, edits []history.Edit) (template.HTML, error) {
			var e event
			e.addEdits(n, n, res, history.Revision{Edits: edits})
			return traceEditsTemplate.Render(x, e)
		},
	})
}
