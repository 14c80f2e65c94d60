package workload

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
)

// RunsOfTest is how many results each test of Traced has.
const RunsOfTest = 10

// Traced is data for traceability. Its requirements are on three levels, and all in the document DOC-1. Each has a
// test, and every second a change request in one of five releases. Every tenth has changed since its links were made.
type Traced struct {
	Requirements int
	Seed         uint64
}

const tracedPrefixes = `@prefix dcterms: <http://purl.org/dc/terms/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix oslcd: <urn:oslcd:vocab#> .
@prefix cm: <http://open-services.net/ns/cm#> . @prefix rm: <http://open-services.net/ns/rm#> . @prefix qm: <http://open-services.net/ns/qm#> .
@prefix : <urn:example:traced:> .
`

// Write writes the data as Turtle, and returns how many requirements have a test that fails.
func (d Traced) Write(to io.Writer) (failing int, err error) {
	const releases, branches = 5, 7
	out, random := bufio.NewWriter(to), rand.New(rand.NewPCG(d.Seed, 0))
	date := func(month, day int) string {
		return fmt.Sprintf(`"2020-%02d-%02dT12:00:00Z"^^xsd:dateTime`, month, day)
	}
	// An error of out stays, and Flush returns it.
	resource := func(prefix string, n int, class, created, modified, rest string) {
		_, _ = fmt.Fprintf(out, ":%[1]s-%[2]d a %[3]s ; dcterms:identifier \"%[1]s-%[2]d\" ; dcterms:title \"The made-up title of %[1]s number %[2]d\" ; dcterms:created %[4]s ; dcterms:modified %[5]s ; %[6]s .\n",
			prefix, n, class, created, modified, rest)
	}
	_, _ = out.WriteString(tracedPrefixes)
	for n := 1; n <= releases; n++ {
		resource("REL", n, "oslcd:Release", date(1, 1), date(1, 1), "")
	}
	needs, members := d.Requirements/(1+branches+branches*branches)+1, []byte("rm:uses ")
	for n := 1; n <= d.Requirements; n++ {
		modified, links := date(1, 1), ""
		if n%10 == 0 {
			modified = date(3, 1)
		}
		if n > needs {
			links = fmt.Sprintf("rm:satisfies :R-%d", (n-needs-1)/branches+1)
		}
		resource("R", n, "rm:Requirement", date(1, 1), modified, links)
		resource("TC", n, "qm:TestCase", date(2, 1), date(2, 1), fmt.Sprintf("qm:validatesRequirement :R-%d", n))
		if n%2 == 0 {
			resource("CR", n, "cm:ChangeRequest", date(1, 1+random.IntN(28)), date(2, 1+random.IntN(28)),
				fmt.Sprintf(`cm:implementsRequirement :R-%d ; oslcd:release :REL-%d ; cm:status %q`, n, 1+random.IntN(releases), []string{"Open", "Closed"}[random.IntN(2)]))
		}
		members = fmt.Appendf(members, ":R-%d,", n)
	}
	resource("DOC", 1, "rm:RequirementCollection", date(1, 1), date(1, 1), string(members[:len(members)-1]))
	for run := range RunsOfTest {
		failing = 0
		for n := 1; n <= d.Requirements; n++ {
			status := "passed"
			if random.IntN(20) == 0 {
				status = "failed"
				failing++
			}
			resource("TR", run*d.Requirements+n, "qm:TestResult", date(4, 1+run), date(4, 1+run), fmt.Sprintf("qm:reportsOnTestCase :TC-%d ; qm:status %q", n, status))
		}
	}
	return failing, out.Flush()
}
