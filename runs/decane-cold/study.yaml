# yaml-language-server: $schema=../../schema/study.schema.json
# n-Decane at −20 °C, under the force fields that are cheap enough there (docs/validation.md).
fuel: n-decane
forcefields: [fuel-ua, mippe, trappe-ua]
temperatures: [253.15]
pressures: [3]
replicas: 1
tolerance: {density: 0.5%, viscosity: 7%}
references: [{file: reference.csv, name: reference}]
