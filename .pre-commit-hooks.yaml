- id: stepcheck-audit
  name: stepcheck audit
  description: Find the slips in notes that were not written for stepcheck.
  language: node
  entry: stepcheck audit --changed
  files: &inputs (?i)\.(md|markdown|[qr]md|tex|sty|cls|rst|ipynb)$|(^|/)stepcheck\.config\.json$
  require_serial: true

- id: stepcheck-check
  name: stepcheck check
  description: Require every displayed relation of a derivation file to pass.
  language: node
  entry: stepcheck check --changed
  files: *inputs
  require_serial: true
