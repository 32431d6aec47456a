# shellcheck shell=bash
# What the launcher and the other scripts share: finding Java, building, and the JVM's options.
# The caller sets $root to the folder that holds the launcher. Bash 3.2 (macOS) must run all this.
: "${root:?}"

# fail STATUS MESSAGE
fail() {
  echo "${0##*/}: $2" >&2
  exit "$1"
}

# Sets $java, $java_home and $java_version, where it can without starting a JVM.
find_java() {
  local line
  if [[ -n ${JAVA_HOME:-} ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || fail 1 "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at Java 17 or newer, or unset it."
  else
    java=$(command -v java) ||
      fail 1 "Java is missing. Install a JDK, version 17 or newer (Debian: apt install default-jdk), or set JAVA_HOME."
  fi
  java_home=$(readlink -f "$java" 2>/dev/null) || java_home=$java
  [[ $java == /* ]] || java=$PWD/$java
  java_home=${java_home%/bin/java}
  java_version=
  if [[ -r $java_home/release ]]; then
    while IFS= read -r line; do
      if [[ $line =~ ^JAVA_VERSION=\"([^\"]+)\" ]]; then java_version=${BASH_REMATCH[1]}; fi
    done <"$java_home/release"
  fi
  if [[ -z $java_version && $("$java" -version 2>&1) =~ version\ \"([^\"]+)\" ]]; then
    java_version=${BASH_REMATCH[1]}
  fi
  [[ $java_version == [0-9]* ]] || fail 1 "$java does not run. Install a JDK, version 17 or newer, or set JAVA_HOME."
  java_major=${java_version%%[!0-9]*}
  ((java_major >= 17)) ||
    fail 1 "Java $java_version at $java is too old. Install version 17 or newer, or point JAVA_HOME at it."
}

require_maven() {
  local version
  command -v mvn >/dev/null ||
    fail 1 "Maven is missing, and is needed to build Lariat. Install version 3.6.3 or newer (Debian: apt install maven)."
  [[ ! -r $java_home/release || -x $java_home/bin/javac ]] ||
    fail 1 "the Java at $java_home has no compiler. Install a JDK, version 17 or newer (Debian: apt install default-jdk)."
  version=$(mvn --batch-mode --version 2>&1) || fail 1 "Maven does not run: $version"
  if [[ $version =~ Apache\ Maven\ (([0-9]+)\.([0-9]+)\.([0-9]+)) ]] &&
    ((BASH_REMATCH[2] * 10000 + BASH_REMATCH[3] * 100 + BASH_REMATCH[4] < 30603)); then
    fail 1 "Maven ${BASH_REMATCH[1]} is too old. Install version 3.6.3 or newer."
  fi
}

# maven LOG ARGUMENTS: runs Maven in silence, and shows its errors if it fails.
maven() {
  local log=$1
  shift
  if ! MAVEN_OPTS=${MAVEN_OPTS:--Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC} \
    mvn --batch-mode --no-transfer-progress "$@" </dev/null >"$log" 2>&1 9>&-; then
    grep -m 20 'ERROR' "$log" >&2 || tail -n 20 "$log" >&2
    fail 1 "the build failed. Maven's whole output is in $log"
  fi
}

# Waits for an exclusive lock on descriptor 9. The system lets it go when the process dies.
lock() {
  if command -v flock >/dev/null; then flock 9; else perl -e 'open(F, ">&=9") and flock(F, 2) or die $!'; fi
}

# is_built MODULE: whether MODULE's last whole build is newer than every source that goes into it.
is_built() {
  local stamp=$root/$1/target/classpath.txt
  [[ -f $stamp && -f $root/spark-job/target/lariat.jar ]] &&
    [[ -z $(find "$root"/{pom.xml,{core-solver,spark-job,"$1"}/{pom.xml,src/main}} -newer "$stamp" 2>/dev/null) ]]
}

# build MODULE: builds MODULE unless it is up to date. Of two callers at once, the second waits.
build() {
  is_built "$1" && return
  require_maven
  mkdir -p "$root/target" 2>/dev/null || true
  [[ -w $root/target ]] || fail 1 "Lariat must be built, but $root/target cannot be written."
  (
    lock
    is_built "$1" && exit
    echo "Building Lariat (on first use, and after its sources change) ..." >&2
    touch "$root/target/build.started"
    # A running fit keeps the jar that it has open, if it is unlinked and not overwritten.
    rm -f "$root"/{spark-job,"$1"}/target/classpath.txt "$root/spark-job/target/lariat.jar"
    maven "$root/target/build.log" --file "$root/pom.xml" --projects "$1" --also-make -Dmaven.test.skip=true package
    # A source that was edited during the build stays newer than the stamp.
    touch -r "$root/target/build.started" "$root"/{spark-job,"$1"}/target/classpath.txt
  ) 9>"$root/target/build.lock" || exit
}

# Sets $jar to the application jar, and the array $libraries to the jars of Spark and its libraries.
# The Python package has no lib/spark, and points LARIAT_SPARK_JARS at the jars of pyspark.
# shellcheck disable=SC2034
find_jar() {
  if [[ -f $root/lib/lariat.jar ]]; then
    jar=$root/lib/lariat.jar
    libraries=("$root"/lib/native/*.jar "${LARIAT_SPARK_JARS:-$root/lib/spark}"/*.jar)
  else
    build spark-job
    jar=$root/spark-job/target/lariat.jar
    IFS=: read -r -a libraries <<<"$(<"$root/spark-job/target/classpath.txt")"
  fi
}

# Java decodes file names and arguments by the locale, whatever file.encoding says.
use_utf8() {
  if [[ $OSTYPE != darwin* && $(locale charmap 2>/dev/null) != UTF-8 ]]; then export LC_ALL=C.UTF-8; fi
}

# Sets the array $jvm_options. The user's own come last, and so win.
choose_jvm_options() {
  local own pages=/sys/kernel/mm/transparent_hugepage/enabled
  use_utf8
  # Lariat calls the BLAS from threads of its own.
  export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
  jvm_options=(
    "@$root/deploy/shell/spark-opens.args"
    -Dfile.encoding=UTF-8 -D{sun.,}std{out,err}.encoding=UTF-8
    -XX:MaxRAMPercentage=60 -XX:InitialRAMPercentage=15
    # Long loops leave the interpreter early, and the optimising compiler, which takes a core from
    # the solver, is kept for the hottest code.
    -XX:Tier3{InvocationThreshold=1000,MinInvocationThreshold=2,CompileThreshold=5000,BackEdgeThreshold=8000}
    -XX:Tier4{InvocationThreshold=100000,MinInvocationThreshold=2,CompileThreshold=200000,BackEdgeThreshold=400000}
    # The JVM's own warnings belong on standard error, away from the summary.
    -Xlog:disable '-Xlog:all=warning,cds*=off:stderr'
  )
  if [[ "${LARIAT_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" != *-XX:+Use*GC* ]]; then
    # What survives one collection is mostly columns, which stay: they need no survivor space.
    jvm_options+=(-XX:+UseParallelGC -XX:InitialSurvivorRatio=32)
  fi
  if [[ -r $pages && $(<"$pages") != *'[never]'* ]]; then jvm_options+=(-XX:+UseTransparentHugePages); fi
  if ((java_major >= 23)); then jvm_options+=(--sun-misc-unsafe-memory-access=allow); fi
  if [[ -n ${LARIAT_HEAP:-} ]]; then
    [[ $LARIAT_HEAP =~ ^[1-9][0-9]*[mMgGtT]$ ]] ||
      fail 2 "LARIAT_HEAP is '$LARIAT_HEAP', but must be a size such as 768m or 8g."
    jvm_options+=("-Xmx$LARIAT_HEAP")
  fi
  read -r -d '' -a own <<<"${LARIAT_JAVA_OPTS:-}" || true
  jvm_options+=(${own[@]+"${own[@]}"})
}
