// Does a day's work through the tools of a server with the demo, and prints the new defect's id.
// The client checks each result against its tool's output schema.
import assert from 'node:assert/strict'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js'

const { MCP_URL, WRITER_TOKEN, READER_TOKEN } = process.env

async function connect (token) {
  const client = new Client({ name: 'test', version: '1' })
  const headers = token ? { Authorization: `Bearer ${token}` } : {}
  await client.connect(new StreamableHTTPClientTransport(new URL(MCP_URL), { requestInit: { headers } }))
  return client
}

async function call (client, name, args) {
  const result = await client.callTool({ name, arguments: args })
  assert.ok(!result.isError, `${name}: ${result.content[0].text}`)
  assert.deepEqual(JSON.parse(result.content[0].text), result.structuredContent)
  return result.structuredContent
}

async function refused (client, name, args, message) {
  const result = await client.callTool({ name, arguments: args })
  assert.ok(result.isError, name)
  assert.match(result.content[0].text, message)
}

await assert.rejects(connect(), { code: 401 })

const writer = await connect(WRITER_TOKEN)
assert.equal(writer.getServerVersion().name, 'oslcd')
const { tools } = await writer.listTools()
const names = readOnly => tools.filter(t => t.annotations.readOnlyHint === readOnly).map(t => t.name).sort()
assert.deepEqual(names(true), ['describe', 'query', 'read', 'search', 'sparql', 'trace'])
assert.deepEqual(names(false), ['act', 'comment', 'create', 'update'])

assert.equal((await call(writer, 'describe', {})).user, 'writer')
const type = await call(writer, 'describe', { type: 'Defect' })
assert.ok(type.properties.find(p => p.name === 'severity').choices.includes('Blocker'))

const [requirement] = (await call(writer, 'search', { text: 'main valve leak', type: 'Requirement' })).items
let defect = await call(writer, 'create', {
  type: 'Defect',
  properties: { title: 'The valve sticks', severity: 'blocker', contributor: 'me', affectsRequirement: requirement.id }
})
const { id, version } = defect
defect = await call(writer, 'update', { id, version, set: { priority: 'High' }, add: { tags: ['valve', 'cold'] } })
await refused(writer, 'update', { id, version, set: { priority: 'Low' } }, /Read it again/)
defect = await call(writer, 'act', { id, version: defect.version, action: 'start' })
assert.equal(defect.status, 'In Progress')
await call(writer, 'comment', { id, text: 'Only below 5 °C.' })

const mine = await call(writer, 'query', { type: 'Defect', where: 'contributor="me" and open=true' })
assert.deepEqual(mine.items.map(item => item.id), [id])
assert.ok((await call(writer, 'trace', { id: requirement.id })).rows.some(row => row.id === id))
assert.equal((await call(writer, 'trace', { id: 'Rainling 1.1' })).release.ready, false)
const { rows } = await call(writer, 'sparql', { query: 'SELECT ?t { ?s dcterms:subject "cold"; dcterms:title ?t }' })
assert.deepEqual(rows, [['The valve sticks']])
assert.ok((await call(writer, 'read', { id: 'SPEC-1' })).outline.items.some(place => place.kind === 'heading'))

const reader = await connect(READER_TOKEN)
await reader.listTools()
const read = await call(reader, 'read', { id })
assert.deepEqual(read.properties.subject, ['valve', 'cold'])
assert.deepEqual(read.comments.items.map(c => c.text), ['Only below 5 °C.'])
assert.equal((await call(reader, 'read', { id, part: 'history' })).history.items.length, 3)
await refused(reader, 'comment', { id, text: 'No.' }, /writer/)

await Promise.all([writer.close(), reader.close()])
console.log(id)
