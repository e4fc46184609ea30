# The service's configuration under Compose. The token comes from VRPMON_HTTP_TOKEN.
kafka:
  bootstrap.servers: kafka:19092
registry:
  schema.registry.url: http://registry:8081
topics:
  replication-factor: 1  # there is one broker
instance:
  state-directory: /var/lib/vrpmon/state
http:
  host: 0.0.0.0
symbols:
  SPX:
    # The particle filter and the practical filter. The calibrator refreshes both by PMCMC.
    models: [desk, {model: desk, filter: practical}]
