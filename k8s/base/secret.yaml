# Empty, so that no farm runs with a published token and no apply overwrites yours. Pods wait until
# it has the key "tokens", one token to a line. The batch example reads one of them from "batch-token".
apiVersion: v1
kind: Secret
metadata:
  name: framewire-tokens
type: Opaque
