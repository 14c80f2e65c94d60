// Oslcvet checks two rules of style that no common linter has. Run it by "make lint".
package main

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"
	"golang.org/x/tools/go/types/typeutil"
)

func main() { unitchecker.Main(analyzer) }

var analyzer = &analysis.Analyzer{
	Name: "style",
	Doc:  "reports side effects in the header of an if or a switch, and cmp.Or on errors",
	Run:  run,
}

func run(pass *analysis.Pass) (any, error) { //nolint:forbidigo // the signature of an Analyzer
	for _, file := range pass.Files {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.IfStmt:
				checkHeader(pass, node.Init)
			case *ast.SwitchStmt:
				checkHeader(pass, node.Init)
			case *ast.CallExpr:
				callee := typeutil.StaticCallee(pass.TypesInfo, node)
				if callee != nil && callee.FullName() == "cmp.Or" && isError(pass, node) {
					pass.Reportf(node.Pos(), "cmp.Or evaluates every argument, also after an error; check each error in turn")
				}
			}
		}
	}
	return nil, nil
}

// checkHeader allows a declaration, and the assignment of a call's results that end in an error.
func checkHeader(pass *analysis.Pass, init ast.Stmt) {
	if init == nil {
		return
	}
	if assign, ok := init.(*ast.AssignStmt); ok {
		_, isCall := assign.Rhs[0].(*ast.CallExpr)
		if assign.Tok == token.DEFINE || isCall && len(assign.Rhs) == 1 && isError(pass, assign.Lhs[len(assign.Lhs)-1]) {
			return
		}
	}
	pass.Reportf(init.Pos(), "this header has a side effect; give it a line of its own")
}

func isError(pass *analysis.Pass, e ast.Expr) bool {
	return pass.TypesInfo.TypeOf(e) == types.Universe.Lookup("error").Type()
}
