package syntax_test

import (
	"strings"
	"testing"

	"oslcd/store/internal/sparql/syntax"
)

func mustParse(t *testing.T, text string) *syntax.Query {
	t.Helper()
	q, err := syntax.ParseQuery(text, options)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return q
}

var patternCases = [][2]string{
	{``, `(bgp)`},
	{`?s a :C ; :p 1, $s ;; .`, `(bgp [?s rdf:type :C] [?s :p 1] [?s :p ?s])`},
	{`[ :p [ :q _:b ] ] . _:b :r []`, `(bgp [#0 :p #1] [#1 :q #2] [#2 :r #3])`},
	{`:s :p (1 ())`, `(bgp [:s :p #0] [#0 rdf:first 1] [#0 rdf:rest #1] [#1 rdf:first rdf:nil] [#1 rdf:rest rdf:nil])`},
	{`?a :p _:b FILTER(?a) _:b :q ?c FILTER(?c)`, `(filter (bgp [?a :p #1] [#1 :q ?c]) ?a ?c)`},
	{`_:b :p 1 FILTER EXISTS { _:c :p 2 } _:b :p 3`, `(filter (bgp [#0 :p 1] [#0 :p 3]) (exists (bgp [#1 :p 2])))`},
	{`{} ?a :p 1 { ?a :p 2 {} } VALUES ?a { 1 } {{}}`, `(join (bgp [?a :p 1] [?a :p 2]) (values ?a [1]))`},
	{`?a :p 1 { ?a :p 2 FILTER(?b) }`, `(join (bgp [?a :p 1]) (filter (bgp [?a :p 2]) ?b))`},
	{`OPTIONAL { ?a :p 1 FILTER(?b) } ?a :p 2`, `(join (optional (bgp) (bgp [?a :p 1]) ?b) (bgp [?a :p 2]))`},
	{`OPTIONAL { { ?a :p 1 FILTER(?b) } }`, `(optional (bgp) (filter (bgp [?a :p 1]) ?b))`},
	{`{} UNION { ?a :p 1 } UNION {}`, `(union (bgp) (bgp [?a :p 1]) (bgp))`},
	{`?a :p 1 MINUS { ?b :p 2 } BIND(3 AS ?b)`, `(bind (minus (bgp [?a :p 1]) (bgp [?b :p 2])) ?b=3)`},
	{`FILTER NOT EXISTS { ?b :p 2 } BIND(3 AS ?b)`, `(filter (bind (bgp) ?b=3) (! (exists (bgp [?b :p 2]))))`},
	{`{ SELECT ?a { ?a :p ?b } } BIND(3 AS ?b)`, `(bind (select ?a (bgp [?a :p ?b])) ?b=3)`},
	{`GRAPH ?g {} GRAPH <g> {}`, `(join (graph ?g (bgp)) (graph http://base/dir/g (bgp)))`},
	{`VALUES (?a ?b) { (1 UNDEF) (:c "d") } VALUES () { () }`, `(join (values ?a ?b [1 UNDEF] [:c "d"]) (values []))`},
	{
		`?a :p "1"^^xsd:int SERVICE SILENT ?e { SERVICE <e> { ?a :q 2 } # }` + "\n} # end\n",
		`(join (bgp [?a :p "1"^^xsd:int]) (service ?e true "BASE <http://base/dir/>\nPREFIX : <ex:>\n" "{ SERVICE <e> { ?a :q 2 } # }\n}" ` +
			`(service http://base/dir/e false "BASE <http://base/dir/>\nPREFIX : <ex:>\n" "{ ?a :q 2 }" (bgp [?a :q 2]))))`,
	},

	{`?a ^(:p/^a)/(:q) ?b`, `(bgp [#2 :p #3] [?a rdf:type #3] [#2 :q ?b])`},
	{`?a :p|^:q*/:r? ?b`, `(bgp [?a (| :p (/ (^ (* :q)) (? :r))) ?b])`},
	{`?a ^:p+ ?b; :q+1; :r?c`, `(bgp [?b (+ :p) ?a] [?a :q +1] [?a :r ?c])`},
	{`?a !(:p|^:q|a) 1; !^:p 2; !() 3`, `(bgp [?a (| (! :p rdf:type) (^ (! :q))) 1] [2 (! :p) ?a] [?a (!) 3])`},

	{`:s :p 1.5, -.5, 1.e3, 1E-3, TRUE, 1.`, `(bgp [:s :p "1.5"^^xsd:decimal] [:s :p "-.5"^^xsd:decimal] [:s :p "1.e3"^^xsd:double] ` +
		`[:s :p "1E-3"^^xsd:double] [:s :p "true"^^xsd:boolean] [:s :p 1])`},
	{`:s :p 'a'@de-CH, """b"c""", '', "d"^^xsd:string`, `(bgp [:s :p "a"@de-CH] [:s :p "b\"c"] [:s :p ""] [:s :p "d"])`},
	{`:s :p "\u00E9\n\u0022\\u0041\u005Cn\U0001F46A"`, `(bgp [:s :p "é\n\"\\u0041\\n👪"])`},
	{`?\u0061 :\u0070 <../\u00E9>, ?a`, `(bgp [?a :p http://base/é] [?a :p ?a])`},
	{`:a.b :1:\~%20 :c. : : false.FILTER(1)`, `(filter (bgp [:a.b :1:~%20 :c] [: : "false"^^xsd:boolean]) 1)`},

	{`FILTER(?a || ?b && !?c && 1 || 2)`, `(filter (bgp) (|| ?a (&& ?b (! ?c) 1) 2))`},
	{`FILTER(?a-1*2+ -?b/3 <= -4)`, `(filter (bgp) (<= (+ (- ?a (* 1 2)) (/ (- ?b) 3)) -4))`},
	{`FILTER(?a not in () && ?a IN (1, :b))`, `(filter (bgp) (&& (NOT IN ?a) (IN ?a 1 :b)))`},
	{`FILTER isURI(uri(?a)) FILTER :f(?a, now( )) FILTER bound(?a)`, `(filter (bgp) (ISIRI (IRI ?a)) (ex:f ?a (NOW)) (BOUND ?a))`},
}

func TestPatterns(t *testing.T) {
	for _, c := range patternCases {
		q := mustParse(t, "ASK {"+c[0]+"}")
		if got := formatter(q.Vars).pattern(q.Select.Where); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

var queryCases = [][2]string{
	{"\uFEFFselect * { ?a ^:p [] MINUS { ?b :p 1 } } VALUES ?c {}", `(select ?a ?c (minus (bgp [#1 :p ?a]) (bgp [?b :p 1])) (values ?c))`},
	{`BASE <sub/> PREFIX : <x#> SELECT REDUCED ?a ?a FROM :g FROM NAMED <h> {}`,
		`(from http://base/dir/sub/x#g) (named http://base/dir/sub/h) (reduced ?a (bgp))`},
	{`SELECT DISTINCT (1 AS ?a) (?a AS ?b) {} ORDER BY ?a DESC(?b) STR(?c) OFFSET 2 LIMIT 0`,
		`(distinct ?a ?b (bgp) ?a=1 ?b=?a (order ?a (desc ?b) (STR ?c)) (slice 2 0))`},
	{`ASK {} LIMIT 99999999999999999999`, `(select (bgp) (slice 0 4611686018427387903))`},
	{`SELECT ?k (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a (?a) (STR(?b) AS ?k) LANG(?b) HAVING (COUNT(*) > 1) ORDER BY ?n MAX(?b)`,
		`(select ?k ?n (bgp [?a :p ?b]) (group ?a=?a ?k=(STR ?b) #5=(LANG ?b)) #1=(COUNT *) #6=(MAX ?b) (having (> #1 1)) ?n=#1 (order ?n #6))`},
	{`SELECT (GROUP_CONCAT(?a) AS ?b) (GROUP_CONCAT(DISTINCT ?a; separator=",") AS ?a) { ?a :p ?c } HAVING (?a) ORDER BY ?a ?c`,
		`(select ?b ?a (bgp [?a :p ?c]) (group) #1=(GROUP_CONCAT ' ' ?a) #3=(GROUP_CONCAT DISTINCT ',' ?a) #5=(SAMPLE ?a) #6=(SAMPLE ?c) ` +
			`(having #5) ?b=#1 ?a=#3 (order ?a #6))`},
	{`CONSTRUCT { _:b :p ?a, [] } { _:b :q ?c }`, `(construct [_:b :p ?a] [_:b :p _:-1]) (select ?a (bgp [#1 :q ?c]))`},
	{`CONSTRUCT FROM :g WHERE { _:b :p ?a }`, `(construct [_:b :p ?a]) (from :g) (select ?a (bgp [#1 :p ?a]))`},
	{`DESCRIBE :s ?a`, `(describe :s ?a) (select ?a (bgp))`},
	{`DESCRIBE * { ?a :p [] }`, `(describe ?a) (select ?a (bgp [?a :p #1]))`},
}

func TestQueries(t *testing.T) {
	for _, c := range queryCases {
		if got := formatQuery(mustParse(t, c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
		if syntax.IsUpdate(c[0]) {
			t.Errorf("%s is taken for an update", c[0])
		}
	}
	if len(options.Prefixes) != 2 || options.Prefixes[""] != "ex:" {
		t.Errorf("a declaration changed the options: %v", options.Prefixes)
	}
}

var updateCases = [][2]string{
	{`# DELETE` + "\nPREFIX a: <b:> BASE <c> insert data { a:s :p [], _:b GRAPH :g { _:b :p 1 } . :s :p 2 };",
		`(INSERT DATA 2:25 (insert [b:s :p _:-1] [b:s :p _:b] [_:b :p 1]@:g [:s :p 2]) (bgp))`},
	{"DELETE DATA { :é :p 1 } ; PREFIX : <b:> INSERT DATA {};\r\n DELETE WHERE { ?s :p 1 GRAPH ?g { ?s :q 2 } }",
		`(DELETE DATA 1:1 (delete [:é :p 1]) (bgp)) (INSERT DATA 1:41 (bgp)) ` +
			`(DELETE WHERE 2:2 (delete [?s b:p 1] [?s b:q 2]@?g) (join (bgp [?s b:p 1]) (graph ?g (bgp [?s b:q 2]))))`},
	{`WITH :g DELETE { ?s :p ?o } INSERT { ?s :q _:b } USING :h USING NAMED :i WHERE { ?s :p _:b BIND(1 AS ?o) }`,
		`(MODIFY 1:1 (with :g) (delete [?s :p ?o]) (insert [?s :q _:b]) (using :h) (named :i) (bind (bgp [?s :p #2]) ?o=1))`},
	{`INSERT { _:b :p ?a } WHERE { ?a :p 1 }; INSERT { _:b :p ?b } WHERE { BIND(1 AS ?a) }`,
		`(MODIFY 1:1 (insert [_:b :p ?a]) (bgp [?a :p 1])) (MODIFY 1:41 (insert [_:b :p ?b]) (bind (bgp) ?a=1))`},
	{`LOAD SILENT <a> INTO GRAPH :g; CLEAR ALL; DROP GRAPH :g; CREATE GRAPH :g`, `(LOAD 1:1) (CLEAR 1:32) (DROP 1:43) (CREATE 1:58)`},
	{`ADD DEFAULT TO :g; MOVE GRAPH :g TO DEFAULT; COPY SILENT :g TO GRAPH :h`, `(ADD 1:1) (MOVE 1:20) (COPY 1:46)`},
	{`PREFIX a: <b:>`, ``},
}

func TestUpdates(t *testing.T) {
	for _, c := range updateCases {
		operations, err := syntax.ParseUpdate(c[0], options)
		if got := strings.Join(each(operations, formatOperation), " "); err != nil || got != c[1] {
			t.Errorf("%s\n got %s, %v\nwant %s", c[0], got, err, c[1])
		}
		if got := syntax.IsUpdate(c[0]); got != (c[1] != "") {
			t.Errorf("%s: IsUpdate is %t", c[0], got)
		}
	}
}

func TestInScope(t *testing.T) {
	q := mustParse(t, `ASK { ?a :p* [] OPTIONAL { ?b ?c ?a FILTER(?no) } MINUS { ?no :p 1 } BIND(?no AS ?d)
		GRAPH ?e { { VALUES ?f {} } UNION { SELECT ?g { ?no :p 1 } } } SERVICE :s { ?h :p 1 } }`)
	got := strings.Join(each(syntax.InScope(q.Select.Where), formatter(q.Vars).variable), " ")
	if want := "?a #1 ?b ?c ?d ?e ?f ?g ?h"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

const typicalQuery = `SELECT ?request ?title (COUNT(?link) AS ?links)
WHERE {
  ?request a :ChangeRequest ;
    :title ?title ;
    :status "Open" ;
    :modified ?modified .
  OPTIONAL { ?request :implementsRequirement ?link }
  FILTER(?modified >= "2024-01-01T00:00:00Z"^^xsd:dateTime)
}
GROUP BY ?request ?title ORDER BY DESC(?links) LIMIT 50`

func TestATypicalQueryAllocatesLittle(t *testing.T) {
	if got := testing.AllocsPerRun(10, func() { mustParse(t, typicalQuery) }); got > 40 {
		t.Errorf("%v allocations, want at most 40", got)
	}
}

func BenchmarkParseQuery(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := syntax.ParseQuery(typicalQuery, options); err != nil {
			b.Fatal(err)
		}
	}
}
