#!/bin/sh
# Refuses a push that makes an object fail an IDS file, or that deletes a linked object.
# It needs ids-lsp on the PATH, and a linked model for each IDS file that matches this pattern:
rules='*.ids'

GIT_DIR=$(git rev-parse --absolute-git-dir) || exit 2
scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
export GIT_DIR GIT_WORK_TREE="$scratch/tree" GIT_INDEX_FILE="$scratch/index"
is_commit() { git cat-file -e "$1^{commit}" 2>/dev/null; }
# The latest commit below this one that a branch already has.
start_of() { git rev-list --topo-order --boundary "$1" --not --branches | sed -n 's/^-//p' | head -n 1; }

status=0
while read -r old new ref; do
    case $ref in refs/heads/*) ;; *) continue ;; esac
    is_commit "$new" || continue
    cd "$scratch" && rm -rf tree index && mkdir tree && cd tree || exit 2
    # Pointers to Git LFS stay as they are, and ids-lsp follows them into this repository's own store.
    git read-tree "$new" &&
        git -c filter.lfs.process= -c filter.lfs.smudge= -c filter.lfs.required=false checkout-index --all || exit 2
    # A new branch is compared with the commit that it starts from. The very first push sets the standard.
    is_commit "$old" || old=$(start_of "$new")
    if find . -type l \( -iname "$rules" -o -iname '*.links.json' \) | grep . >&2; then
        echo "A symbolic link cannot be checked here. Push the file itself." >&2
        status=1
    fi
    # The colon after it says that it is a revision, whatever files were pushed.
    find . -type f -iname "$rules" -exec sh -c '
        since=$1; shift
        for file; do ids-lsp check "$file" --since "$since" || exit; done' sh "${old:-$new}:" {} + || status=1
    find . -type f -iname '*.links.json' -exec ids-lsp model links check {} + || status=1
done
[ $status = 0 ] || echo "Refused: this push breaks a requirement or a link." >&2
exit $status
