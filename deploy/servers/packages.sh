# Fetching programs.

# PROGRAM DEBIAN_PACKAGE
need_program() {
  command -v "$1" >/dev/null && return
  ((EUID == 0)) && command -v apt-get >/dev/null || fail "$1 is missing: install the package $2"
  echo "installing $2" >&2
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$2" >&2
}

need_java() { need_program java openjdk-17-jre-headless; }

# FOLDER COMMAND...: unless the folder exists, the command fills a draft, its last argument, which then becomes it.
fetch_once() {
  local folder=$1 draft
  shift
  mkdir -p "$downloads"
  # What is in this folder gets run, and by default it lies where anyone could have made it.
  [[ -O $downloads ]] || fail "$downloads belongs to another user: set SERVERS_DOWNLOADS"
  [[ ! -d $folder ]] || return 0
  need_program mvn maven
  echo "downloading ${folder##*/}" >&2
  draft=$(mktemp -d "$folder.XXXXXX")
  "$@" "$draft" >&2
  chmod -R a+rX "$draft"
  mv -T "$draft" "$folder" 2>/dev/null || rm -r "$draft"
}

# GROUP:ARTIFACT:VERSION... FOLDER: these jars and all that they need, with a logger that writes to stderr.
maven_jars() {
  local folder=${*: -1} coordinates group artifact version dependencies=
  for coordinates in "${@:1:$#-1}" org.slf4j:slf4j-simple:1.7.36; do
    IFS=: read -r group artifact version <<<"$coordinates"
    dependencies+="<dependency><groupId>$group</groupId><artifactId>$artifact</artifactId>"
    dependencies+="<version>$version</version></dependency>"
  done
  cat >"$folder/pom.xml" <<XML
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>freshet</groupId><artifactId>server</artifactId><version>0</version>
  <dependencies>$dependencies</dependencies>
</project>
XML
  mvn --batch-mode --quiet --file "$folder/pom.xml" dependency:copy-dependencies \
    -DincludeScope=runtime -DexcludeArtifactIds=slf4j-reload4j -DoutputDirectory="$folder"
}
