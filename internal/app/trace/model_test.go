package trace_test

import (
	"maps"
	"slices"

	"oslcd/rdf"
)

// A model is what has been written, without an index or a log. Its times are the numbers of the steps.
type model struct {
	things    map[rdf.IRI]thing
	links     map[triple]int     // when each was made
	confirmed map[[2]rdf.IRI]int // when each pair of an upstream and a downstream end was
}

type thing struct {
	kind, project    string // the kind is the name of a collection
	created, changed int
	deleted          bool
	open, blocker    bool
	release, test    rdf.IRI
	status           string
	build            string
	environment      rdf.IRI
	cases            []rdf.IRI
	obsolete         bool
}

type triple struct {
	holder   rdf.IRI
	property string
	target   rdf.IRI
}

const elsewhere rdf.IRI = "https://other.example/1"

// downstreamForms has the properties that lead upstream, each with its inverse.
var downstreamForms = map[string]string{
	"oslc_rm:satisfies": "oslc_rm:satisfiedBy", "oslc_cm:implementsRequirement": "oslc_rm:implementedBy",
	"oslc_cm:affectsRequirement": "oslc_rm:affectedBy", "oslc_qm:validatesRequirement": "oslc_rm:validatedBy",
}

func (m model) clone() model {
	return model{maps.Clone(m.things), maps.Clone(m.links), maps.Clone(m.confirmed)}
}

// A modelView is what a caller who may read some projects sees of a model.
type modelView struct {
	things    map[rdf.IRI]thing
	edges     []edge
	unseen    []edge // that lead to what may be hidden
	release   rdf.IRI
	model     model
	isPartial bool
}

type edge struct {
	up, down rdf.IRI
	property string
	made     int
}

func (m model) seenIn(projects ...string) modelView {
	v := modelView{things: maps.Clone(m.things), model: m, isPartial: !slices.Contains(projects, "other")}
	maps.DeleteFunc(v.things, func(_ rdf.IRI, t thing) bool {
		return t.deleted || t.kind == "headings" || !slices.Contains(projects, t.project)
	})
	for link, made := range m.links {
		e := edge{link.holder, link.target, link.property, made}
		if inverse, leadsUp := downstreamForms[link.property]; leadsUp {
			e = edge{link.target, link.holder, inverse, made}
		}
		switch {
		case v.things[link.holder].kind == "" || link.holder == link.target:
		case v.things[link.target].kind != "" || link.target == elsewhere:
			v.edges = append(v.edges, e)
		case v.isPartial && !slices.Contains(projects, m.things[link.target].project):
			v.unseen = append(v.unseen, e)
		}
	}
	return v
}

func (v modelView) all(test func(rdf.IRI, thing) bool) (found []rdf.IRI) {
	for _, iri := range slices.Sorted(maps.Keys(v.things)) {
		if test(iri, v.things[iri]) {
			found = append(found, iri)
		}
	}
	return found
}

func (v modelView) hasEdge(test func(edge) bool) bool { return slices.ContainsFunc(v.edges, test) }

func (v modelView) hasUnseen(up rdf.IRI, property string) bool {
	return slices.ContainsFunc(v.unseen, func(e edge) bool { return e.up == up && e.property == property })
}

func (v modelView) suspects() map[[2]rdf.IRI]bool {
	made := map[[2]rdf.IRI]int{}
	for _, e := range v.edges {
		if isChanges := e.property == "oslc_cm:testedByTestCase"; v.things[e.up].kind == map[bool]string{true: "changes", false: "requirements"}[isChanges] {
			made[[2]rdf.IRI{e.up, e.down}] = max(e.made, made[[2]rdf.IRI{e.up, e.down}])
		}
	}
	suspect := map[[2]rdf.IRI]bool{}
	for pair, at := range made {
		if v.things[pair[0]].changed > max(at, v.model.confirmed[pair]) {
			suspect[pair] = true
		}
	}
	return suspect
}

func (t thing) isFailure() bool { return t.status == "failed" || t.status == "error" }

func (v modelView) latest(test rdf.IRI) thing {
	if decisive := v.latestWith(test, "passed", "failed", "error"); v.release != "" && decisive.isFailure() {
		return decisive
	}
	return v.latestWith(test, "passed", "failed", "error", "skipped", "blocked")
}

func (v modelView) latestWith(test rdf.IRI, statuses ...string) (latest thing) {
	byEnvironment := map[rdf.IRI]thing{}
	for _, t := range v.things {
		if t.test != test || !slices.Contains(statuses, t.status) || v.release != "" && t.release != "" && t.release != v.release {
			continue
		}
		if t.created > latest.created {
			latest = t
		}
		if t.created > byEnvironment[t.environment].created {
			byEnvironment[t.environment] = t
		}
	}
	for _, t := range byEnvironment {
		if t.isFailure() && t.build != "" && t.build == latest.build {
			return t
		}
	}
	return latest
}

// isCounted reports whether something is a requirement that still applies.
func (v modelView) isCounted(iri rdf.IRI) bool {
	return v.things[iri].kind == "requirements" && !v.things[iri].obsolete
}

func (v modelView) coverage(requirement rdf.IRI) string {
	found := map[string]bool{"unknown": v.hasUnseen(requirement, "oslc_rm:validatedBy")}
	for _, e := range v.edges {
		switch result := v.latest(e.down); {
		case e.up != requirement:
		case e.down == elsewhere && e.property == "oslc_rm:validatedBy":
			found["unknown"] = true
		case v.things[e.down].kind != "testCases":
		case result.isFailure():
			found["failing"] = true
		case result.status != "passed":
			found["not-run"] = true
		case result.created < v.things[requirement].changed:
			found["outdated"] = true
		default:
			found["passing"] = true
		}
	}
	return worstOf(found, "no-test")
}

func worstOf(found map[string]bool, otherwise string) string {
	for _, name := range []string{"failing", "no-test", "not-run", "outdated", "unknown", "passing"} {
		if found[name] {
			return name
		}
	}
	return otherwise
}

// below returns what a path leads to from some items, along the edges that pass a test.
func (v modelView) below(from []rdf.IRI, follow func(edge) bool) map[rdf.IRI]bool {
	reached := map[rdf.IRI]bool{}
	for size := -1; size != len(reached); {
		size = len(reached)
		for _, e := range v.edges {
			if (reached[e.up] || slices.Contains(from, e.up)) && follow(e) {
				reached[e.down] = true
			}
		}
	}
	return reached
}

func (v modelView) derived(requirement rdf.IRI) string {
	toRequirement := func(e edge) bool { return v.isCounted(e.down) }
	below, found := v.below([]rdf.IRI{requirement}, toRequirement), map[string]bool{}
	found["unknown"] = v.hasUnseen(requirement, "oslc_rm:satisfiedBy")
	if len(below) == 0 && !found["unknown"] {
		return ""
	}
	for iri := range below {
		found["unknown"] = found["unknown"] || v.hasUnseen(iri, "oslc_rm:satisfiedBy")
		if own := v.coverage(iri); own != "no-test" || !v.hasEdge(func(e edge) bool { return e.up == iri && toRequirement(e) }) {
			found[own] = true
		}
	}
	return worstOf(found, "no-test")
}

// groups counts some requirements by the names of the groups that they are in.
func (v modelView) groups(members []rdf.IRI) map[string]int {
	counts, suspects := map[string]int{}, slices.Collect(maps.Keys(v.suspects()))
	for _, iri := range members {
		implementedBy := func(test func(thing, rdf.IRI) bool) bool {
			return v.hasEdge(func(e edge) bool {
				return e.up == iri && e.property == "oslc_rm:implementedBy" && test(v.things[e.down], e.down)
			})
		}
		coverage := v.coverage(iri)
		hasChange := implementedBy(func(t thing, iri rdf.IRI) bool { return t.kind == "changes" || iri == elsewhere })
		hasTest := v.hasEdge(func(e edge) bool { return e.up == iri && v.things[e.down].kind == "testCases" })
		for name, holds := range map[string]bool{
			coverage: true, "not-passing": coverage != "passing", "implemented": hasChange, "tested": hasTest, "gaps": !hasChange || coverage == "no-test",
			"covered": hasChange && hasTest, "untested": hasChange && !hasTest, "unimplemented": !hasChange && hasTest, "uncovered": !hasChange && !hasTest,
			"finished": implementedBy(func(t thing, _ rdf.IRI) bool { return t.kind == "changes" }) && !implementedBy(func(t thing, _ rdf.IRI) bool { return t.open }) &&
				!v.hasUnseen(iri, "oslc_rm:implementedBy"),
			"flagged": slices.ContainsFunc(suspects, func(pair [2]rdf.IRI) bool { return pair[0] == iri || pair[1] == iri }),
		} {
			if holds {
				counts[name]++
			}
		}
	}
	return counts
}
