# What 'islands cluster' runs on each host. It is sent over ssh with every call, so nothing has to be there beforehand.
#   STEP HOME NODE ...     HOME holds the tools and the nodes; hosts may share it. NODE names this node's folder there.
set -eu
umask 077
step=$1 home=$2 node=$3
shift 3
cd
mkdir -p "$home/nodes/$node"
cd "$home"
home=$(pwd)
folder=$home/nodes/$node

# After a reboot the stored id may be another program's, so the process must also name this folder.
is_running() {
    id=$(cat "$folder/node.pid" 2>/dev/null) || return 1
    if [ -d /proc/self ]; then
        tr '\0' ' ' 2>/dev/null <"/proc/$id/cmdline"
    else
        ps -ww -p "$id" -o args=
    fi | grep -qF -- "--data $folder/data "
}

case $step in
look)
    if is_running; then
        echo "running $(cat "$folder/started-with")"
    elif [ -d "tools/$1" ]; then
        echo installed
    fi
    ;;
install)
    # Unpacked aside and moved whole, since a copy may break off, and another host may be doing the same.
    draft=$folder/draft
    rm -rf "$draft"
    mkdir -p "$draft/$1" tools
    tar -xzf - -C "$draft/$1"
    [ -d "tools/$1" ] || mv "$draft/$1" tools/ || [ -d "tools/$1" ]
    rm -rf "$draft"
    ;;
start)
    tool=$home/tools/$1 settings=$2
    shift 2
    tar -xzf - -C "$folder"
    if [ -f env ]; then
        set +eu
        . ./env </dev/null
        set -eu
    fi

    cd "$folder"
    set -- node --data "$folder/data" --certs certs "$@"
    if "$tool/islands" --version >version.log 2>&1; then
        set -- "$tool/islands" "$@"
    elif dotnet "$tool/islands.dll" --version >/dev/null 2>&1; then
        set -- dotnet "$tool/islands.dll" "$@"
    else
        echo "The tool does not start on this host ($(uname -sm)). Use a self-contained build for it, or install .NET 10." >&2
        head -n 5 version.log >&2
        exit 1
    fi

    [ ! -f node.log ] || mv node.log node.log.1
    : >node.log
    echo "$settings" >started-with
    # shellcheck disable=SC2046
    nohup $(command -v setsid) "$@" </dev/null >>node.log 2>&1 &
    echo $! >node.pid
    until grep -q 'Listening on' node.log; do
        kill -0 $! 2>/dev/null || { tail -n 5 node.log >&2; exit 1; }
        sleep 0.2
    done
    ;;
log)
    tail -n 3 "$folder/node.log"
    ;;
stop)
    is_running || { echo "was not running"; exit 0; }
    id=$(cat "$folder/node.pid")
    kill "$id"
    waited=0
    while is_running && [ $((waited += 1)) -le 300 ]; do
        sleep 0.2
    done

    if is_running; then
        kill -9 "$id"
        echo "did not stop within a minute, and was killed"
    else
        echo "has stopped"
    fi
    ;;
esac
