// Package querylang gives the protocols the parsers of internal/app/querylang.
package querylang

import "oslcd/internal/app/querylang"

type (
	// Parser reads the parameters of OSLC Query 3.0.
	Parser = querylang.Parser
	// CMParser reads those of CM 1.0.
	CMParser = querylang.CMParser
)
