// Package syntax parses SPARQL 1.1 queries and updates into the algebra of section 18 of
// the query specification.
package syntax

import "oslcd/rdf"

// A Var is a variable, by its position in the Vars of its Query or Operation. One name is one
// Var throughout, also in a subquery that does not project it.
type Var int

// A Node is a part of a triple pattern: a Term or, if that is zero, a Var.
type Node struct {
	Term rdf.Term
	Var  Var
}

// IsVar reports whether the node is a variable.
func (n Node) IsVar() bool { return n.Term.IsZero() }

// A Triple is a triple pattern or, if Path is not nil, a path pattern without a Predicate.
// In a pattern a blank node is a variable. In a template it is a Term.
type Triple struct {
	Subject, Predicate, Object Node
	Path                       *Path
}

// A PathKind is an operator of property paths.
type PathKind uint8

// The operators of property paths.
const (
	Link        PathKind = iota // IRIs[0]
	Inverse                     // of Parts[0]
	Sequence                    // of Parts
	Alternative                 // of Parts
	ZeroOrMore                  // of Parts[0]
	OneOrMore                   // of Parts[0]
	ZeroOrOne                   // of Parts[0]
	Negated                     // a forward link by any predicate but the IRIs
)

// A Path is a property path. Links, inverses and sequences at the top of a path are
// translated to triple patterns, so a Triple's Path is none of those.
type Path struct {
	Kind  PathKind
	IRIs  []rdf.IRI
	Parts []*Path
}

// A Pattern is a pointer to a BGP, Join, LeftJoin, Filter, Union, Minus, Extend, Graph,
// Values, Service or Select. It is never nil.
type Pattern interface{ pattern() }

// A BGP is a basic graph pattern. An empty one has one solution, which binds nothing.
type BGP struct{ Triples []Triple }

// A Join is the join of two or more patterns, in the order in which they were written.
type Join struct{ Parts []Pattern }

// A LeftJoin is OPTIONAL, with the filters of its own group as Conditions.
type LeftJoin struct {
	Left, Right Pattern
	Conditions  []Expr
}

// A Filter keeps the solutions for which all Conditions are true.
type Filter struct {
	Input      Pattern
	Conditions []Expr
}

// A Union is the union of two or more patterns.
type Union struct{ Parts []Pattern }

// Minus is MINUS.
type Minus struct{ Left, Right Pattern }

// Extend is BIND.
type Extend struct {
	Input Pattern
	Binding
}

// A Binding gives a variable the value of an expression.
type Binding struct {
	Var  Var
	Expr Expr
}

// Graph is GRAPH.
type Graph struct {
	Name  Node
	Input Pattern
}

// Values is VALUES. A zero Term in a row is UNDEF.
type Values struct {
	Vars []Var
	Rows [][]rdf.Term
}

// Service is SERVICE.
type Service struct {
	Endpoint Node
	Silent   bool
	Input    Pattern
	// Prologue declares the base and the prefixes that Text uses, built-in ones too.
	// Text is Input as it was written, with its braces.
	Prologue, Text string
}

// A Select is a query's or a subquery's pattern with its modifiers. They apply in the order
// of the fields.
type Select struct {
	Where Pattern

	// Grouped is true with GROUP BY or an aggregate. Each key has a Var, if need be a hidden one.
	// Each aggregate in a later expression is replaced by its hidden Var.
	Grouped    bool
	GroupBy    []Binding
	Aggregates []Aggregate
	Having     []Expr

	Values   *Values   // after the modifiers in the text; may be nil
	Bindings []Binding // the expressions of the SELECT clause
	OrderBy  []OrderKey

	// Project is spelled out for * too. For CONSTRUCT it is the template's variables,
	// for DESCRIBE those to describe, and for ASK empty.
	Project           []Var
	Distinct, Reduced bool
	Offset, Limit     int64 // a Limit of -1 is none
}

// An Aggregate is a call of COUNT, SUM, MIN, MAX, AVG, SAMPLE or GROUP_CONCAT.
type Aggregate struct {
	Var       Var
	Name      string // in upper case
	Distinct  bool
	Expr      Expr   // nil for COUNT(*)
	Separator string // for GROUP_CONCAT; a space by default
}

// An OrderKey is one key of ORDER BY.
type OrderKey struct {
	Expr       Expr
	Descending bool
}

func (*BGP) pattern()      {}
func (*Join) pattern()     {}
func (*LeftJoin) pattern() {}
func (*Filter) pattern()   {}
func (*Union) pattern()    {}
func (*Minus) pattern()    {}
func (*Extend) pattern()   {}
func (*Graph) pattern()    {}
func (*Values) pattern()   {}
func (*Service) pattern()  {}
func (*Select) pattern()   {}

// An Expr is a Var, a Constant, a *Call or an *Exists.
type Expr interface{ expr() }

// A Constant is a term in an expression.
type Constant struct{ Term rdf.Term }

// A Call is an operator or a function with its arguments. Name is one of:
//
//   - a built-in function's name in upper case, with URI spelled IRI and ISURI spelled ISIRI
//   - a function's IRI
//   - "||" or "&&", with two or more arguments
//   - "=", "!=", "<", ">", "<=", ">=", "*" or "/", with two; "+" or "-", with one or two; "!", with one
//   - "IN" or "NOT IN", whose first argument is the value to look for
type Call struct {
	Name string
	Args []Expr
}

// Exists is EXISTS. NOT EXISTS is a Call of "!" with one.
type Exists struct{ Pattern Pattern }

func (Var) expr()      {}
func (Constant) expr() {}
func (*Call) expr()    {}
func (*Exists) expr()  {}

// A Form is the kind of a query.
type Form uint8

// The forms of queries.
const (
	SelectForm Form = iota + 1
	AskForm
	ConstructForm
	DescribeForm
)

// A Query is a parsed query.
type Query struct {
	Form Form
	// Vars holds the variables' names, without their "?". The name of a hidden one, which stands
	// for a blank node, a step of a path, an aggregate or a key of GROUP BY, is "".
	Vars            []string
	Base            string
	From, FromNamed []rdf.IRI
	Select          *Select
	Template        []Triple // of CONSTRUCT
	Describe        []Node
}

// A Quad is a triple of an update's template, with the graph that it is written in, or nil.
type Quad struct {
	Triple
	Graph *Node
}

// An Operation is one operation of an update.
type Operation struct {
	// Keyword is "INSERT DATA", "DELETE DATA", "DELETE WHERE", "MODIFY" (for DELETE and INSERT with
	// WHERE), or one of LOAD, CLEAR, DROP, CREATE, ADD, MOVE and COPY, which have no other fields
	// but Line and Column.
	Keyword      string
	Line, Column int

	Vars           []string
	Base           string
	With           rdf.IRI // which is not applied to the other fields
	Using, Named   []rdf.IRI
	Delete, Insert []Quad
	Where          Pattern // an empty BGP for INSERT DATA and DELETE DATA
}
