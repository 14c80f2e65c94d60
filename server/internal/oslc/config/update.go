package config

import (
	"net/http"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A put is a request to replace a component or a configuration.
type put struct {
	body
	out       *response.Writer
	condition resource.Precondition
}

// readPut reads a PUT. With oslc.properties, the properties that it does not name keep their current values.
func readPut(x *exchange.Exchange, current described) (p put, err error) {
	p.out, err = negotiate(x)
	if err != nil {
		return p, err
	}
	selection, err := params.Properties(x, schema)
	if err != nil {
		return p, err
	}
	p.body, err = readBody(x, selection != nil)
	if err != nil {
		return p, err
	}
	p.condition = x.Precondition()
	if x.RequireIfMatch && p.condition.Match == nil {
		return p, fault.NeedsIfMatch
	}
	if selection != nil {
		p.keepUnnamed(current.Description(), selection)
		if p.condition.Match == nil || slices.Contains(p.condition.Match, "*") { // or a change since then would be undone
			p.condition.Match = []string{current.Validators().Tag()}
		}
	}
	return p, nil
}

// keepUnnamed gives the body the current values of the properties that a selection does not name.
func (b body) keepUnnamed(current rdf.Description, selection resource.Selection) {
	isNamed := func(t rdf.Triple) bool {
		return slices.ContainsFunc(selection, func(s resource.Selected) bool { return s.Property == t.Predicate || s.Property == query.AnyProperty })
	}
	own := slices.DeleteFunc(b.nodes[b.subject], func(t rdf.Triple) bool { return !isNamed(t) })
	nodes := graphs.NodesOf(current.Graph)
	for _, t := range nodes[current.Subject] {
		if isNamed(t) {
			continue
		}
		own.Add(b.subject, t.Predicate, t.Object)
		if t.Object.IsBlank() {
			b.nodes[t.Object] = nodes[t.Object]
		}
	}
	b.nodes[b.subject] = own
}

func putComponent(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	p, err := readPut(x, t.component)
	if err != nil {
		return err
	}
	details := p.details(configurations.Details{Title: t.component.Title, Description: t.component.ProjectSettings.Description})
	var changed configurations.Component
	err = x.Configurations.Write(x.Context(), x.Caller, func(w *resource.Writer) (err error) {
		changed, err = configurations.SetComponentDetails(w, t.component.Key, p.condition, details)
		return err
	})
	if err != nil {
		return err
	}
	return send(p.out, http.StatusOK, changed)
}

// putConfiguration ignores read-only properties, as Core's PUT does, except for changed contributions.
func putConfiguration(x *exchange.Exchange) error {
	t, err := readTarget(x)
	if err != nil {
		return err
	}
	c := t.configuration
	p, err := readPut(x, c)
	if err != nil {
		return err
	}
	contributions, err := p.contributions()
	if err != nil {
		return err
	}
	details := p.details(c.Details)
	u := configurations.Update{If: p.condition, Details: &details}
	if contributions != nil || !c.Baseline {
		u.Contributions = &contributions
	}
	archived := p.value(terms.OSLCArchived)
	toggles := !archived.IsZero() && literal.IsTrue(rdf.Typed(archived.Value(), vocab.XSDBoolean)) != c.Archived
	if toggles { // which is a write of its own, so refuse it before the first
		if err := x.Caller.Require(access.CanAdminister, c.Project); err != nil {
			return err
		} else if c.IsMain() {
			return fault.MainNotArchivable
		}
	}
	changed, err := x.Configurations.Update(x.Context(), x.Caller, x.BaseURL, c.IRI, u)
	if err == nil && toggles {
		changed, err = setArchived(x, resource.Precondition{}, !c.Archived)
	}
	if err != nil {
		return err
	}
	return send(p.out, http.StatusOK, changed)
}

func setArchived(x *exchange.Exchange, condition resource.Precondition, archived bool) (c *configurations.Configuration, err error) {
	err = x.Configurations.Write(x.Context(), x.Caller, func(w *resource.Writer) (err error) {
		c, err = configurations.SetArchived(w, x.ConfigurationInPath(), condition, archived)
		return err
	})
	return c, err
}

// deleteConfiguration archives it: it leaves its containers, and stays readable for what refers to it.
func deleteConfiguration(x *exchange.Exchange) error {
	_, err := setArchived(x, x.Precondition(), true)
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}
