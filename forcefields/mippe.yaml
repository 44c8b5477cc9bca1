# Units: kcal/mol, Å, degrees, g/mol. Published values in K (in the comments) are multiplied by kB = 0.0019872043.
# The values were read in the parameter files of GOMC, MBAR_GCMC and TranSFF, and in the supplement of Messerly et al.
# docs/forcefields.md describes the format.
formatVersion: 1
id: mippe
title: MiPPE
unitedAtom: true

pair:
  source: Potoff and Bernard-Brunel (2009), doi:10.1021/jp9072137
  style: mie/cut
  charged: false
  # It was fitted at 10 Å by Monte Carlo. Dynamics feels no step at the cut-off, and there reads 26 % high just past the critical point.
  cutoffA: 14
  liquidCutoffA: 10
  mixing: arithmetic
  tail: true
  weight14: 0

types:
  source: &papers >-
    Potoff and Bernard-Brunel (2009), doi:10.1021/jp9072137; Potoff and Kamath (2014); Mick et al. (2017);
    Messerly, Soroush Barhaghi, Potoff and Shirts, J. Chem. Eng. Data (2019)
  rows:
    - {name: CH4, match: {element: C, hydrogens: 4}, mass: 16.043, epsilon: 0.319939892, sigma: 3.74, exponent: 14} # 161 K
    - {name: CH3, match: {element: C, hydrogens: 3}, mass: 15.035, epsilon: 0.240948521, sigma: 3.783, exponent: 16} # 121.25 K
    - {name: CH2, match: {element: C, hydrogens: 2, ring: 0}, mass: 14.027, epsilon: 0.121219462, sigma: 3.99, exponent: 16} # 61 K
    - {name: CH2c6, class: CH2, match: {element: C, aromatic: false, hydrogens: 2, ring: 6}, mass: 14.027, epsilon: 0.13850814, sigma: 3.902, exponent: 16} # 69.7 K
    - {name: CHshort, class: CH, match: {element: C, hydrogens: 1, ring: 0, longestChain: [3, 4]}, mass: 13.019, epsilon: 0.0298080645, sigma: 4.7, exponent: 16} # 15 K
    - {name: CHlong, class: CH, match: {element: C, hydrogens: 1, ring: 0}, mass: 13.019, epsilon: 0.0278208602, sigma: 4.7, exponent: 16} # 14 K
    - {name: Cshort, class: C, match: {element: C, hydrogens: 0, ring: 0, longestChain: [3, 4]}, mass: 12.011, epsilon: 0.00288144623, sigma: 6.1, exponent: 16} # 1.45 K
    - {name: Clong, class: C, match: {element: C, hydrogens: 0, ring: 0}, mass: 12.011, epsilon: 0.00238464516, sigma: 6.2, exponent: 16} # 1.2 K
    # Read in TranSFF alone. Its rows for an inner double bond are guesses, and are left out.
    - {name: CH2e, match: {element: C, alkene: true, hydrogens: 2}, mass: 14.027, epsilon: 0.207066688, sigma: 3.705, exponent: 16} # 104.2 K
    - {name: CHe, match: {element: C, alkene: true, hydrogens: 1, ring: 0}, mass: 13.019, epsilon: 0.119232258, sigma: 3.81, exponent: 16} # 60 K

bonds:
  source: Mundy et al., Faraday Discuss. 104, 17 (1996), for the bonds' force constant, with MiPPE's own lengths
  note: Bonds are rigid in the published model; here they are harmonic, with K = 450 kcal/mol/A^2.
  style: harmonic # K r0
  rows:
    - {atoms: [&sp3 [CH3, CH2, CH, C], *sp3], values: [450, 1.54]}
    - {atoms: [*sp3, CHe], values: [450, 1.50]}
    - {atoms: [CH2e, [CH2e, CHe]], values: [450, 1.33]}

angles:
  source: *papers
  style: harmonic # K theta0; K is half of 62500 K/rad^2
  rows:
    - {atoms: ["*", CH2, "*"], values: [62.1001344, 114]}
    - {atoms: ["*", CH, "*"], values: [62.1001344, 112]}
    - {atoms: ["*", C, "*"], values: [62.1001344, 109.47]}
    - {atoms: [CH2e, CHe, *sp3], values: [78.583994, 124.4]} # Half of 79090 K/rad^2

# E = c0 + c1(1 + cos φ) + c2(1 - cos 2φ) + c3(1 + cos 3φ), so A1..A4 = c0+c1+2c2+c3, c1-3c3, -2c2, 4c3.
dihedrals:
  source: *papers
  style: multi/harmonic # A1..A5 of Σ An cos^(n-1) φ
  rows:
    # c = 0, 355.03, -68.19, 791.32 K, in cyclohexane too
    - {atoms: ["*", CH2, CH2, "*"], values: [2.00701673, -4.01202638, 0.271014922, 6.29005803, 0]}
    # c = -251.06, 428.73, -111.85, 441.27 K
    - {atoms: ["*", [CH2, CH], CH, "*"], values: [0.785422628, -1.77870682, 0.444537602, 3.50757457, 0]}
    # c = 0, 0, 0, 461.29 K
    - {atoms: ["*", CH2, C, "*"], values: [0.916677472, -2.75003241, 0, 3.66670989, 0]}
    # c = 0, 0, 0, 1369 K
    - {atoms: ["*", CH, C, "*"], values: [2.72048269, -8.16144806, 0, 10.8819307, 0]}
    # c = 1132.3, 99.84, -141.87, -498.22 K
    - {atoms: [CH2e, CHe, CH2, "*"], values: [0.894599632, 3.16859726, 0.563849348, -3.96025971, 0]}

impropers:
  source: GROMOS 54A7, as in GROMACS 2022.5, for the tetrahedral improper
  note: Each CH has a harmonic improper (40 kcal/mol/rad^2, 35.26 degrees) that keeps it from inverting. It is no part of the published model.
  style: harmonic # K chi0
  centres: CH
  centrePosition: 1
  restraint: true
  rows:
    - {atoms: [CH, "*", "*", "*"], values: [40, 35.26]}
