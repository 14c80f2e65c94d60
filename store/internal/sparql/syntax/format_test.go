package syntax_test

import (
	"fmt"
	"strings"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

var options = syntax.Options{Base: "http://base/dir/", Prefixes: map[string]string{"": "ex:", "xsd": string(vocab.XSD)}}

// A formatter writes the algebra as nested lists. It holds the variables' names.
type formatter []string

func list(head string, parts ...string) string {
	return "(" + strings.Join(append([]string{head}, parts...), " ") + ")"
}

func each[T comparable](items []T, format func(T) string) []string {
	var texts []string
	for _, item := range items {
		texts = append(texts, format(item))
	}
	return texts
}

// optional returns a list, or nothing if that would be empty.
func optional(head string, parts []string) []string {
	if len(parts) == 0 {
		return nil
	}
	return []string{list(head, parts...)}
}

var shortNames = strings.NewReplacer("<ex:", ":", "<"+string(vocab.XSD), "xsd:", "<"+string(vocab.RDF), "rdf:", ">", "", "<", "")

func formatTerm(t rdf.Term) string {
	switch {
	case t.IsZero():
		return "UNDEF"
	case t.IsBlank():
		return "_:" + t.Value()
	case t.Datatype() == vocab.XSDInteger:
		return t.Value()
	}
	return shortNames.Replace(t.String())
}

func formatIRI(name rdf.IRI) string { return formatTerm(name.Term()) }

func formatPath(p *syntax.Path) string {
	if p.Kind == syntax.Link {
		return formatIRI(p.IRIs[0])
	}
	return list(string(" ^/|*+?!"[p.Kind]), append(each(p.IRIs, formatIRI), each(p.Parts, formatPath)...)...)
}

func (f formatter) variable(v syntax.Var) string {
	if f[v] == "" {
		return fmt.Sprint("#", v)
	}
	return "?" + f[v]
}

func (f formatter) node(n syntax.Node) string {
	if n.IsVar() {
		return f.variable(n.Var)
	}
	return formatTerm(n.Term)
}

func (f formatter) triple(t syntax.Triple) string {
	if t.Path != nil {
		return "[" + f.node(t.Subject) + " " + formatPath(t.Path) + " " + f.node(t.Object) + "]"
	}
	return "[" + f.node(t.Subject) + " " + f.node(t.Predicate) + " " + f.node(t.Object) + "]"
}

func (f formatter) quad(q syntax.Quad) string {
	if q.Graph != nil {
		return f.triple(q.Triple) + "@" + f.node(*q.Graph)
	}
	return f.triple(q.Triple)
}

func (f formatter) expr(e syntax.Expr) string {
	switch e := e.(type) {
	case syntax.Var:
		return f.variable(e)
	case syntax.Constant:
		return formatTerm(e.Term)
	case *syntax.Call:
		return list(e.Name, each(e.Args, f.expr)...)
	case *syntax.Exists:
		return list("exists", f.pattern(e.Pattern))
	}
	return "*"
}

func (f formatter) binding(b syntax.Binding) string { return f.variable(b.Var) + "=" + f.expr(b.Expr) }

func (f formatter) pattern(p syntax.Pattern) string {
	switch p := p.(type) {
	case *syntax.BGP:
		return list("bgp", each(p.Triples, f.triple)...)
	case *syntax.Join:
		return list("join", each(p.Parts, f.pattern)...)
	case *syntax.Union:
		return list("union", each(p.Parts, f.pattern)...)
	case *syntax.LeftJoin:
		return list("optional", append([]string{f.pattern(p.Left), f.pattern(p.Right)}, each(p.Conditions, f.expr)...)...)
	case *syntax.Filter:
		return list("filter", append([]string{f.pattern(p.Input)}, each(p.Conditions, f.expr)...)...)
	case *syntax.Minus:
		return list("minus", f.pattern(p.Left), f.pattern(p.Right))
	case *syntax.Extend:
		return list("bind", f.pattern(p.Input), f.binding(p.Binding))
	case *syntax.Graph:
		return list("graph", f.node(p.Name), f.pattern(p.Input))
	case *syntax.Service:
		return list("service", f.node(p.Endpoint), fmt.Sprintf("%t %q %q", p.Silent, p.Prologue, p.Text), f.pattern(p.Input))
	case *syntax.Values:
		parts := each(p.Vars, f.variable)
		for _, row := range p.Rows {
			parts = append(parts, fmt.Sprint(each(row, formatTerm)))
		}
		return list("values", parts...)
	case *syntax.Select:
		return f.selection(p)
	}
	panic(fmt.Sprintf("unknown pattern %T", p))
}

func (f formatter) selection(s *syntax.Select) string {
	parts := append(each(s.Project, f.variable), f.pattern(s.Where))
	if s.Grouped {
		parts = append(parts, list("group", each(s.GroupBy, f.binding)...))
	}
	parts = append(parts, each(s.Aggregates, func(a syntax.Aggregate) string {
		name := a.Name
		if a.Distinct {
			name += " DISTINCT"
		}
		if a.Separator != "" {
			name += " '" + a.Separator + "'"
		}
		return f.variable(a.Var) + "=" + list(name, f.expr(a.Expr))
	})...)
	parts = append(parts, optional("having", each(s.Having, f.expr))...)
	if s.Values != nil {
		parts = append(parts, f.pattern(s.Values))
	}
	parts = append(parts, each(s.Bindings, f.binding)...)
	parts = append(parts, optional("order", each(s.OrderBy, func(key syntax.OrderKey) string {
		if key.Descending {
			return list("desc", f.expr(key.Expr))
		}
		return f.expr(key.Expr)
	}))...)
	if s.Offset != 0 || s.Limit != -1 {
		parts = append(parts, list("slice", fmt.Sprint(s.Offset, s.Limit)))
	}
	switch {
	case s.Distinct:
		return list("distinct", parts...)
	case s.Reduced:
		return list("reduced", parts...)
	}
	return list("select", parts...)
}

func formatQuery(q *syntax.Query) string {
	f := formatter(q.Vars)
	parts := optional("construct", each(q.Template, f.triple))
	parts = append(parts, optional("describe", each(q.Describe, f.node))...)
	parts = append(parts, optional("from", each(q.From, formatIRI))...)
	parts = append(parts, optional("named", each(q.FromNamed, formatIRI))...)
	return strings.Join(append(parts, f.selection(q.Select)), " ")
}

func formatOperation(op *syntax.Operation) string {
	f := formatter(op.Vars)
	parts := []string{fmt.Sprintf("%d:%d", op.Line, op.Column)}
	if op.With != "" {
		parts = append(parts, list("with", formatIRI(op.With)))
	}
	parts = append(parts, optional("delete", each(op.Delete, f.quad))...)
	parts = append(parts, optional("insert", each(op.Insert, f.quad))...)
	parts = append(parts, optional("using", each(op.Using, formatIRI))...)
	parts = append(parts, optional("named", each(op.Named, formatIRI))...)
	if op.Where != nil {
		parts = append(parts, f.pattern(op.Where))
	}
	return list(op.Keyword, parts...)
}
