# Units: kcal/mol, Å, degrees, g/mol. docs/forcefields.md describes the format, and docs/fuel-ua.md the fit.
formatVersion: 1
id: fuel-ua
title: Fuel-UA
unitedAtom: true

pair:
  source: fuelmd's own parameters, fitted to the densities and viscosities of hydrocarbons (docs/fuel-ua.md)
  note: The pair parameters and the barriers of the chains' torsions are fuelmd's own, and are not published elsewhere.
  style: mie/cut
  charged: false
  cutoffA: 14
  liquidCutoffA: 10
  mixing: arithmetic
  tail: true
  weight14: 0

types:
  source: Fitted from the sites of MiPPE (Potoff and Bernard-Brunel, 2009; Mick et al., 2017) and TraPPE-UA
  rows:
    - {name: CHar, class: ar, match: {element: C, aromatic: true, hydrogens: 1}, mass: 13.019, epsilon: 0.146559, sigma: 3.695, exponent: 18}
    - {name: Cfus, class: ar, match: {element: C, aromatic: true, aromaticNeighbours: 3}, mass: 12.011, epsilon: 0.087065, sigma: 3.7, exponent: 18}
    - {name: Carj, class: ar, match: {element: C, aromatic: true, rings: [2, 3]}, mass: 12.011, epsilon: 0.060945, sigma: 3.88, exponent: 18}
    - {name: Car, class: ar, match: {element: C, aromatic: true}, mass: 12.011, epsilon: 0.060945, sigma: 3.88, exponent: 18}
    - {name: CH4, match: {element: C, hydrogens: 4}, mass: 16.043, epsilon: 0.319940, sigma: 3.74, exponent: 14}
    - {name: CH3, match: {element: C, hydrogens: 3}, mass: 15.035, epsilon: 0.266581, sigma: 3.783, exponent: 18}
    - {name: CH2, match: {element: C, hydrogens: 2, ring: 0}, mass: 14.027, epsilon: 0.134115, sigma: 3.99, exponent: 18}
    - {name: CH2c5, match: {element: C, hydrogens: 2, ring: 5}, mass: 14.027, epsilon: 0.186266, sigma: 3.88, exponent: 22}
    - {name: CH2c6, match: {element: C, hydrogens: 2, ring: 6}, mass: 14.027, epsilon: 0.174697, sigma: 3.902, exponent: 22}
    - {name: CH, match: {element: C, hydrogens: 1, ring: 0}, mass: 13.019, epsilon: 0.030780, sigma: 4.7, exponent: 18}
    - {name: CHc5, class: CH, match: {element: C, hydrogens: 1, ring: 5, rings: 1}, mass: 13.019, epsilon: 0.047693, sigma: 4.1, exponent: 18}
    - {name: CHj5, class: CH, match: {element: C, hydrogens: 1, ring: 5}, mass: 13.019, epsilon: 0.047693, sigma: 4.1, exponent: 18}
    - {name: CHc6, class: CH, match: {element: C, hydrogens: 1, ring: 6, rings: 1}, mass: 13.019, epsilon: 0.035770, sigma: 4.55, exponent: 18}
    - {name: CHj6, class: CH, match: {element: C, hydrogens: 1, ring: 6, transFused: true}, mass: 13.019, epsilon: 0.035770, sigma: 4.55, exponent: 18}
    - {name: CHb6, class: CH, match: {element: C, hydrogens: 1, ring: 6}, mass: 13.019, epsilon: 0.047693, sigma: 4.1, exponent: 18}
    - {name: C, match: {element: C, hydrogens: 0, ring: 0}, mass: 12.011, epsilon: 0.002638, sigma: 6.2, exponent: 18}
    - {name: Cc, class: C, match: {element: C, hydrogens: 0, ring: [5, 6], rings: 1}, mass: 12.011, epsilon: 0.002638, sigma: 6.2, exponent: 18}
    - {name: Cj, class: C, match: {element: C, hydrogens: 0, ring: [5, 6]}, mass: 12.011, epsilon: 0.011, sigma: 4.9, exponent: 18}
    - {name: CH2c7, class: CH2, match: {element: C, hydrogens: 2, exceptRing: [3, 4]}, mass: 14.027, epsilon: 0.174697, sigma: 3.902, exponent: 22,
       transfer: &large "No ring of 7 or more was fitted: it takes the sites of a ring of 6, and the angles and torsions of a chain."}
    - {name: CHc6, class: CH, match: {element: C, hydrogens: 1, exceptRing: [3, 4]}, mass: 13.019, epsilon: 0.035770, sigma: 4.55, exponent: 18,
       transfer: *large}
    - {name: C, match: {element: C, hydrogens: 0, exceptRing: [3, 4]}, mass: 12.011, epsilon: 0.002638, sigma: 6.2, exponent: 18,
       transfer: *large}
    - {name: CH2e, class: ene, match: {element: C, alkene: true, hydrogens: 2}, mass: 14.027, epsilon: 0.229095, sigma: 3.705, exponent: 18}
    - {name: CHe, class: ene, match: {element: C, alkene: true, hydrogens: 1, aromaticNeighbours: 0, ring: 0}, mass: 13.019, epsilon: 0.131916, sigma: 3.81, exponent: 18}
    - {name: CHec, class: ene, match: {element: C, alkene: true, hydrogens: 1, aromaticNeighbours: 0, exceptRing: [3, 4, 5]}, mass: 13.019, epsilon: 0.131916, sigma: 3.6, exponent: 18}
    - {name: Ce, class: ene, match: {element: C, alkene: true, hydrogens: 0, aromaticNeighbours: 0, exceptRing: [3, 4, 5]}, mass: 12.011, epsilon: 0.058043, sigma: 3.85, exponent: 18}

bonds:
  source: Mundy et al., Faraday Discuss. 104, 17 (1996), for the bonds' force constant, with TraPPE's own lengths
  style: harmonic # K r0
  rows:
    - {atoms: [ar, ar], ring: 6, values: [450, 1.40]}
    - {atoms: [&sp3 [CH3, CH2, CH2c5, CH2c6, CH, C], "*"], values: [450, 1.54]}
    - {atoms: [ene, ene], values: [450, 1.33]}

angles:
  source: &trappe >-
    Martin and Siepmann, J. Phys. Chem. B 102, 2569 (1998) and 103, 4508 (1999); Wick, Martin and Siepmann,
    J. Phys. Chem. B 104, 8008 (2000); Keasler et al., J. Phys. Chem. B 116, 11234 (2012)
  style: harmonic # K theta0
  rows:
    - {atoms: ["*", ar, "*"], values: [62.100134, 120]}
    - {atoms: ["*", ene, "*"], values: [69.969463, 119.7]}
    - {atoms: ["*", "*", "*"], ring: 5, values: [62.100134, 105.5]}
    - {atoms: ["*", "*", "*"], ring: 6, values: [62.100134, 114]}
    - {atoms: ["*", CH2, "*"], values: [62.100134, 114]}
    - {atoms: ["*", CH, "*"], values: [62.100134, 112]}
    - {atoms: ["*", C, "*"], values: [62.100134, 109.47]}

# Those of forcefields/trappe-ua.yaml, but for the threefold barriers of the chains.
dihedrals:
  source: *trappe
  style: multi/harmonic # A1..A5 of Σ An cos^(n-1) φ
  rows:
    - {atoms: ["*", ar, ar, "*"], values: [7.25, 0, -7.25, 0, 0]}
    - {atoms: ["*", [Car, Carj], *sp3, "*"], values: [0, 0, 0.520648, 0, 0]}
    - {atoms: ["*", *sp3, *sp3, "*"], ring: 5, values: [29.5617, -82.3219, 65.6493, -11.8914, 0]}
    - {atoms: ["*", *sp3, *sp3, "*"], ring: 6, values: [3.10799, -13.2169, 13.9462, -0.500775, 0]}
    - {atoms: ["*", *sp3, *sp3, "*"], centralRing: [5, 6], values: [0.785423, -1.778707, 0.444538, 3.507575, 0]}
    - {atoms: ["*", CH2, CH2, "*"], values: [2.007017, -4.012026, 0.271015, 6.290058, 0]}
    - {atoms: ["*", [CH2, CH], CH, "*"], values: [0.785423, -1.778707, 0.444538, 3.507575, 0]}
    - {atoms: ["*", [CH2, CH, C], C, "*"], values: [0.916677, -2.750032, 0, 3.66671, 0]}
    - {atoms: ["*", ene, ene, "*"], isomer: cis, values: [60.390823, -75.097397, 19.009029, -5.006493, 0.704038]}
    - {atoms: ["*", ene, ene, "*"], isomer: trans, values: [65.261051, 81.153638, 20.542015, 5.410243, 0.760815]}
    - {atoms: [ene, [CHe, CHec], *sp3, "*"], values: &allyl [0.542666, 1.854221, 0.436271, -2.243474, 0]}
    - {atoms: [ene, Ce, *sp3, "*"], values: *allyl,
       transfer: &branched "No branched double bond was fitted: it takes the torsions of a straight one."}
    - {atoms: [*sp3, Ce, *sp3, "*"], values: [0, 0, 0, 0, 0], transfer: *branched}

impropers:
  source: GROMOS 54A7, as in GROMACS 2022.5, for the tetrahedral improper
  style: harmonic # K chi0
  centres: CH
  centrePosition: 1
  rows:
    - {atoms: [CH, "*", "*", "*"], values: [40, 35.26]}
