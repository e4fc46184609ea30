# The configuration of the service and the calibrator. Kafka and the registry are your own.
kafka:
  bootstrap.servers: kafka:9092
  num.standby.replicas: 1
registry:
  schema.registry.url: http://schema-registry:8081
topics:
  replication-factor: 3
instance:
  state-directory: /var/lib/vrpmon/state
http:
  host: 0.0.0.0
symbols:
  SPX:
    models: [desk, {model: desk, filter: practical}]
