#!/usr/bin/env bash
# Applies every folder of k8s/ to a real API server, under the "restricted" Pod Security level. There
# is no node, so pods are admitted and stay Pending. check-deployment.sh runs this, with etcd, kubectl,
# kube-apiserver and kube-controller-manager on the PATH.
set -euo pipefail
# A network with only a loopback: the usual ports are free, and nothing else can be reached.
[ "${1:-}" = --isolated ] || exec bwrap --unshare-net --dev-bind / / "$(readlink -f "$0")" --isolated
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"
cd "$scratch"

token=$(openssl rand -hex 16)
echo "$token,admin,admin,system:masters" >tokens.csv
openssl genrsa -out accounts.key 2048 2>/dev/null
export KUBECONFIG=$scratch/config KUBECACHEDIR=$scratch/cache
{
  kubectl config set-cluster check --server=https://127.0.0.1:6443 --insecure-skip-tls-verify
  kubectl config set-credentials admin "--token=$token"
  kubectl config set-context check --cluster=check --user=admin
  kubectl config use-context check
} >/dev/null

etcd --data-dir etcd --unsafe-no-fsync --listen-client-urls http://127.0.0.1:2379 \
  --advertise-client-urls http://127.0.0.1:2379 --listen-peer-urls http://127.0.0.1:2380 &>etcd.log &
kube-apiserver --etcd-servers=http://127.0.0.1:2379 --bind-address=127.0.0.1 --advertise-address=127.0.0.1 \
  --endpoint-reconciler-type=none --cert-dir=certificates --token-auth-file=tokens.csv \
  --authorization-mode=RBAC --service-cluster-ip-range=10.0.0.0/24 --service-account-issuer=https://localhost \
  --service-account-key-file=accounts.key --service-account-signing-key-file=accounts.key &>api.log &
api=$!
# The API server would wait for a minute if etcd ended first.
trap 'kill -KILL "$api"; wait "$api" 2>/dev/null || true; clean_up' EXIT
is_ready() { kubectl get --raw /readyz 2>/dev/null; }
await "the API server" is_ready
kube-controller-manager "--kubeconfig=$KUBECONFIG" --leader-elect=false --secure-port=0 &>controllers.log &

# Only the kind's name. ManifestsIT checks a ServiceMonitor's fields against the operator's model.
kubectl apply -f - >/dev/null <<'YAML'
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: servicemonitors.monitoring.coreos.com}
spec:
  group: monitoring.coreos.com
  scope: Namespaced
  names: {plural: servicemonitors, kind: ServiceMonitor}
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}
YAML
await "the ServiceMonitor kind" kubectl get servicemonitors --ignore-not-found

has_pod() { [ -n "$(kubectl --namespace "$1" get pods --output name)" ]; }

for folder in "$root"/k8s/{base,overlays/*,batch}; do
  name=${folder##*/}
  kubectl create namespace "$name" >/dev/null
  kubectl label namespace "$name" pod-security.kubernetes.io/{enforce,warn}=restricted >/dev/null
  kubectl --namespace "$name" apply --warnings-as-errors --validate=strict --kustomize "$folder" >/dev/null
  await "a pod of $name to be admitted" has_pod "$name"
done

# The level is really enforced: a pod with no security context is refused.
if kubectl --namespace base run plain --image=framewire &>refusal.log || ! grep -q PodSecurity refusal.log; then
  fail "the restricted level is not enforced: $(cat refusal.log)"
fi
kubectl --namespace nvidia patch secret framewire-tokens -p '{"stringData": {"tokens": "example"}}' >/dev/null
kubectl --namespace nvidia apply --kustomize "$root/k8s/overlays/nvidia" >/dev/null
[ -n "$(kubectl --namespace nvidia get secret framewire-tokens --output 'jsonpath={.data.tokens}')" ] ||
  fail "a second apply has erased the tokens"
say "a real API server admits every overlay's pods"
