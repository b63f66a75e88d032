#!/usr/bin/env bash
# Checks the package as a user meets it: read-only in a path with spaces, through a link, not as
# root, and with a JRE alone.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

tarball=$("$root/framewire" package)
use_jdk
name=framewire-$(project_version)
[ "$(tar -tzf "$tarball" | cut -d/ -f1 | sort -u)" = "$name" ] || fail "the top folder is not $name alone"

app="$scratch/some place/$name"
mkdir "$scratch"/{'some place',bin,home}
tar -C "$scratch/some place" -xzf "$tarball"
chmod -R a-w "$app"
chmod a+rwx "$scratch/home"
ln -s "../some place/$name/bin/framewire" "$scratch/bin/framewire"
"${java%java}jlink" --add-modules java.se,jdk.management,jdk.unsupported --output "$scratch/a jre"

as_user=(env -i "HOME=$scratch/home" "JAVA_HOME=$scratch/a jre" "PATH=$scratch/bin:/usr/bin:/bin")
[ "$(id -u)" != 0 ] || as_user=(setpriv --reuid 65534 --regid 65534 --clear-groups "${as_user[@]}")
framewire() { "${as_user[@]}" framewire "$@"; }
cd "$scratch/home"

[ "$(framewire --version 2>&1)" = "${name/-/ }" ] || fail "--version does not print the release alone"
samples=("$app"/samples/*.glb)
for format in png jpeg webp; do
  framewire render "${samples[0]}" -o "a picture.$format" --strict
  is_picture "a picture.$format"
done
# COLLADA goes through Assimp in a child process, which must find its way as well.
cat >triangle.dae <<'EOF'
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="a" count="9">0 0 0 1 0 0 0 1 0</float_array><technique_common>
<accessor source="#a" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node><instance_geometry url="#g"/></node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>
EOF
framewire render triangle.dae -o triangle.png
is_picture triangle.png
await "a class archive in the user's cache" compgen -G '.cache/framewire/*.jsa'

natives() { find "$app/natives/linux/$1" -name '*.so' -printf '%P\n' | sort; }
[ "$(natives x64)" = "$(natives arm64)" ] || fail "x64 and arm64 have different natives"
while read -r file; do
  grep -qF "$file" "$app/THIRD-PARTY-NOTICES.txt" || fail "the notices lack $file"
done < <(find "$app" \( -name '*.jar' -o -name '*.so' \) ! -name 'framewire-*' -printf '%f\n')
cmp "$root/LICENSE" "$app/LICENSE"
diff -r "$root/proto/src/main/proto" "$app/proto"

# shellcheck disable=SC2016 # The inner shell expands these.
offered=$(bash -c '. "$1"; COMP_WORDS=(framewire serve --require) COMP_CWORD=2 COMP_LINE="${COMP_WORDS[*]}"
  _complete_framewire 2>/dev/null; echo "${COMPREPLY[*]}"' - "$app/share/bash-completion/completions/framewire")
[ "$offered" = --require-gpu ] || fail "completion offers '$offered' for 'serve --require'"
say "the package works"
