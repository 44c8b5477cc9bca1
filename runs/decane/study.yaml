# yaml-language-server: $schema=../../schema/study.schema.json
# n-Decane under five force fields (docs/validation.md).
fuel: n-decane
forcefields: [fuel-ua, mippe, trappe-ua, compass, lopls-aa]
temperatures: [300, 450, 610, 660, 750]
pressures: [3]
replicas: 1
protocol: {preset: standard, viscosityMethod: cheapest}
references: [{file: ../../test/fixtures/fluids/reference/n-decane.csv, name: reference}]
