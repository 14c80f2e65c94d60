"""Queries an endpoint with SPARQLWrapper and with rdflib's SPARQLStore, and prints what they make of it.

Usage: sparql_clients.py BASE_URL USER PASSWORD
"""
import sys

import SPARQLWrapper as wrapper
from rdflib import ConjunctiveGraph, Graph, URIRef
from rdflib.namespace import DCTERMS
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

base, user, password = sys.argv[1:]
TITLES = "SELECT ?title { ?change a oslc_cm:ChangeRequest; dcterms:title ?title }"
GRAPH = "CONSTRUCT WHERE { ?change dcterms:title ?title; a oslc_cm:ChangeRequest }"


def ask(query, result_format, method=wrapper.GET, directly=False):
    client = wrapper.SPARQLWrapper(base + "/sparql", returnFormat=result_format)
    client.setCredentials(user, password)
    client.setMethod(method)
    if directly:
        client.setRequestMethod(wrapper.POSTDIRECTLY)
    client.setQuery(query)
    return client.queryAndConvert()


for way in [(wrapper.GET, False), (wrapper.POST, False), (wrapper.POST, True)]:
    print("json", ask(TITLES, wrapper.JSON, *way)["results"]["bindings"][0]["title"]["value"])
print("xml", ask(TITLES, wrapper.XML).getElementsByTagName("literal")[0].firstChild.data)
print("csv", ask(TITLES, wrapper.CSV).decode().splitlines()[1])
print("tsv", ask(TITLES, wrapper.TSV).decode().splitlines()[1].split("^^")[0])
print("ask", ask("ASK { ?s a oslc_rm:Requirement }", wrapper.JSON)["boolean"])
print("rdfxml", len(ask(GRAPH, wrapper.XML)))
print("turtle", len(Graph().parse(data=ask(GRAPH, wrapper.TURTLE), format="turtle")))
try:
    ask("SELECT * { ?s ?p }", wrapper.JSON)
except QueryBadFormed as error:
    print("error", "line 1, column 18" in str(error))

change = URIRef(base + "/resources/1")
for result_format, method in [("xml", "GET"), ("json", "POST"), ("xml", "POST_FORM")]:
    store = SPARQLStore(base + "/sparql", returnFormat=result_format, method=method, auth=(user, password))
    print("store", ConjunctiveGraph(store).value(change, DCTERMS.title))
store = SPARQLStore(base + "/sparql", auth=(user, password))
print("named", list(Graph(store, identifier=change).subjects(DCTERMS.title)) == [change])
print("contexts", change in list(store.contexts()))
print("length", len(Graph(store, identifier=change)) == len(store.query("DESCRIBE <%s>" % change).graph))
