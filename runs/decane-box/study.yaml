# yaml-language-server: $schema=../../schema/study.schema.json
# The near-critical densities of runs/decane in a box of four times the molecules (docs/validation.md).
fuel: n-decane
forcefields: [trappe-ua]
temperatures: [610, 660]
pressures: [3]
properties: [density]
molecules: 280
replicas: 1
protocol: {preset: standard, equilibrationPs: 30, densityPs: 400, checkpointPs: 10}
references: [{file: ../../test/fixtures/fluids/reference/n-decane.csv, name: reference}]
