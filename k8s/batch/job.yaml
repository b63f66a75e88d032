# Renders the folder models/ of the claim framewire-data into pictures/, on the farm, in four parts.
# A pod that is started again goes on where it stopped.
apiVersion: batch/v1
kind: Job
metadata:
  name: framewire-batch
spec:
  completionMode: Indexed
  completions: 4 # The N of --shard.
  parallelism: 4
  # A part with a broken model fails each time, and must not end the other parts.
  backoffLimitPerIndex: 2
  template:
    metadata:
      labels:
        app.kubernetes.io/name: framewire-batch
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: render
          image: framewire:1.0.0
          args:
            - render
            - /data/models
            - --output=/data/pictures/
            - --server=framewire-headless:7411
            - --shard=$(JOB_COMPLETION_INDEX)/4
            - --skip-existing
            - --retry-timeout=600
            - --json
          env:
            - name: JOB_COMPLETION_INDEX
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
            - name: FRAMEWIRE_TOKEN
              valueFrom:
                secretKeyRef: {name: framewire-tokens, key: batch-token}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: framewire-data
        - name: scratch
          emptyDir: {}
