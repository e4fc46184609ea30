# A sample of routing for the alerts that vrpmon delivers: critical ones page, warnings go to a chat
# room, and the rest to mail. Put in your own addresses, then: amtool check-config alertmanager.yaml
global:
  smtp_smarthost: mail.example.com:587
  smtp_from: vrpmon@example.com

route:
  receiver: mail
  group_by: [service, symbol]
  # Keep both under the receiver's min-duration in vrpmon (2m), or a short episode tells nobody.
  group_wait: 10s
  group_interval: 1m
  repeat_interval: 12h
  routes:
    - receiver: pager
      matchers: ['severity="critical"']
      continue: true
    - receiver: chat
      matchers: ['severity=~"critical|warning"']

receivers:
  - name: mail
    email_configs:
      - to: desk@example.com
        send_resolved: true
  - name: pager
    pagerduty_configs:
      - routing_key_file: /etc/alertmanager/secrets/pager-key
  - name: chat
    slack_configs:
      - api_url_file: /etc/alertmanager/secrets/chat-url
        send_resolved: true
        # Alertmanager escapes nothing for Slack, which would read a symbol such as <!here> as markup.
        mrkdwn_in: [pretext]
        title: vrpmon
        fallback: vrpmon
        text: |-
          {{ range .Alerts -}}
          {{ printf "[%s] %s %s, %s" .Status .Labels.symbol .Labels.alertname .Annotations.summary | reReplaceAll "&" "&amp;" | reReplaceAll "<" "&lt;" | reReplaceAll ">" "&gt;" }}
          {{ end }}
