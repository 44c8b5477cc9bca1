# yaml-language-server: $schema=../../schema/study.schema.json
# The C4+ density and viscosity mixtures under TraPPE-UA (docs/validation.md).
fuel: C4+uncorrected
forcefields: [trappe-ua]
temperatures: [500, 600, 750]
pressures: [3]
molecules: 56
replicas: 1
protocol: {preset: standard, equilibrationPs: 30, densityPs: 400, settlePs: 2, viscosityPs: 2000, checkpointPs: 10}
