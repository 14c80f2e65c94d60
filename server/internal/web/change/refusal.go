package change

import (
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A refusal says why nothing was changed and, if only some resources stood in the way, offers to go on without those.
type refusal struct {
	Message      string
	Failures     []failure
	Failed, More int
	Others       int
	Path         string
	Again        []exchange.Parameter
}

type failure struct {
	IRI                       rdf.IRI
	Identifier, Title, Reason string
}

func refusalOf(x *exchange.Exchange, in catalog.Collection, result *bulk.Result, err error) *refusal {
	if len(result.Failures) == 0 || result.Selected <= 1 {
		return &refusal{Message: reasonOf(x, in, fault.Of(err))}
	}
	const listed = 20
	r := &refusal{Failed: len(result.Failures), More: max(0, len(result.Failures)-listed), Others: result.Selected - len(result.Failures), Path: x.Path}
	r.Again = slices.DeleteFunc(slices.Clone(x.Parameters()), func(p exchange.Parameter) bool { return p.Name == exchange.ContextParameter })
	for i, f := range result.Failures {
		id, _ := resource.IdentifierOf(f.IRI)
		r.Again = append(r.Again, exchange.Parameter{Name: exceptParameter, Value: id})
		if i < listed {
			r.Failures = append(r.Failures, failure{f.IRI, page.ShortName(id), f.Title, reasonOf(x, in, f.Reason)})
		}
	}
	return r
}

// reasonOf returns a refusal's message with the titles of properties and actions in the place of their names.
func reasonOf(x *exchange.Exchange, in catalog.Collection, reason *fault.Error) string {
	if workflow := in.Shape.Workflow; workflow != nil && workflow.Action(x.Parameter(actionParameter)) != nil {
		action := workflow.Action(x.Parameter(actionParameter))
		if errors.Is(reason, fault.ActionNotAvailable) {
			return x.Message(fault.ActionNotInState.With(action.Title))
		}
		reason = reason.ReplaceValue(action.Name, "“"+action.Title+"”")
	}
	message := x.Message(reason)
	properties := slices.Clone(in.Shape.Properties)
	// The longest first, since one name may begin another.
	slices.SortFunc(properties, func(a, b *shapes.Property) int { return len(b.Definition) - len(a.Definition) })
	for _, p := range properties {
		message = strings.ReplaceAll(message, in.Project.Schema.Name(p.Definition), "“"+labelOf(p)+"”")
	}
	return message
}
