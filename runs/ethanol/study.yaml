# yaml-language-server: $schema=../../schema/study.schema.json
# Ethanol under the other force fields that have alcohols (docs/accuracy/oxygenates.md).
fuel: ethanol
forcefields: [trappe-ua, compass]
temperatures: [303.15]
pressures: [0.1]
properties: [density]
replicas: 1
tolerance: {density: 0.4%}
references: [../oxygenates/ethanol.csv]
