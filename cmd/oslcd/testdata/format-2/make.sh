#!/usr/bin/env bash
# How this folder was made, from made-up data, by the oslcd that first wrote format 2:
#   .ci/postgres cmd/oslcd/testdata/format-2/make.sh
set -euo pipefail
cd "$(dirname "$0")"
out=$PWD
work=$(mktemp -d)
export OSLCD_DATA=$work/data OSLCD_BASE_URL=http://localhost:1
oslcd serve --demo --addr 127.0.0.1:0 2>"$work/log" &
server=$!
trap 'kill -9 $server 2>/dev/null || true; rm -rf "$work"' EXIT
until grep -qs serving "$work/log"; do kill -0 $server && sleep 1 || exit 1; done
url=http://$(grep serving "$work/log" | grep -Eo '127\.0\.0\.1:[0-9]+' | head -n 1)
curl -sf --retry 20 --retry-connrefused --retry-delay 1 $url/readyz

echo 'a made-up password' | oslcd user add ada --role admin --password-stdin
oslcd project add brakes --title 'Brake system'
oslcd project workflow brakes ../../../../docs/examples/verified.ttl
oslcd user add bob --role writer --project brakes --no-password
oslcd token add bob >token.txt
echo 'another one' | oslcd remote add doors https://rm.example.org/rm/rootservices --user oslcd --password-stdin

prefixes='@prefix oslc: <http://open-services.net/ns/core#> . @prefix dcterms: <http://purl.org/dc/terms/> .
  @prefix ex: <https://example.org/ns#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .'
cat >"$work/hazard.ttl" <<END
$prefixes
ex:HazardShape a oslc:ResourceShape; oslc:describes ex:Hazard; dcterms:title "Hazard";
  oslc:property [ oslc:name "title"; oslc:propertyDefinition dcterms:title; oslc:occurs oslc:Exactly-one ] .
END
oslcd shapes add "$work/hazard.ttl"
oslcd import - --format turtle --project brakes <<END
$prefixes
ex:squeal a ex:Hazard; dcterms:title "Die Bremse quietscht 🛑"@de; ex:cause [ ex:weight 0.50, 1e3, "x"^^ex:odd; ex:steps (1 true) ];
  ex:maker ex:acme; ex:long "$(printf 'long text %.0s' {1..900})" .
[] a rdf:Statement; rdf:subject ex:squeal; rdf:predicate ex:maker; rdf:object ex:acme; dcterms:title "A link's label" .
ex:acme ex:name "No resource, but kept" .
END
oslcd import - --format turtle --project main <<<"$prefixes ex:acme ex:name \"Kept in a second project\" ."

send() { curl -sf -u 'ada:a made-up password' -H 'Content-Type: text/turtle' -H 'Accept: text/turtle' -o /dev/null "$@"; }
oslcd baseline add before --project main
for title in 'The first new title' 'The second new title'; do
  send -X PUT -H 'If-Match: *' "$url/resources/1?oslc.properties=dcterms:title" --data-raw "$prefixes <> dcterms:title \"$title\" ."
done
send $url/resources/1/comments --data-raw "$prefixes <> dcterms:description \"A comment\" ."
stream=$(oslcd stream add variant --from before | tail -n 1)
send -X PUT -H "Configuration-Context: $stream" -H 'If-Match: *' "$url/resources/1?oslc.properties=dcterms:title" --data-raw "$prefixes <> dcterms:title \"The title in a stream\" ."
send -X DELETE $url/resources/30
send $url/resources/1 -w '%header{etag}\n' >etag.txt
sleep 2
send $url/projects/main/changes --data-raw "$prefixes <> dcterms:title \"Still unindexed\" ."
kill -9 $server
wait $server || true

gzip -9n <"$OSLCD_DATA/oslcd.db" >"$out/oslcd.db.gz"
oslcd export | gzip -9n >export.nt.gz
oslcd check >check.txt
oslcd restore oslcd.db.gz --data "$work/node" --store "$OSLCD_TEST_POSTGRES"
pg_dump --inserts --no-owner "$OSLCD_TEST_POSTGRES" | grep -Ev '^(--|SET |SELECT pg_catalog|\\|$)' | sed 's/ public\./ /' | gzip -9n >postgres.sql.gz
