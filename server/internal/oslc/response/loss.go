package response

import (
	"fmt"
	"net/http"

	"oslcd/internal/format/rdfio"
	"oslcd/server/internal/exchange"
)

const incompleteHeader = "Oslcd-Incomplete"

// ReportLoss tells the client about triples that the response's syntax could not write: in a
// header or, once the response is under way, in a trailer.
func ReportLoss(x *exchange.Exchange, loss *rdfio.Loss) {
	if !loss.Any() {
		return
	}
	name := incompleteHeader
	if x.Status != 0 {
		name = http.TrailerPrefix + name
	}
	x.Set(name, fmt.Sprintf("omitted=%d, altered=%d", loss.Omitted, loss.Altered))
}
