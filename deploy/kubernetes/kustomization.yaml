# Edit vrpmon.yaml and the image below, then:
#   kubectl create secret generic vrpmon --from-literal=VRPMON_HTTP_TOKEN=$(openssl rand -hex 16)
#   kubectl apply -k deploy/kubernetes
# Passwords for Kafka and the registry go into the same secret, as VRPMON_* variables.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - service.yaml
  - calibrator.yaml
configMapGenerator:
  - name: vrpmon
    files: [vrpmon.yaml]
images:
  - name: vrpmon
    newName: vrpmon
    newTag: 0.2.0
