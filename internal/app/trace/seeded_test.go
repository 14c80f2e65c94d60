package trace_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
)

// A player makes the same random changes to a store and to a model.
type player struct {
	*apptest.App
	*rand.Rand
	model
	t                      *testing.T
	step                   int
	projects               []string
	releases, environments []rdf.IRI
}

func TestEveryFigureEqualsANaiveCount(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			p := &player{App: apptest.New(t), Rand: rand.New(rand.NewPCG(seed, 0)), t: t, projects: []string{"main", "main", "other"}}
			p.model = model{map[rdf.IRI]thing{}, map[triple]int{}, map[[2]rdf.IRI]int{}}
			p.releases = []rdf.IRI{p.Create("main/releases", titled), p.Create("main/releases", titled)}
			p.environments = []rdf.IRI{p.Create("main/environments", titled), p.Create("main/environments", titled)}
			p.play(300)

			var baseline, stream store.Configuration
			p.Write(func(w *resource.Writer) (err error) {
				baseline, err = w.Tx.AddBaseline("main", store.Main)
				if err == nil {
					stream, err = w.Tx.AddStream(baseline.ID)
				}
				return err
			})
			frozen, branch := p.branch(baseline), p.branch(stream)
			p.play(60)
			branch.step = p.step
			branch.play(80)
			for _, each := range []*player{p, frozen, branch} {
				each.check()
				each.Service = resource.New(each.Service.Store(), time.Minute) // whose index starts from the records
				each.check()
			}
		})
	}
}

func (p *player) branch(c store.Configuration) *player {
	other := *p
	other.App = p.In(&resource.ConfigurationContext{Projects: []resource.ProjectContext{{Project: "main", ID: c.ID, Baseline: c.Baseline}}})
	other.model, other.projects = p.clone(), []string{"main"}
	return &other
}

func pick[T ~string](p *player, from ...T) T {
	if len(from) == 0 {
		return ""
	}
	return from[p.IntN(len(from))]
}

// one returns a thing of one of some kinds that is not deleted, or "".
func (p *player) one(kinds ...string) rdf.IRI {
	return pick(p, modelView{things: p.things}.all(func(_ rdf.IRI, t thing) bool {
		return !t.deleted && slices.Contains(kinds, t.kind) && slices.Contains(p.projects, t.project)
	})...)
}

func (p *player) play(steps int) {
	moves := []func(){p.create, p.create, p.link, p.link, p.link, p.link, p.link, p.run, p.run, p.run, p.edit, p.edit, p.unlink, p.deleteOrRestore, p.confirmOne, p.planOrRetire}
	for range steps {
		p.step++
		moves[p.IntN(len(moves))]()
		if p.IntN(12) == 0 {
			p.check()
		}
	}
}

func (p *player) create() {
	t := thing{kind: pick(p, "requirements", "requirements", "requirements", "changes", "changes", "testCases", "testCases", "headings"), project: pick(p, p.projects...)}
	t.created, t.changed = p.step, p.step
	body := titled
	if t.kind == "changes" {
		t.open, t.blocker, t.release = true, p.IntN(2) == 0, pick(p, p.releases...)
		body += "oslcd:release <" + string(t.release) + "> ; oslc_cm:severity oslc_cm:" + map[bool]string{true: "Blocker", false: "Major"}[t.blocker]
	}
	p.things[p.Create(t.project+"/"+t.kind, body)] = t
}

func (p *player) planOrRetire() {
	if iri := p.one("requirements"); iri != "" && p.IntN(2) == 0 {
		t := p.things[iri]
		t.obsolete = !t.obsolete
		require.NoError(p.t, p.UpdateAs(access.Operator, iri, resource.Update{Partial: true, Action: map[bool]string{true: "retire", false: "redraft"}[t.obsolete]}))
		p.things[iri] = t
	} else if test := p.one("testCases"); test != "" {
		t := thing{kind: "testPlans", project: pick(p, p.projects...), release: pick(p, p.releases...), cases: []rdf.IRI{test}}
		p.things[p.Create(t.project+"/testPlans", titled+"oslcd:release <"+string(t.release)+"> ; oslc_qm:usesTestCase <"+string(test)+">")] = t
	}
}

func (p *player) relink(link triple, isAdded bool) {
	p.Write(func(w *resource.Writer) (err error) {
		property := apptest.Body(p.t, link.property+" 1").Graph[0].Predicate
		if isAdded {
			_, err = w.Relink(link.holder, resource.Precondition{}, property, []graphs.Link{{Target: link.target.Term()}}, nil)
		} else {
			_, err = w.Relink(link.holder, resource.Precondition{}, property, nil, []rdf.Term{link.target.Term()})
		}
		return err
	})
}

func (p *player) link() {
	forms := [][3]string{
		{"requirements", "oslc_rm:satisfies", "requirements"}, {"requirements", "oslc_rm:satisfiedBy", "requirements"},
		{"requirements", "oslc_rm:implementedBy", "changes"}, {"changes", "oslc_cm:implementsRequirement", "requirements"},
		{"requirements", "oslc_rm:validatedBy", "testCases"}, {"testCases", "oslc_qm:validatesRequirement", "requirements"},
		{"changes", "oslc_cm:affectsRequirement", "requirements"}, {"changes", "oslc_cm:testedByTestCase", "testCases"},
	}
	form := forms[p.IntN(len(forms))]
	link := triple{p.one(form[0]), form[1], p.one(form[2])}
	if p.IntN(5) == 0 {
		link.target = pick(p, elsewhere, elsewhere, link.holder, p.one("headings"), p.one("changes"), "/resources/missing")
	}
	if link.holder != "" && link.target != "" && p.links[link] == 0 {
		p.relink(link, true)
		p.links[link] = p.step
	}
}

func (p *player) unlink() {
	holder, oldest := p.one("requirements", "changes", "testCases"), triple{}
	for link, made := range p.links {
		if link.holder == holder && (oldest.holder == "" || made < p.links[oldest]) {
			oldest = link
		}
	}
	if oldest.holder != "" {
		p.relink(oldest, false)
		delete(p.links, oldest)
	}
}

func (p *player) run() {
	t := thing{kind: "testResults", project: pick(p, p.projects...), created: p.step, test: p.one("testCases"), release: pick(p, "", "", p.releases[0], p.releases[1])}
	t.status = pick(p, "passed", "passed", "passed", "passed", "failed", "error", "skipped", "blocked")
	body := titled + `oslc_qm:status "` + t.status + `" ; oslc_qm:reportsOnTestCase <` + string(t.test) + `>`
	if t.release != "" {
		body += " ; oslcd:release <" + string(t.release) + ">"
	}
	t.build, t.environment = pick(p, "", "1", "1", "1", "2"), pick(p, p.environments...)
	body += " ; oslcd:environment <" + string(t.environment) + ">"
	if t.build != "" {
		body += ` ; oslcd:build "` + t.build + `"`
	}
	if t.test != "" {
		p.things[p.Create(t.project+"/testResults", body)] = t
		time.Sleep(time.Millisecond) // a result that is edited later is compared by its date
	}
}

func (p *player) edit() {
	iri := p.one(pick(p, "requirements", "requirements", "changes", "changes", "testResults"))
	t, exists := p.things[iri]
	switch {
	case !exists:
		return
	case t.kind == "testResults":
		t.status = pick(p, "passed", "failed")
		p.Set(iri, `oslc_qm:status "`+t.status+`"`)
	case t.kind == "changes" && p.IntN(3) > 0:
		t.open = !t.open
		p.Set(iri, `oslc_cm:status "`+map[bool]string{true: "Open", false: "Closed"}[t.open]+`"`)
	default:
		t.changed = p.step
		p.Set(iri, fmt.Sprintf(`dcterms:title "%d"`, p.step))
	}
	p.things[iri] = t
}

func (p *player) deleteOrRestore() {
	iri := pick(p, modelView{things: p.things}.all(func(_ rdf.IRI, t thing) bool { return t.deleted && slices.Contains(p.projects, t.project) })...)
	if iri != "" && p.IntN(2) == 0 {
		p.Write(func(w *resource.Writer) error {
			_, err := w.Restore(iri, resource.Precondition{})
			return err
		})
	} else {
		iri = p.one("requirements", "changes", "testCases", "testResults", "testPlans")
		if iri == "" {
			return
		}
		p.Delete(iri)
	}
	t := p.things[iri]
	t.deleted = !t.deleted
	p.things[iri] = t
}

func (p *player) confirmOne() {
	upstream := p.one("requirements")
	for pair := range p.seenIn(p.projects...).suspects() {
		if pair[0] == upstream {
			p.Write(func(w *resource.Writer) error {
				return trace.Confirm(w, pair[0], resource.Precondition{}, pair[1].Term())
			})
			p.confirmed[pair] = p.step
		}
	}
}

func (p *player) check() {
	p.ReadAs(access.Operator, func(r *resource.Reader) { p.checkProject(r, p.seenIn(p.projects...)) })
	p.ReadAs(apptest.Reader, func(r *resource.Reader) { p.checkProject(r, p.seenIn("main")) })
}

func irisOf(items []*trace.Item) (iris []rdf.IRI) {
	for _, item := range items {
		iris = append(iris, item.IRI)
	}
	slices.Sort(iris)
	return iris
}

func (p *player) checkFigures(s *trace.Scope, v modelView, members []rdf.IRI, concerns func(rdf.IRI) bool) {
	suspects, found := v.suspects(), map[[2]rdf.IRI]bool{}
	maps.DeleteFunc(suspects, func(pair [2]rdf.IRI, _ bool) bool { return !concerns(pair[0]) && !concerns(pair[1]) })
	for _, l := range s.Suspects() {
		found[[2]rdf.IRI{l.Upstream.IRI, l.Downstream.IRI}] = true
	}
	require.Equal(p.t, suspects, found, "step %d", p.step)
	f := s.Figures()
	maps.DeleteFunc(f.Groups, func(_ string, count int) bool { return count == 0 })
	require.Equal(p.t, trace.Figures{Total: len(members), Groups: v.groups(members), SuspectLinks: len(suspects), IsPartial: v.isPartial}, f, "step %d", p.step)
}

func (p *player) checkProject(r *resource.Reader, v modelView) {
	t, g := p.t, graphOf(p.t, r)
	members := v.all(func(iri rdf.IRI, t thing) bool { return v.isCounted(iri) && t.project == "main" })
	s := g.OfProject(r.Catalog.Project("main"), nil)
	p.checkFigures(s, v, members, func(iri rdf.IRI) bool { return v.things[iri].project == "main" })

	var failing []rdf.IRI
	for _, iri := range members {
		name := ""
		if worst, ok := g.Derived(g.Item(iri)); ok {
			name = worst.String()
		}
		require.Equal(t, v.derived(iri), name, "below %s", iri)
		res, err := r.Get(iri)
		require.NoError(t, err)
		for _, l := range g.Links(g.Item(iri), shapes.Downstream) {
			suspect, err := trace.IsSuspect(r, res, l.Downstream.IRI.Term())
			require.NoError(t, err)
			require.Equal(t, l.IsSuspect, suspect, "the log's view of %s to %s", iri, l.Downstream.IRI)
		}
		if v.coverage(iri) == "failing" {
			failing = append(failing, iri)
		}
	}
	count, err := listing.Count(r, listing.Listing{In: p.collectionIn(r), Query: query.Query{Where: query.Equals(terms.OwnCoverage, rdf.String("failing"))}})
	require.NoError(t, err)
	assert.Len(t, failing, count)

	// The tree has each link below a member once.
	below, links := v.below(members, func(edge) bool { return true }), map[[2]rdf.IRI]int{}
	for _, e := range v.edges {
		if below[e.up] || slices.Contains(members, e.up) {
			links[[2]rdf.IRI{e.up, e.down}] = 1
		}
	}
	rows := map[[2]rdf.IRI]int{}
	for row := range s.Tree() {
		if row.Upstream != nil {
			rows[[2]rdf.IRI{row.Upstream.IRI, row.Downstream.IRI}]++
		}
	}
	require.Equal(t, links, rows)
	for _, release := range p.releases {
		v.release = release
		p.checkRelease(r, g, v)
	}
}

func (p *player) collectionIn(r *resource.Reader) catalog.Collection {
	in, err := r.Collection("main", "requirements")
	require.NoError(p.t, err)
	return in
}

func (p *player) checkRelease(r *resource.Reader, g *trace.Graph, v modelView) {
	release, err := r.Get(v.release)
	require.NoError(p.t, err)
	s, err := g.Of(release)
	require.NoError(p.t, err)
	changes := v.all(func(_ rdf.IRI, t thing) bool { return t.kind == "changes" && t.release == v.release })
	members := v.all(func(iri rdf.IRI, _ thing) bool {
		return v.isCounted(iri) && v.hasEdge(func(e edge) bool {
			return e.up == iri && e.property == "oslc_rm:implementedBy" && slices.Contains(changes, e.down)
		})
	})
	isIn := func(iri rdf.IRI) bool { return slices.Contains(members, iri) || slices.Contains(changes, iri) }
	p.checkFigures(s, v, members, isIn)

	left := len(v.all(func(iri rdf.IRI, t thing) bool { return t.open && isIn(iri) }))
	got := s.Readiness(time.Now())
	assert.Equal(p.t, [2]int{len(changes) - left, left}, [2]int{got.Done, got.Left})
	if len(changes) > 0 {
		last := got.Progress[len(got.Progress)-1]
		assert.Equal(p.t, [2]int{len(changes) - left, left}, [2]int{last.Done, last.Left})
	}
	p.checkProblems(got, v, members, changes)
}

func (p *player) checkProblems(got *trace.Readiness, v modelView, members, changes []rdf.IRI) {
	own := slices.Concat(members, changes)
	related := slices.Concat(members, v.all(func(iri rdf.IRI, _ thing) bool {
		return v.isCounted(iri) && v.hasEdge(func(e edge) bool {
			return e.up == iri && e.property == "oslc_rm:affectedBy" && slices.Contains(changes, e.down)
		})
	}))
	related = slices.Concat(related, changes, slices.Collect(maps.Keys(v.below(related, func(e edge) bool { return v.isCounted(e.down) }))))
	isBelow := func(iri rdf.IRI, ends []rdf.IRI) bool {
		return v.hasEdge(func(e edge) bool { return e.down == iri && slices.Contains(ends, e.up) })
	}
	isNamed := func(test func(thing) bool) bool {
		return len(v.all(func(_ rdf.IRI, t thing) bool { return t.release == v.release && test(t) })) > 0
	}
	isPlanned := func(iri rdf.IRI) bool { return isNamed(func(t thing) bool { return slices.Contains(t.cases, iri) }) }
	assert.Equal(p.t, v.all(func(iri rdf.IRI, t thing) bool {
		affects := func(e edge) bool {
			return e.down == iri && e.property == "oslc_rm:affectedBy" && slices.Contains(related, e.up)
		}
		return t.open && t.blocker && (slices.Contains(changes, iri) || v.hasEdge(affects))
	}), irisOf(got.Blockers))
	assert.Equal(p.t, v.all(func(iri rdf.IRI, t thing) bool {
		wasRun := isNamed(func(result thing) bool { return result.test == iri })
		return t.kind == "testCases" && v.latest(iri).isFailure() && (wasRun || isPlanned(iri) || isBelow(iri, related))
	}), irisOf(got.Failing))
	assert.Equal(p.t, v.all(func(iri rdf.IRI, t thing) bool {
		status := v.latest(iri).status
		return t.kind == "testCases" && (status == "" || status == "blocked") && (isPlanned(iri) || isBelow(iri, own))
	}), irisOf(got.NotRun))
}
