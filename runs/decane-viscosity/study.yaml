# yaml-language-server: $schema=../../schema/study.schema.json
# The viscosity of n-decane under three force fields (docs/validation.md).
# L-OPLS-AA at 610 K was then run on, with densityPs: 800 and viscosityPs: 1270.
fuel: n-decane
forcefields: [trappe-ua, lopls-aa, compass]
temperatures: [610, 700, 750]
pressures: [3]
properties: [density, viscosity]
molecules: 24
replicas: 1
protocol: {preset: standard, equilibrationPs: 30, densityPs: 400, settlePs: 2, viscosityPs: 1200, checkpointPs: 10}
references: [{file: ../../test/fixtures/fluids/reference/n-decane.csv, name: reference}]
