# Renders the bucket "models" into the bucket "thumbnails", on the farm, in four parts.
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
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: render
          image: framewire:1.0.0
          args:
            - render
            - s3://models/
            - --output=s3://thumbnails/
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
            # The keys come from the Secret below, and never from the node's own role.
            - {name: AWS_EC2_METADATA_DISABLED, value: "true"}
          envFrom:
            # AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_REGION and, outside AWS, AWS_ENDPOINT_URL.
            - secretRef: {name: framewire-s3}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: scratch
          emptyDir: {}
