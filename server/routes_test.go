package server_test

import "net/http"

// A permission is the permission that a request requires.
type permission int

const (
	anybody  permission = iota
	signedIn            // any user
	browse              // any user, or anybody once a project is public; each sees their own part

	// A role in the project rd.
	read
	write
	administer

	administerSome // project
	readAll
	administerAll
)

// A row is a request, and who may make it in each of some formats.
type row struct {
	permission permission
	request    request
	in         []format
	// needsPassword says that an API token is not accepted.
	needsPassword bool
	// needsUser says that the permission is not enough for an anonymous client.
	needsUser bool
	// status is what those who may ask get, if that is no success.
	status int
}

func may(n permission, r request, in ...format) row { return row{permission: n, request: r, in: in} }

func (r row) byPassword() row { r.needsPassword = true; return r }

func (r row) byUser() row { r.needsUser = true; return r }

func (r row) withStatus(status int) row { r.status = status; return r }

const aRequirement = `<oslc_rm:Requirement xmlns:oslc_rm="http://open-services.net/xmlns/rm/1.0/" xmlns:dc="http://purl.org/dc/terms/">` +
	`<dc:title>Sent</dc:title><dc:description>Sent</dc:description></oslc_rm:Requirement>`

// sheetOf returns the body of a form that uploads a spreadsheet.
func sheetOf(csv string) request {
	return request("--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\n" + csv + "\r\n--part--")
}

// routeTable must reach every route of every protocol. A new route needs a row here;
// Fixture has the {names} that it can use. Each row under /api is also tried with a
// slash at its end.
var routeTable = []row{
	// Operations and assets.
	may(anybody, "GET /healthz", generic),
	may(anybody, "GET /readyz", generic),
	may(readAll, "GET /metrics", generic),
	may(anybody, "GET /assets/logo.svg", html),
	may(anybody, "GET /icons/defect-16.png", html),

	// Signing in.
	may(anybody, "GET /login", html),
	may(anybody, "POST /login username=spare-admin&password={token}", html),
	may(anybody, "POST /logout", html),
	may(anybody, "GET /login/oidc", html),
	may(anybody, "GET /login/oidc/callback", html),
	may(signedIn, "GET /login/frame", html),
	may(signedIn, "POST /login/frame", generic),
	may(anybody, "GET /j_security_check?j_username=spare-admin&j_password={token}", generic),
	may(anybody, "POST /j_security_check j_username=spare-admin&j_password={token}", generic),
	may(signedIn, "GET /authenticated/identity", generic),
	may(anybody, `POST /oauth/consumer-key {"secret":"s"}`, generic),
	// These are authenticated by their signatures, whoever else is signed in.
	may(anybody, "GET /oauth/request-token", generic).withStatus(http.StatusBadRequest),
	may(anybody, "POST /oauth/request-token", generic).withStatus(http.StatusBadRequest),
	may(anybody, "GET /oauth/access-token", generic).withStatus(http.StatusBadRequest),
	may(anybody, "POST /oauth/access-token", generic).withStatus(http.StatusBadRequest),
	may(signedIn, "GET /oauth/authorize?oauth_token=lapsed", html).byPassword().withStatus(http.StatusNotFound),
	may(signedIn, "POST /oauth/authorize oauth_token=lapsed", html).byPassword().withStatus(http.StatusNotFound),

	// Administration.
	may(signedIn, "GET /admin", html).byPassword(),
	may(signedIn, "GET /admin/password", html).byPassword(),
	may(signedIn, "POST /admin/password action=change&password=a&again=b", html).byPassword().withStatus(http.StatusBadRequest),
	may(signedIn, "GET /admin/tokens", html).byPassword(),
	may(signedIn, "POST /admin/tokens action=add", html, generic).byPassword(),
	may(administerAll, "POST /admin/tokens action=add&name=spare", html).byPassword(),
	may(administerSome, "GET /admin/users", html).byPassword(),
	may(administer, "POST /admin/users action=role&name=spare&role=writer&project=rd", html).byPassword(),
	may(administer, "POST /admin/users action=public&project=rd&public={public}", html).byPassword(),
	may(administerAll, "POST /admin/users action=role&name=spare&role=reader", html).byPassword(),
	may(administerAll, "POST /admin/users action=add&name={new}&role=reader&project=rd", html).byPassword(),
	may(administerAll, "POST /admin/users action=password&name=spare&password=another", html).byPassword(),
	may(administerAll, "POST /admin/users action=remove&name=spare", html).byPassword(),
	may(administerAll, "GET /oauth/approve", html).byPassword(),
	may(administerAll, "GET /admin/friends", html).byPassword(),
	may(administerAll, "POST /admin/friends action=approve&key={friend}", html).byPassword(),
	may(administerAll, "POST /admin/friends action=remove&key={friend}", html).byPassword(),
	may(administerAll, "GET /admin/servers", html),
	may(administerAll, "POST /admin/servers remove=unknown", html).withStatus(http.StatusNotFound),

	// Webhooks. A paused one sends nothing.
	may(administerAll, "GET /admin/webhooks", html, generic),
	may(administerAll, "POST /admin/webhooks name={new}&url={url}/healthz&paused=true", html),
	may(administerAll, `POST /admin/webhooks {"name":"{new}","url":"{url}/healthz","paused":true}`, generic),
	may(administerAll, "GET /admin/webhooks/paused", html, generic),
	may(administerAll, "POST /admin/webhooks/paused url={url}/healthz&paused=true", html),
	may(administerAll, `PUT /admin/webhooks/paused {"url":"{url}/healthz","paused":true}`, generic),
	may(administerAll, "POST /admin/webhooks/paused/rotate", html, generic),
	may(administerAll, "POST /admin/webhooks/paused/pause", html, generic),
	may(administerAll, "POST /admin/webhooks/unknown/remove", html).withStatus(http.StatusNotFound),
	may(administerAll, "DELETE /admin/webhooks/unknown", generic).withStatus(http.StatusNotFound),

	// Notifications.
	may(signedIn, "GET /inbox", html, generic),
	may(signedIn, "POST /inbox readUpTo=1", html),
	may(signedIn, `POST /inbox {"read":[1]}`, generic),
	may(signedIn, "GET /inbox/watches", html, generic),
	may(signedIn, "GET /inbox/settings", html, generic),
	may(signedIn, "POST /inbox/settings address=a@example.org", html),
	may(signedIn, `PUT /inbox/settings {"enabled":false}`, generic),
	may(read, "GET /resources/{change}/watch", generic),
	may(read, "POST /resources/{change}/watch watching=true", html).byUser(),
	may(read, `PUT /resources/{change}/watch {"watching":false}`, generic).byUser(),
	may(read, "DELETE /resources/{change}/watch", generic).byUser(),
	may(write, "GET /resources/{change}/mentions?q=w", generic),

	// The first run, and the settings.
	may(administerAll, "GET /admin/setup", html).byPassword(),
	may(administerAll, "POST /admin/setup action=administrator&name={new}&password=made-up-too&again=made-up-too", html).byPassword().withStatus(http.StatusConflict),
	may(administerAll, "POST /admin/setup action=project&title=Main", html).byPassword(),
	may(administerSome, "GET /admin/projects", html, generic),
	may(administerAll, "POST /admin/projects key=RD", html).withStatus(http.StatusConflict),
	may(administerAll, `POST /admin/projects {"key":"RD"}`, generic).withStatus(http.StatusConflict),
	may(administer, "GET /admin/projects/rd", html, generic),
	may(administer, "POST /admin/projects/rd action=unarchive", html),
	may(administer, `PATCH /admin/projects/rd {"archived":false}`, generic),
	may(administer, "GET /admin/projects/rd/workflow", html, turtle),
	may(administer, "GET /admin/projects/rd/workflow?as=turtle", html),
	may(administer, "POST /admin/projects/rd/workflow do=reset&tag=*", html),
	may(administer, "PUT /admin/projects/rd/workflow ex:no a ex:Workflow .", turtle).withStatus(http.StatusBadRequest),
	may(administer, "DELETE /admin/projects/rd/workflow", turtle),
	may(administerAll, "GET /admin/types", html),
	may(administerAll, "POST /admin/types name=Defect", html).withStatus(http.StatusConflict),
	may(administerAll, "GET /admin/types/changes", html),
	may(administerAll, "POST /admin/types/changes action=attribute&name=Title&kind=text", html).withStatus(http.StatusConflict),
	may(administerAll, "GET /admin/types/requirements/workflow", html),
	may(administerAll, "POST /admin/types/requirements/workflow do=save", html).withStatus(http.StatusBadRequest),
	may(administerAll, "GET /admin/shapes", html, generic),
	may(administerAll, "POST /admin/shapes name=a.ttl&tag=*&turtle=", html).withStatus(http.StatusBadRequest),
	may(administerAll, "GET /admin/shapes/a.ttl", html, turtle).withStatus(http.StatusNotFound),
	may(administerAll, "PUT /admin/shapes/a.ttl ex:no a ex:Shape .", turtle).withStatus(http.StatusBadRequest),
	may(administerAll, "GET /admin/backup", html).byPassword(),
	may(administerAll, "POST /admin/backup", generic).byPassword(),

	// Discovery.
	may(anybody, "GET /rootservices", turtle),
	may(anybody, "GET /.well-known/oslc/rootservices.xml", turtle),
	may(browse, "GET /.well-known/oslc/sp-catalog", turtle),
	may(browse, "GET /catalog", turtle),
	may(anybody, "GET /catalog", "application/x-oslc-disc-service-provider-catalog+xml"), // which only names the next two
	may(anybody, "GET /.well-known/oslc/sp-catalog", "application/x-oslc-disc-service-provider-catalog+xml"),
	may(browse, "GET /catalog/cm", turtle, "*/*"),
	may(browse, "GET /catalog/rm", turtle, "*/*"),
	may(browse, "GET /process/project-areas", "*/*"),
	may(read, "GET /process/project-areas/rd", "*/*"),

	// What Jazz's clients expect.
	may(anybody, "GET /ccm/rootservices", turtle),
	may(read, "GET /rm/projects/rd/requirements?oslc.select=*", turtle),
	may(browse, "GET /ns/urn:oslcd:vocab", turtle),
	may(browse, "GET /rm/cm/catalog", turtle),
	may(browse, "GET /rm/cm/provider", turtle),
	may(read, "GET /rm/cm/components/rd", turtle),
	may(read, "GET /rm/cm/component/rd", turtle),
	may(read, "GET /rm/cm/component/rd/configurations", turtle),
	may(read, "GET /rm/cm/stream/main-rd", turtle),
	may(read, "GET /rm/cm/stream/main-rd/baselines", turtle),
	may(write, `POST /rm/cm/stream/main-rd/baselines <> dcterms:title "Sent" .`, turtle),
	may(read, "GET /rm/cm/baseline/{milestone}", turtle),
	may(read, "GET /rm/cm/baseline/{milestone}/streams", turtle),
	may(write, `POST /rm/cm/baseline/{milestone}/streams <> dcterms:title "Sent" .`, turtle),
	may(read, "GET /rm/cm/task/{milestone}", turtle),
	may(browse, "GET /oslc/projectareas", "text/xml"),
	may(read, "GET /oslc/projectareas/rd", "text/xml"),
	may(read, "GET /oslc/contexts/rd/workitems", "text/xml"),
	may(read, "GET /oslc/workitems/{change}", "text/xml"),
	may(read, "GET /oslc/workitems/{change}/rtc_cm:comments", "text/xml"),
	may(read, "GET /projects/rd", turtle, html),
	may(read, "GET /services/cm/rd", "*/*"),
	may(read, "GET /services/rm/rd", "*/*"),

	// Collections.
	may(read, "OPTIONS /projects/rd/changes", turtle),
	may(read, "GET /projects/rd/changes", turtle, html, generic, atom, csv),
	may(read, "GET /projects/rd/requirements", html, "*/*"),
	may(read, "GET /projects/rd/requirements", rm1).withStatus(http.StatusNotAcceptable),
	may(read, "GET /projects/rd/changes/shape", turtle),
	may(read, "GET /projects/rd/changes/query-shape", turtle),
	may(read, "GET /projects/rd/changes/queries/open", turtle, html, csv),
	may(read, "POST /projects/rd/changes/queries/open oslc.select=*", turtle),
	may(read, "POST /projects/rd/changes oslc.select=*", turtle),
	may(read, "POST /projects/rd/changes oslc_cm.properties=*", turtle, generic),
	may(write, `POST /projects/rd/changes <> dcterms:title "Sent" .`, turtle),
	may(write, `POST /projects/rd/changes {"dc:title":"Sent"}`, generic),
	may(write, "POST /projects/rd/requirements "+aRequirement, rm1),
	may(read, "GET /projects/rd/changes?_layout=board", html),
	may(write, "GET /projects/rd/changes/change?_id={change}&_field=contributor", html),
	may(write, "GET /projects/rd/changes/change?_all=true&_do=delete", html),
	may(write, "POST /projects/rd/changes/change _id={change}&_field=severity&_set=Major", html),
	may(read, "GET /projects/rd/changes/undo", html),
	may(write, "POST /projects/rd/changes/undo _write=unknown", html).withStatus(http.StatusNotFound),
	may(write, "POST /projects/rd/changes/views title={new}&shared=true", html),
	may(write, "GET /projects/rd/changes/new", html),
	may(write, "POST /projects/rd/changes/new title=Sent", html),
	may(write, "GET /projects/rd/changes/import", html),
	may(write, "POST /projects/rd/changes/import "+sheetOf("Title\nSent"), html),
	may(read, "GET /projects/rd/traceability", html, generic, csv),
	may(write, "POST /projects/rd/traceability all=true&version=0", html, generic),

	// Dialogs and previews.
	may(read, "GET /projects/rd/changes/select", html, turtle),
	may(read, `POST /projects/rd/changes/select <> dcterms:title "Sent" .`, turtle),
	may(write, "GET /projects/rd/changes/create", html),
	may(read, "GET /projects/rd/changes/create", turtle),
	may(write, "POST /projects/rd/changes/create title=Sent", html),
	may(write, `POST /projects/rd/changes/create <> dcterms:title "Sent" .`, turtle),
	may(read, "GET /resources/{change}/compact", turtle, generic),
	may(read, "GET /resources/{change}/hover?size=large", html),
	may(read, "GET /resources/{requirement}/hover?size=large", html),

	// Resources.
	may(read, "OPTIONS /resources/{change}", turtle),
	may(read, "GET /resources/{change}", turtle, html, generic, compact, csv, atom),
	may(read, "GET /resources/{requirement}", turtle, html, rm1),
	may(read, "GET /resources/{release}", turtle, html),
	may(write, `PUT /resources/{change} <> dcterms:title "Sent" .`, turtle),
	may(write, `PUT /resources/{change} {"dc:title":"Sent"}`, generic),
	may(write, "PUT /resources/{requirement} "+aRequirement, rm1),
	may(write, `PATCH /resources/{change} INSERT DATA { <{url}/resources/{change}> <urn:x:p> 1 }`, turtle),
	may(write, `PATCH /resources/{change} {"dc:title":"Sent"}`, generic),
	may(write, "DELETE /resources/{change}", turtle, generic),
	may(write, "GET /resources/{change}/edit", html),
	may(write, "POST /resources/{change}/edit title=Sent", html),
	may(write, "GET /resources/{change}/delete", html),
	may(write, "POST /resources/{change}/delete tag={change.tag}", html),
	may(read, "OPTIONS /resources/{change}/actions/start", turtle),
	may(write, `PUT /resources/{change}/actions/start <> dcterms:title "Sent" .`, turtle),
	may(write, `PUT /resources/{change}/actions/start {"dc:title":"Sent"}`, generic),
	may(write, `PATCH /resources/{change}/actions/start {"dc:title":"Sent"}`, generic),
	may(write, `PATCH /resources/{change}/actions/start INSERT DATA { <{url}/resources/{change}> <urn:x:p> 1 }`, turtle),
	may(read, "GET /resources/{change}/history", turtle, html),
	may(read, "GET /resources/{change}/history/{change.version}", turtle, html),
	may(write, "POST /resources/{change}/revert?version={change.version}&tag={change.tag}", turtle, html),
	may(write, "POST /resources/{deleted}/restore", turtle, html),
	may(write, "GET /deleted?project=rd", turtle, html),
	may(read, "GET /resources/{release}/traceability", html, generic, csv),
	may(write, "POST /resources/{requirement}/traceability all=true&version=0", html, generic),
	may(write, "GET /resources/{requirement}/derive", html),
	may(write, "POST /resources/{requirement}/derive title=Sent", html),
	may(write, "POST /resources/{change}/confirm tag={change.tag}&other=/resources/{requirement}", html),

	// Comments and links. Only its author or an administrator edits or deletes a comment.
	may(read, "GET /resources/{change}/comments", turtle, html),
	may(read, "GET /resources/{change}/comments/1", turtle, html),
	may(write, `POST /resources/{change}/comments <> dcterms:description "Sent" .`, turtle),
	may(write, "POST /resources/{change}/comment comment=Sent", html),
	may(read, "GET /resources/{change}/comments/1/history", turtle, html),
	may(administer, `PUT /resources/{change}/comments/1 <> dcterms:description "Quokka comment, edited" .`, turtle),
	may(administer, "GET /resources/{change}/comments/1/edit", html),
	may(administer, "POST /resources/{change}/comments/1/edit tag=*&comment=Sent", html),
	may(read, "GET /api/changes/{change.uuid}/comments", generic),
	may(read, "GET /api/changes/{change.uuid}/comments/1", generic),
	may(write, `POST /api/changes/{change.uuid}/comments {"text":"Sent"}`, generic),
	may(administer, `PUT /api/changes/{change.uuid}/comments/1 {"text":"Quokka comment"}`, generic),
	may(administer, "DELETE /api/changes/{change.uuid}/comments/1", generic),
	may(administer, "DELETE /resources/{change}/comments/1", turtle),
	may(administer, "POST /resources/{change}/comments/1/delete", html),
	may(read, "GET /resources/{change}/links/oslc_cm:implementsRequirement", turtle, generic),
	may(read, "GET /resources/{change}/links/oslcd:child", turtle, generic),
	may(write, `POST /resources/{change}/links/oslc_cm:tracksRequirement <> rdfs:member ex:other .`, turtle),
	may(write, `POST /resources/{change}/links/oslc_cm:tracksRequirement {"rdf:resource":"https://example.org/other"}`, generic),
	may(write, `PUT /resources/{change}/links/oslc_cm:tracksRequirement <> rdfs:member ex:other .`, turtle),
	may(write, `PUT /resources/{change}/links/oslc_cm:tracksRequirement [{"rdf:resource":"https://example.org/other"}]`, generic),
	may(write, "DELETE /resources/{change}/links/oslc_cm:implementsRequirement?uri={url}/resources/{requirement}", turtle),

	// Tests.
	may(browse, "GET /catalog/qm", turtle),
	may(write, "POST /projects/rd/testResults/junit?build={new} "+aReport, generic),
	may(read, "GET /resources/{testCase}/run", html),
	may(write, "POST /resources/{testCase}/run verdict=defect", html),
	may(write, "POST /resources/{testResult}/defect title=Sent", html),

	// Attachments.
	may(read, "OPTIONS /resources/{change}/attachments", turtle),
	may(read, "GET /resources/{change}/attachments", turtle, html),
	may(write, "POST /resources/{change}/attachments "+sheetOf("Sent"), turtle, html),
	may(write, "POST /resources/{change}/attachments Sent", generic),
	may(read, "OPTIONS /resources/{change}/attachments/file", turtle),
	may(read, "GET /resources/{change}/attachments/file", generic, html),
	may(read, "GET /resources/{change}/attachments/file?version=999999", generic),
	may(write, "PUT /resources/{change}/attachments/file Sent", generic),
	may(write, "DELETE /resources/{change}/attachments/file", generic),
	may(read, "OPTIONS /resources/{change}/attachments/file/descriptor", turtle),
	may(read, "GET /resources/{change}/attachments/file/descriptor", turtle, html),
	may(write, `PUT /resources/{change}/attachments/file/descriptor <> dcterms:title "Sent" .`, turtle),
	may(write, "POST /resources/{change}/attachments/file/rename name=Sent", html),
	may(write, "POST /resources/{change}/attachments/file/delete", html),
	may(read, "GET /api/changes/{change.uuid}/attachments", generic),
	may(read, "GET /api/changes/{change.uuid}/attachments/file", generic),
	may(write, "POST /api/changes/{change.uuid}/attachments Sent", generic),
	may(write, "DELETE /api/changes/{change.uuid}/attachments/file", generic),
	// ReqIF.
	may(read, "GET /resources/{outlined}/document.reqif", html, generic),
	may(read, "GET /resources/{outlined}/document.reqifz", generic),
	may(write, "GET /projects/rd/import", html),
	may(write, "POST /projects/rd/import "+reqifOf(`<REQ-IF><SPEC-OBJECT IDENTIFIER="sent" LONG-NAME="Sent"/></REQ-IF>`), html),

	// Outlines.
	may(read, "GET /resources/{change}/changes?since={change.version}", html),
	may(read, "GET /resources/{reviewed}/reviews", html, generic, turtle),
	may(write, "POST /resources/{outlined}/reviews reviewer=/resources/{reviewed.writer}", html),
	may(write, `POST /resources/{outlined}/reviews {"reviewers":["{reviewed.writer}"]}`, generic),
	may(read, "GET /resources/{reviewed}/reviews/{reviewed.review}", html, generic, turtle),
	may(read, "GET /resources/{reviewed}/reviews/{reviewed.review}/items", generic),
	may(read, "GET /resources/{reviewed}/reviews/{reviewed.review}/verdicts/{reviewed.verdict}", generic, turtle),
	may(write, "POST /resources/{reviewed}/reviews/{reviewed.review} _step=approved&item={reviewed.item}&digest={reviewed.digest}&{reviewed.as}", html),
	may(write, `POST /resources/{reviewed}/reviews/{reviewed.review}/verdicts?{reviewed.as} [{"item":"{reviewed.item}","digest":"{reviewed.digest}","verdict":"approved"}]`, generic),
	may(administer, "POST /resources/{reviewed}/reviews/{reviewed.review} _step=cancel", html),
	may(administer, `POST /resources/{reviewed}/reviews/{reviewed.review} {"reviewers":["{reviewed.writer}"]}`, generic),
	may(read, "GET /resources/{outlined}/outline", turtle, csv),
	may(read, "GET /resources/{outlined}/outline/{outlined.place}", turtle),
	may(write, `PUT /resources/{outlined}/outline <> oslcd:places ( [ a oslcd:Heading ; dcterms:title "Sent" ] ) .`, turtle),
	may(read, "GET /resources/{outlined}/document", html),
	may(read, "GET /resources/{outlined}/document/order", generic),
	may(read, "GET /resources/{outlined}/document/items?key={outlined.place}", generic),
	may(read, "GET /resources/{outlined}/document/export", html),
	may(write, "GET /resources/{outlined}/document/fields?_target=/resources/{requirement}", generic),
	may(write, "POST /resources/{outlined}/document _edit=add&_key={new}&_as=note&text=Sent", html),
	may(write, "POST /resources/{outlined}/document _edit=fields&_target=/resources/{requirement}", html),
	may(write, "GET /projects/rd/requirementCollections/document", html),
	may(write, "POST /projects/rd/requirementCollections/document title=Sent", html),
	may(read, "GET /api/requirementCollections/{outlined.uuid}/outline", generic),
	may(write, `PUT /api/requirementCollections/{outlined.uuid}/outline []`, generic),

	// Bulk writes, moves and saved views. That a move needs a role in both projects is tested in package bulk.
	may(write, `POST /bulk {"resources":["{change}"],"set":{"title":"Sent"}}`, generic),
	may(write, `POST /bulk {"query":"/projects/rd/changes/queries/{view}","add":{"subject":"Sent"},"dryRun":true}`, generic),
	may(write, `POST /bulk {"resources":["{change}","{requirement}"],"delete":true}`, generic),
	may(signedIn, "GET /bulk", generic),
	may(signedIn, "POST /bulk/unknown/undo", generic).withStatus(http.StatusNotFound),
	may(write, "GET /resources/{change}/move", html),
	may(write, "POST /resources/{change}/move project=rd&tag={change.tag}", html),
	may(write, `POST /resources/{change}/move {"project":"rd"}`, generic),
	may(browse, "GET /views", generic),
	may(read, "GET /views?project=rd", generic),
	may(write, `POST /views {"project":"rd","collection":"changes","title":"{new}","shared":true}`, generic),
	may(read, `POST /views {"project":"rd","collection":"changes","title":"{new}"}`, generic).byUser(),
	may(read, "POST /projects/rd/changes/views title={new}", html).byUser(),
	may(read, "GET /views/{view}", generic),
	may(write, `PUT /views/{view} {"title":"Sent","shared":true}`, generic),
	may(write, "DELETE /views/{view}", generic),
	may(read, "GET /projects/rd/changes/queries/{view}", turtle, html, csv),

	// OSLC Configuration Management.
	may(browse, "GET /catalog/config", turtle, "*/*"),
	may(browse, "GET /config/provider", turtle),
	may(browse, "GET /config/settings", turtle),
	may(anybody, "GET /config/shapes/stream", turtle),
	may(browse, "GET /config/select", html, turtle),
	may(read, "GET /config/select?oslc_config.parentConfiguration={url}/configurations/main-rd", html),
	may(browse, "GET /config/create", turtle),
	may(write, "GET /config/create?project=rd", html),
	may(write, "POST /config/create source=/configurations/main-rd&name={new}", html),
	may(browse, "GET /components?oslc.select=*", turtle),
	may(browse, "POST /components oslc.select=*", turtle),
	may(administerAll, `POST /components <> dcterms:identifier "{new}" .`, turtle),
	may(read, "OPTIONS /components/rd", turtle),
	may(read, "GET /components/rd", turtle, compact),
	may(administer, `PUT /components/rd <> dcterms:title "Quokka" .`, turtle),
	may(read, "GET /components/rd/compact", generic),
	may(read, "GET /components/rd/hover", html),
	may(read, "OPTIONS /components/rd/configurations", turtle),
	may(read, "GET /components/rd/configurations", turtle),
	may(write, "POST /components/rd/configurations", turtle),
	may(browse, "GET /configurations?oslc.select=*{*}", turtle),
	may(write, "POST /configurations <> <http://open-services.net/ns/config#component> </components/rd> .", turtle),
	may(read, "OPTIONS /configurations/{milestone}", turtle),
	may(read, "GET /configurations/{milestone}", turtle, compact),
	may(write, `PUT /configurations/{milestone} <> dcterms:subject "Sent" .`, turtle),
	may(read, "GET /configurations/{milestone}/compact", generic),
	may(read, "GET /configurations/{milestone}/hover", html),
	may(read, "OPTIONS /configurations/{milestone}/selections", turtle),
	may(read, "GET /configurations/{milestone}/selections", turtle),
	may(read, "OPTIONS /configurations/{milestone}/streams", turtle),
	may(read, "GET /configurations/{milestone}/streams", turtle),
	may(write, "POST /configurations/{milestone}/streams", turtle),
	may(administer, "DELETE /configurations/{milestone}", turtle),
	may(read, "OPTIONS /configurations/main-rd/baselines", turtle),
	may(read, "GET /configurations/main-rd/baselines", turtle),
	may(write, "POST /configurations/main-rd/baselines", turtle),
	may(read, "OPTIONS /resources/{change}/versions/{change.version}", turtle),
	may(read, "GET /resources/{change}/versions/{change.version}", turtle, compact),
	may(read, "GET /resources/{change}/versions/{change.version}/compact", generic),
	may(read, "GET /resources/{change}/versions/{change.version}/hover", html),
	may(browse, "GET /trs/configurations", turtle),
	may(browse, "GET /trs/configurations/base", turtle),
	may(browse, "GET /trs/configurations/base/0-1", turtle),
	may(browse, "GET /trs/configurations/log/1", turtle),

	// The pages of baselines and streams.
	may(read, "GET /components/rd", html),
	may(read, "GET /components/rd/configurations", html),
	may(read, "GET /components/rd/compare", html, csv),
	may(write, "GET /components/rd/new", html),
	may(write, "POST /components/rd/new name={new}", html),
	may(write, "GET /components/rd/merge", html),
	may(write, "POST /components/rd/merge from=/configurations/{milestone}&tag=*", html),
	may(read, "GET /configurations/main-rd", html),
	may(write, "GET /configurations/main-rd/new", html),
	may(write, "POST /configurations/main-rd/new name={new}", html),
	may(write, "GET /configurations/main-rd/edit", html),
	may(write, "POST /configurations/main-rd/edit description={new}&tag=*", html),
	may(administer, "POST /configurations/{milestone}/archive archived=false", html),

	// The whole graph.
	may(browse, "GET /", html),
	may(browse, "GET /search?q=change", html, csv),
	may(read, "GET /describe?uri=https://example.org/ns%23a", turtle, html),
	may(read, "GET {shared}", turtle),
	may(read, "GET {inner}", turtle),
	may(browse, "GET /trs", turtle),
	may(browse, "GET /trs/base", turtle),
	may(browse, "GET /trs/base/0-1000", turtle),
	may(browse, "GET /trs/log/1", turtle),
	may(browse, "GET /fragments?predicate=http://purl.org/dc/terms/title", turtle),
	may(browse, "GET /sparql", turtle),
	may(browse, "GET /sparql?query=SELECT*{?s?p?o}", generic, csv),
	may(browse, "POST /sparql query=CONSTRUCT+WHERE{?s?p?o}", turtle),
	may(browse, "GET /sparql", html),
	may(browse, "GET /sparql?query=SELECT*{?s?p?o}", html),
	may(browse, "GET /sparql?query=SELECT*{?s?p?o}&download=spreadsheet", html),
	may(browse, "POST /sparql query=CONSTRUCT+WHERE{?s?p?o}", html),
	may(browse, "GET /void", turtle),
	may(browse, "GET /.well-known/void", turtle),
	may(browse, "GET /dump", turtle),
	may(browse, "GET /incoming?uri={url}/resources/{requirement}", turtle),
	may(browse, "POST /discover-links objectResources={url}/resources/{requirement}", turtle),
	may(browse, "GET /get-contributors", turtle),
	may(signedIn, "GET /remote/dialogs", generic),
	may(signedIn, "GET /remote/preview?uri={url}/unregistered", generic).withStatus(http.StatusNotFound),

	// MCP, as a tool and its arguments; see callTool.
	may(read, `POST /mcp describe {"type":"Defect","project":"rd"}`, generic),
	may(browse, `POST /mcp search {"text":"change","limit":100}`, generic),
	may(read, `POST /mcp query {"project":"rd","type":"changes","where":"open=true","limit":100}`, generic),
	may(browse, `POST /mcp sparql {"query":"SELECT ?t { ?s dcterms:title ?t } ORDER BY ?t","limit":100}`, generic),
	may(read, `POST /mcp read {"id":"{change}"}`, generic),
	may(read, `POST /mcp read {"id":"{change}","part":"history"}`, generic),
	may(read, `POST /mcp read {"id":"{outlined}","part":"outline"}`, generic),
	may(read, `POST /mcp trace {"id":"{requirement}"}`, generic),
	may(write, `POST /mcp create {"project":"rd","type":"Defect","properties":{"title":"Sent"}}`, generic),
	may(write, `POST /mcp update {"id":"{change}","version":"{change.tag}","set":{"title":"Sent"}}`, generic),
	may(write, `POST /mcp act {"id":"{change}","version":"{change.tag}","action":"start"}`, generic),
	may(write, `POST /mcp comment {"id":"{change}","text":"Sent"}`, generic),

	// The JSON API.
	may(browse, "GET /api", generic),
	may(browse, "GET /api/openapi.json", generic),
	may(browse, "GET /api/changes", generic, csv),
	may(browse, "GET /api/releases/name", generic),
	may(write, `POST /api/changes {"name":"Sent","project":"rd"}`, generic),
	may(write, `PUT /api/changes [{"id":"{change.uuid}","name":"Sent"}]`, generic),
	may(write, `DELETE /api/changes ["{change.uuid}"]`, generic),
	may(read, "GET /api/changes/{change.uuid}", generic),
	may(read, "GET /api/releases/{release.uuid}", generic),
	may(write, `PUT /api/changes/{change.uuid} {"name":"Sent"}`, generic),
	may(write, "DELETE /api/changes/{change.uuid}", generic),
	may(read, "GET /api/changes/{change.uuid}/history", generic),
	may(read, "GET /api/changes/{change.uuid}/history/{change.version}", generic),
	may(write, "POST /api/changes/{change.uuid}/revert?version={change.version}", generic),
	may(write, "POST /api/changes/{deleted.uuid}/restore", generic),
	may(write, "GET /api/deleted?project=rd", generic),
	may(read, "GET /api/releases/{release.uuid}/changes", generic),
	may(read, "GET /api/releases/{release.uuid}/changes/{change.uuid}", generic),
	may(write, `POST /api/releases/{next.uuid}/applications ["{unused.uuid}"]`, generic),
	may(write, `DELETE /api/releases/{next.uuid}/applications ["{application.uuid}"]`, generic),
	may(write, "POST /api/releases/{next.uuid}/applications/{unused.uuid}", generic),
	may(write, "DELETE /api/releases/{next.uuid}/applications/{application.uuid}", generic),
}
