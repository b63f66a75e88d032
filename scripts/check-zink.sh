#!/usr/bin/env bash
# Runs the GL code on Mesa's zink over lavapipe, a driver that is as asynchronous as a GPU's, with the
# GPU's rendering policy. It needs no GPU. Arguments go to Maven.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

install_build_packages
missing=()
want_library libvulkan_lvp.so mesa-vulkan-drivers
want_library libvulkan.so.1 libvulkan1
install_packages "${missing[@]}"
build cli

lavapipe=(/usr/share/vulkan/icd.d/lvp_icd*.json)
[ ! -e "/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json" ] || lavapipe=("/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json")
export LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=zink VK_ICD_FILENAMES=${lavapipe[0]} XDG_RUNTIME_DIR=$scratch
export FRAMEWIRE_GPU_POLICY=true

for run in {1..10}; do
  for api in gl es; do
    "$root/framewire" doctor --json --gl-api "$api" >"$scratch/report" 2>"$scratch/log" ||
      fail "doctor failed on $api, in run $run: $(cat "$scratch/report" "$scratch/log")"
    grep -q '"name":"zink' "$scratch/report" || fail "the driver is not zink: $(cat "$scratch/report")"
    ! grep -q '"ok":false' "$scratch/report" || fail "doctor skipped a check: $(cat "$scratch/report")"
  done
done
say "doctor passes ten times on GL and on ES"

tests='**/gl/*Test,**/transfer/*Test,**/server/stream/*Test,FaultTest,PipelineTest,PictureTest,SamePictureTest'
tests+=',TransparencyTest,PartsTest,DeformTest'
# Refining nine megapixels in a GPU's steps takes a CPU minutes.
tests+=',!LiveDeliveryTest#anInputInterruptsARefinement'
maven --projects server --also-make "-Dtest=$tests,MixedThumbnailsCheck" \
  -Dsurefire.failIfNoSpecifiedTests=false "$@" test
say "transfers, streams, faults, pictures and 500 mixed thumbnails are right on zink"
