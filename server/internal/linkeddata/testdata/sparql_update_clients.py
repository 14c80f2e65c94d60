"""Changes /resources/1 with SPARQLWrapper and with rdflib's SPARQLUpdateStore, and prints what they then read.

Usage: sparql_update_clients.py BASE_URL USER PASSWORD
"""
import sys

import SPARQLWrapper as wrapper
from rdflib import Graph, Literal, URIRef
from rdflib.namespace import DCTERMS
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

base, user, password = sys.argv[1:]
endpoint, change = base + "/sparql", URIRef(base + "/resources/1")

for tag, way in [("form", wrapper.URLENCODED), ("direct", wrapper.POSTDIRECTLY)]:
    client = wrapper.SPARQLWrapper(endpoint)
    client.setCredentials(user, password)
    client.setMethod(wrapper.POST)
    client.setRequestMethod(way)
    client.setQuery('INSERT DATA { <%s> dcterms:subject "%s" }' % (change, tag))
    client.query()

# Without autocommit, set() deletes and inserts in one request, as a required property needs.
store = SPARQLUpdateStore(endpoint, endpoint, auth=(user, password), autocommit=False)
graph = Graph(store, identifier=change)
graph.set((change, DCTERMS.title, Literal("Größe")))
graph.add((change, DCTERMS.subject, Literal("store")))
graph.commit()
print("title", graph.value(change, DCTERMS.title))
print("tags", *sorted(graph.objects(change, DCTERMS.subject)))

notes = Graph(SPARQLUpdateStore(endpoint, endpoint, auth=(user, password)), identifier=URIRef("urn:x:notes"))
notes.add((URIRef("urn:x:note"), DCTERMS.references, change))
print("own graph", len(notes))
notes.remove((None, None, None))
print("own graph", len(notes))
