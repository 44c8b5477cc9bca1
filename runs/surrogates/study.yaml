# yaml-language-server: $schema=../../schema/study.schema.json
# Two published surrogates of Jet A against one measured Jet A (docs/surrogates.md).
fuels: [Jet-A-4658, Dooley-2012]
forcefields: [fuel-ua]
temperatures: [313.15]
pressures: [0.101325]
properties: [density, viscosity]
replicas: 1
protocol: standard
tolerance: {density: 0.3%, viscosity: 6%}
references: [{file: ../../test/fixtures/real-fuels/jet-a-posf10325.csv, name: Jet A}]
