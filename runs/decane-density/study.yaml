# yaml-language-server: $schema=../../schema/study.schema.json
# The density of n-decane in a box of 70 molecules, until ../decane has every state (docs/validation.md).
# densityPs is the shortest used: results.json gives each state's sampled_ps.
fuel: n-decane
forcefields: [trappe-ua, lopls-aa, compass]
temperatures: [300, 450, 660, 700, 750]
pressures: [3]
properties: [density]
molecules: 70
replicas: 1
protocol: {preset: standard, equilibrationPs: 30, densityPs: 40, settlePs: 2, checkpointPs: 10}
references: [{file: ../../test/fixtures/fluids/reference/n-decane.csv, name: reference}]
