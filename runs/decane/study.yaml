# yaml-language-server: $schema=../../schema/study.schema.json
# n-Decane under three force fields (docs/validation.md).
fuel: n-decane
forcefields: [trappe-ua, compass, lopls-aa]
temperatures: [300, 450, 610, 660, 750]
pressures: [3]
replicas: 1
protocol: {preset: standard, edition: 3, viscosityMethod: cheapest}
references: [{file: ../../test/fixtures/fluids/reference/n-decane.csv, name: reference}]
