apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
components:
  - ../../monitoring
images:
  - name: framewire
    newName: framewire # Your registry's name for the image.
patches:
  - path: deployment.yaml
