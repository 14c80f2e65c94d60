# What a team does with a release, on top of the demo. It runs beside the release's
# server, and leaves the secrets and URLs that the test needs in *.txt files.
# The names differ from those in the manual, whose examples run on the result.

url=http://127.0.0.1:8080
prefixes='@prefix oslc: <http://open-services.net/ns/core#> . @prefix dcterms: <http://purl.org/dc/terms/> .
  @prefix oslc_cm: <http://open-services.net/ns/cm#> . @prefix ex: <https://example.org/ns#> .'

# send USER CURL-ARGUMENTS… makes a request that must succeed.
send() {
  curl --fail-with-body -u "$1:the made-up password of $1" -H 'Accept: text/turtle' "${@:2}"
}
turtle() { send "$1" -H 'Content-Type: text/turtle' --data-raw "$prefixes $2" "${@:3}"; }
# create USER FACTORY TURTLE prints the new resource's URL.
create() { turtle "$1" "$3" "$url/projects/$2" -o /dev/null -w '%header{location}'; }

# Projects, users, roles and tokens.
oslcd project add hw --title 'Hardware' --description 'Pumps and valves'
oslcd project add wiki
oslcd project public wiki
oslcd user add eve --role admin --password-stdin <<<'the made-up password of eve'
oslcd user add kim --role reader --project hw --full-name 'Kim Example' --password-stdin <<<'a password that is replaced'
oslcd user password kim --password-stdin <<<'the made-up password of kim'
oslcd user role kim writer --project hw
oslcd user add ci --role reader --no-password
oslcd token add ci --label 'The nightly build' --expires 90d >reader-token.txt
oslcd user add max --role writer --password-stdin <<<'the made-up password of max'
oslcd token add max >removed-token.txt

# A type and a workflow.
cat >hazard.ttl <<END
$prefixes
ex:HazardShape a oslc:ResourceShape; oslc:describes ex:Hazard; dcterms:title "Hazard";
  oslc:property [ oslc:name "title"; oslc:propertyDefinition dcterms:title; oslc:occurs oslc:Exactly-one ] .
END
oslcd shapes add hazard.ttl
oslcd project workflow hw docs/examples/verified.ttl

# The first resource after the demo's.
defect=$(create kim hw/defects '<> dcterms:title "The impeller rattles"; dcterms:subject "impeller" .')
echo "$defect" >first.txt

# Imports of RDF and CSV.
oslcd import - --format turtle --project hw <<END
$prefixes
ex:scald a ex:Hazard; dcterms:title "Heißer Dampf 🛑"@de; ex:cause [ ex:weight 0.50; ex:steps (1 true) ]; ex:maker ex:acme .
ex:acme ex:name "A subject without a shape" .
END
{
  echo 'Title,Subject,Mass'
  for n in 1 2 3 4 5 6 7; do echo "\"Housing $n is light, and dry\",housing,$n.5"; done
} >housings.csv
oslcd import housings.csv --type requirement --project hw
# So many that the change feed and its base have more than one page.
{
  echo 'ID,Title'
  for n in {1..1100}; do echo "PUMP-$n,Inspect pump $n"; done
} >inspections.csv
oslcd import inspections.csv --type task --project hw

# Edits, comments, links and deletions.
requirement=$(create kim hw/requirements '<> dcterms:title "The impeller is quiet" .')
obsolete=$(create max hw/tasks '<> dcterms:title "Oil the impeller" .')
echo "$obsolete" >deleted.txt
turtle kim '<> dcterms:title "The impeller rattles when cold" .' -X PUT -H 'If-Match: *' "$defect?oslc.properties=dcterms:title"
send kim "$defect" -o /dev/null -w '%header{etag}' >stale-etag.txt
send max -X PATCH "$defect" -H 'Content-Type: application/sparql-update' \
  --data-raw "INSERT DATA { <> oslc_cm:affectsRequirement <$requirement>; oslc_cm:relatedChangeRequest <https://cm.example.org/7> }"
send kim -X PUT "$defect/actions/accept"
turtle kim '<> dcterms:description "Heard on two pumps." .' "$defect/comments"
turtle max '<> dcterms:description "And on a third." .' "$defect/comments"
send eve -X PATCH "$requirement" -H 'Content-Type: application/merge-patch+json' --data-raw '{"dcterms:description": "Under 40 dB."}'
send kim -X DELETE "$obsolete"
oslcd user remove max

# The last resource, which the manual's first one follows.
create eve wiki/tasks '<> dcterms:title "Describe the impeller" .' >last.txt

oslcd backup team.bak
