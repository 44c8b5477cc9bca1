# yaml-language-server: $schema=../../schema/study.schema.json
# An alcohol, an OME, a methyl ester and a blend against measurements (docs/accuracy/oxygenates.md).
fuels:
  - ethanol
  - OME1
  - methyl decanoate
  - ethanol=0.25+n-heptane=0.75
forcefields: [lopls-aa]
temperatures: [303.15]
pressures: [0.1]
properties: [density, viscosity]
replicas: 1
protocol: standard
tolerance: {density: 0.4%, viscosity: 18%}
references:
  - {file: ethanol.csv, fuel: ethanol}
  - {file: OME1.csv, fuel: OME1}
  - {file: methyl-decanoate.csv, fuel: methyl decanoate}
  - {file: ethanol-heptane.csv, fuel: ethanol=0.25+n-heptane=0.75}
