# The job's pod is Spark's driver. It starts the executors' pods from the same image, and owns them.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: lariat
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: lariat
rules:
  - apiGroups: [""]
    resources: [pods, configmaps, services, persistentvolumeclaims]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: lariat
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: lariat}
subjects:
  - {kind: ServiceAccount, name: lariat}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: lariat-nightly
spec:
  schedule: "0 2 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # A second try continues from the checkpoint. A wrong call stays wrong, and so does data that is
      # bad or has not come within --wait.
      backoffLimit: 3
      podFailurePolicy:
        rules:
          - action: FailJob
            onExitCodes: {containerName: driver, operator: In, values: [2, 3]}
      template:
        spec:
          serviceAccountName: lariat
          restartPolicy: Never
          # Time for the driver to leave a checkpoint.
          terminationGracePeriodSeconds: 300
          containers:
            - name: driver
              image: registry.example.com/lariat:0.1.0
              env:
                - {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
                - {name: POD_NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
                - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
              command: [/opt/lariat/deploy/nightly]
              args:
                - --input=hdfs://namenode:8020/data/clicks
                - --models=hdfs://namenode:8020/models/clicks
                - --wait=12h
                - --rows=1e7
                - --entries=2e9
                - --master=k8s://https://kubernetes.default.svc
                - --conf=spark.kubernetes.container.image=registry.example.com/lariat:0.1.0
                - --conf=spark.kubernetes.namespace=$(POD_NAMESPACE)
                - --conf=spark.kubernetes.driver.pod.name=$(POD_NAME)
                - --conf=spark.driver.host=$(POD_IP)
                - --
                - --loss=logistic
                - --lambda-ratio=0.001
              # The driver's heap, which "deploy/submit --dry-run" prints, and a quarter more.
              resources:
                requests: {cpu: "2", memory: 6Gi}
                limits: {memory: 6Gi}
