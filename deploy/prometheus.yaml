global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: framewire
    static_configs:
      - targets: ["framewire:7412"]
