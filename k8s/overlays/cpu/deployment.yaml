apiVersion: apps/v1
kind: Deployment
metadata:
  name: framewire
spec:
  template:
    spec:
      containers:
        - name: framewire
          resources:
            limits: {cpu: "4"}
