// Signs in, discovers, creates, queries, updates and deletes with oslc-client.
// Usage: node session.js BASE_URL PROJECT_TITLE USER PASSWORD [CONFIGURATION]
'use strict'
const assert = require('node:assert/strict')
const { promisify } = require('node:util')
const OSLCServer = require('oslc-client') // which also defines the namespaces, as globals
const OSLCResource = require('oslc-client/OSLCResource')

const [base, project, user, password, configuration] = process.argv.slice(2)
if (configuration) {
  // This version of the client takes no context. Later ones put the header on every request, discovery included.
  const http = require('node:http')
  const { request } = http
  http.request = (...args) => request(...args).setHeader('Configuration-Context', configuration)
}
const server = new OSLCServer(base, user, password)
const call = (method, ...args) => promisify(server[method]).call(server, ...args)

async function workOn(catalog, type) {
  await call('connect', catalog)
  await call('use', project)
  const made = {}
  for (const title of ['Kept', 'Grüße & "quotes"']) {
    const resource = new OSLCResource()
    resource.setTitle(title)
    resource.set(RDF('type'), type)
    made[title] = await call('create', type, resource)
    assert.equal(made[title].getTitle(), title)
  }
  const from = server.serviceProvider.queryBase(type)
  const titles = async where => (await call('query', { from, where, select: 'dcterms:title' })).map(r => r.getTitle()).sort()
  assert.deepEqual(await titles(), Object.keys(made).sort())
  assert.deepEqual(await titles('dcterms:title="Kept"'), ['Kept'])

  // The client does not look at the status of an update or a deletion, so both are read back.
  const kept = await call('readById', type, made.Kept.getIdentifier())
  kept.setTitle('Updated')
  await call('update', kept)
  assert.equal((await call('read', kept.getURI())).getTitle(), 'Updated')
  const other = made['Grüße & "quotes"'].getURI()
  await call('delete', other)
  await assert.rejects(call('read', other), status => status === (configuration ? 404 : 410))
  console.log(kept.getURI())
}

// The client reports some failures by never calling back.
process.exitCode = 1
workOn(OSLCCM10('cmServiceProviders'), OSLCCM('ChangeRequest'))
  .then(() => workOn(OSLCRM10('rmServiceProviders'), OSLCRM('Requirement')))
  .then(() => { process.exitCode = 0 }, failure => console.error(failure))
