apiVersion: apps/v1
kind: Deployment
metadata:
  name: framewire
spec:
  template:
    spec:
      containers:
        - name: framewire
          env:
            # llvmpipe would start a thread for each of the node's cores, whatever the pod's limit.
            - name: LP_NUM_THREADS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu}
            # The device's memory is the pod's, beside the heap and the importer processes.
            - {name: FRAMEWIRE_MAX_GPU_BYTES, value: 3Gi}
            - {name: FRAMEWIRE_MAX_IMPORT_BYTES, value: 2Gi}
          resources:
            limits: {cpu: "4"}
