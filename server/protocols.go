package server

import (
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonapi"
	"oslcd/server/internal/junit"
	"oslcd/server/internal/linkeddata"
	"oslcd/server/internal/mcp"
	"oslcd/server/internal/oslc/attach"
	"oslcd/server/internal/oslc/cm1"
	"oslcd/server/internal/oslc/config"
	"oslcd/server/internal/oslc/core"
	"oslcd/server/internal/oslc/jazz"
	"oslcd/server/internal/oslc/outline"
	"oslcd/server/internal/oslc/rm1"
	"oslcd/server/internal/oslc/trs"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/server/internal/reviewapi"
	"oslcd/server/internal/signin"
	"oslcd/server/internal/triageapi"
	"oslcd/server/internal/web"
	"oslcd/server/internal/web/admin"
	"oslcd/server/internal/web/dialog"
	"oslcd/server/internal/web/document"
	"oslcd/server/internal/web/inbox"
	"oslcd/server/internal/web/move"
	"oslcd/server/internal/web/preview"
	"oslcd/server/internal/web/reqif"
	"oslcd/server/internal/web/review"
	"oslcd/server/internal/web/setup"
	"oslcd/server/internal/web/sparql"
	"oslcd/server/internal/web/testrun"
	"oslcd/server/internal/web/upload"
	"oslcd/server/internal/web/webhooks"
)

// protocols lists the protocols in the order in which they may claim a request.
func (h *handler) protocols() []exchange.Protocol {
	return []exchange.Protocol{
		{Prepare: h.followers.noticeBrowser},
		exchange.Unversioned(h.metrics.Protocol()),
		jsonapi.Protocol(),
		mcp.Protocol(signin.RefuseCrossSite),
		reqif.Protocol(),
		exchange.Unversioned(h.gate.Protocol()),
		exchange.Unversioned(trs.Protocol()),
		linkeddata.Protocol(),
		linkeddata.DiscoveryProtocol(),
		jazz.Protocol(cm1.ReadQuery),
		sparql.Protocol(),
		linkeddata.SPARQLProtocol(),
		exchange.Unversioned(admin.Protocol(h.remotes)),
		webhooks.Protocol(),
		inbox.Protocol(h.followers.mailer != nil),
		exchange.Unversioned(setup.Protocol(h.gate)),
		preview.Protocol(),
		dialog.Protocol(dialog.OSLC{
			PrefillReaders: []dialog.PrefillReader{cm1.ReadPrefill, rm1.ReadPrefill, core.ReadPrefill},
			SendDescriptor: core.SendDialog,
		}),
		dialog.ConfigurationProtocol(),
		upload.Protocol(),
		junit.Protocol(),
		testrun.Protocol(),
		document.Protocol(),
		review.Protocol(),
		reviewapi.Protocol(),
		move.Protocol(),
		triageapi.Protocol(),
		outline.Protocol(),
		web.TraceProtocol(),
		core.CSVProtocol(),
		core.WithResourceTags(setup.WithWelcome(h.gate, web.Protocol())),
		attach.Protocol(),
		config.Protocol(),
		cm1.Protocol(),
		rm1.Protocol(),
		v1.WithV1Errors(core.Protocol()),
	}
}
