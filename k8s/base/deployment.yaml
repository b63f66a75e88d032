apiVersion: apps/v1
kind: Deployment
metadata:
  name: framewire
spec:
  # No replica count: each apply would undo the autoscaler's.
  selector:
    matchLabels:
      app.kubernetes.io/name: framewire
  # The cluster's DNS and a client's JVM may each cache the replicas' addresses for 30 s. An update
  # waits longer than both before it goes on, so a client always knows a replica that still runs.
  minReadySeconds: 75
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 25%, maxUnavailable: 0}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: framewire
    spec:
      automountServiceAccountToken: false
      # Kubernetes would set FRAMEWIRE_* variables for the Services, and those are the server's flags.
      enableServiceLinks: false
      # The pause before SIGTERM, then --grace-seconds, and some to spare.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: framewire
      containers:
        - name: framewire
          image: framewire:1.0.0
          args:
            - serve
            - --bind=0.0.0.0
            - --token-file=/etc/framewire/tokens
            - --log-format=json
            - --grace-seconds=25
          env:
            # The pools of threads follow the request, and not the node's cores.
            - name: FRAMEWIRE_CPUS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
          ports:
            - name: grpc
              containerPort: 7411
            - name: http
              containerPort: 7412
          startupProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 3
          lifecycle:
            preStop:
              # Proxies go on sending calls until they have heard that the pod is ending.
              exec:
                command: [sleep, "5"]
          resources:
            # The disk holds uploads and unfinished clips.
            requests: {cpu: "4", memory: 12Gi, ephemeral-storage: 10Gi}
            # The server derives its heap and all its memory budgets from this.
            limits: {memory: 12Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          # The image has LWJGL's natives unpacked, so they need no writable place.
          volumeMounts:
            - {name: tokens, mountPath: /etc/framewire, readOnly: true}
            - {name: uploads, mountPath: /tmp}
            - {name: shaders, mountPath: /var/cache/framewire}
      volumes:
        - name: tokens
          secret:
            secretName: framewire-tokens
            defaultMode: 0440
            items:
              - {key: tokens, path: tokens}
        - name: uploads
          emptyDir: {}
        - name: shaders
          emptyDir: {}
