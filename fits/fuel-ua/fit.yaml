# node scripts/forcefield/fit.js fits/fuel-ua: see docs/fuel-ua.md.
start: start.yaml
output: ../../forcefields/fuel-ua.yaml
# What each round simulates, with the parameters that all rounds before it give. `where` picks rows of measurements.csv,
# and a row with `since` joins in that round. It may also ask whether a state is `liquid`, or is `viscous`: has a viscosity.
rounds:
  - {properties: [density, viscosity]}
  - {properties: [density]}
  - {properties: [density, viscosity], where: {family: [polycycloalkane]}}
  - {properties: [density], where: {P_MPa: [4, 5]}, effort: 2} # some supercritical states
  - {properties: [density, viscosity], where: {name: [1-ethyladamantane, tetralin, "1,1-dimethylcyclohexane"]}}
  - {properties: [density], where: {since: [6]}, effort: 2}
  - {properties: [density], where: {liquid: [true]}}
  - {properties: [density, viscosity], where: {family: [n-alkane, branched alkane, polycycloalkane, cage], viscous: [true]}}
  - {properties: [density], where: {family: [n-alkane], liquid: [false]}, effort: 3}
# Each may move from its start by about its spread, as a fraction. A list of sites shares one value.
# One that was split from a `parent` had that one's value in the rounds before.
parameters:
  - {sites: [CH3], epsilon: 0.04, sigma: 0.015}
  - {sites: [CH2], epsilon: 0.04, sigma: 0.015}
  - {sites: [CH], epsilon: 0.15, sigma: 0.03}
  - {sites: [C], epsilon: 0.3, sigma: 0.04}
  - {sites: [CH2c5], epsilon: 0.05, sigma: 0.02}
  - {sites: [CH2c6, CH2c7], epsilon: 0.04, sigma: 0.015}
  - {sites: [CHc5], epsilon: 0.4, sigma: 0.06}
  - {sites: [CHc6], epsilon: 0.3, sigma: 0.05}
  - {sites: [CHj5, CHb6], parent: CHc5, epsilon: 0.5, sigma: 0.06}
  - {sites: [CHj6], parent: CHc6, epsilon: 0.3, sigma: 0.05}
  - {sites: [Cc], epsilon: 0.3, sigma: 0.04}
  - {sites: [Cj], epsilon: 0.5, sigma: 0.08}
  - {sites: [CHar], epsilon: 0.05, sigma: 0.02}
  - {sites: [Car], epsilon: 0.25, sigma: 0.05}
  - {sites: [Carj], parent: Car, epsilon: 0.3, sigma: 0.06}
  - {sites: [Cfus], epsilon: 0.25, sigma: 0.05}
  - {sites: [CH2e], epsilon: 0.05, sigma: 0.02}
  - {sites: [CHe], epsilon: 0.06, sigma: 0.02}
  - {sites: [CHec], epsilon: 0.06, sigma: 0.04}
  # The threefold barrier in a row of dihedrals, counted from 1, and the sites at the ends of its bond.
  - {dihedral: 6, about: [[CH2], [CH2]], barrier: 0.2}
  - {dihedral: 7, about: [[CH2, CH], [CH, CHc5, CHc6, CHj5, CHj6, CHb6]], barrier: 0.3}
  - {dihedral: 8, about: [[CH2, CH, C], [C, Cc, Cj]], barrier: 0.3}
