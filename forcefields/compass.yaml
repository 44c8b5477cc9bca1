# Units: kcal/mol, Å, degrees, e, g/mol. Only the parameters that Sun published for alkanes and benzenes.
# The values were read in Materials Design's compilation compass_published.frc (version 1.1), not in the paper.
# docs/forcefields.md describes the format.
formatVersion: 1
id: compass
title: COMPASS
unitedAtom: false

pair:
  source: &sun Sun, J. Phys. Chem. B 102, 7338 (1998)
  note: Only the published parameters are used, not those of the commercial COMPASS.
  style: lj/class2
  charged: true
  cutoffA: 10
  mixing: sixthpower
  tail: true
  weight14: 1

types:
  source: *sun
  # sigma is r*, the distance of the minimum. Rings of 3 and 4 are too strained for these types.
  rows:
    - {name: c3a, match: {element: C, aromatic: true}, mass: 12.01115, epsilon: 0.068, sigma: 3.915}
    - {name: c4, match: {element: C, hydrogens: [2, 3, 4], exceptRing: [3, 4]}, mass: 12.01115, epsilon: 0.062, sigma: 3.854}
    - {name: c43, class: c4, match: {element: C, hydrogens: 1, exceptRing: [3, 4]}, mass: 12.01115, epsilon: 0.04, sigma: 3.854}
    - {name: c44, class: c4, match: {element: C, hydrogens: 0, exceptRing: [3, 4]}, mass: 12.01115, epsilon: 0.02, sigma: 3.854}
    - {name: h1, match: {element: H}, mass: 1.00797, epsilon: 0.023, sigma: 2.878}

bondIncrements:
  source: *sun
  # The first atom gains the value and the second loses it.
  rows:
    - {atoms: [c3a, c3a], values: [0]}
    - {atoms: [c3a, c4], values: [0]}
    - {atoms: [c3a, h1], values: [-0.1268]}
    - {atoms: [c4, c4], values: [0]}
    - {atoms: [c4, h1], values: [-0.053]}

bonds:
  source: *sun
  style: class2 # r0 K2 K3 K4
  rows:
    - {atoms: [c3a, c3a], ring: 6, values: [1.417, 470.8361, -627.6179, 1327.6345]}
    - {atoms: [c3a, c4], values: [1.501, 321.9021, -521.8208, 572.1628]}
    - {atoms: [c3a, h1], values: [1.0982, 372.8251, -803.4526, 894.3173]}
    - {atoms: [c4, c4], values: [1.53, 299.67, -501.77, 679.81]}
    - {atoms: [c4, h1], values: [1.101, 345, -691.89, 844.6]}

angles:
  source: *sun
  style: class2 # theta0 K2 K3 K4
  rows:
    - {atoms: [c3a, c3a, c3a], values: [118.9, 61.0226, -34.9931, 0]}
    - {atoms: [c3a, c3a, c4], values: [120.05, 44.7148, -22.7352, 0]}
    - {atoms: [c3a, c3a, h1], values: [117.94, 35.1558, -12.4682, 0]}
    - {atoms: [c3a, c4, c3a], values: [111, 44.3234, -9.4454, 0]}
    - {atoms: [c3a, c4, c4], values: [108.4, 43.9594, -8.3924, -9.3379]}
    - {atoms: [c3a, c4, h1], values: [111, 44.3234, -9.4454, 0]}
    - {atoms: [c4, c4, c4], values: [112.67, 39.516, -7.443, -9.5583]}
    - {atoms: [c4, c4, h1], values: [110.77, 41.453, -10.604, 5.129]}
    - {atoms: [h1, c4, h1], values: [107.66, 39.641, -12.921, -2.4318]}

dihedrals:
  source: *sun
  style: class2 # K1 phi1 K2 phi2 K3 phi3
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [8.3667, 0, 1.2, 0, 0, 0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [0, 0, 4.4072, 0, 0, 0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [0, 0, 3.9661, 0, 0, 0]}
    - {atoms: [c4, c3a, c3a, h1], values: [0, 0, 1.559, 0, 0, 0]}
    - {atoms: [h1, c3a, c3a, h1], values: [0, 0, 2.35, 0, 0, 0]}
    - {atoms: [c3a, c3a, c4, c3a], values: [-0.2802, 0, -0.0678, 0, -0.0122, 0]}
    - {atoms: [c3a, c3a, c4, c4], values: [-0.2802, 0, -0.0678, 0, -0.0122, 0]}
    - {atoms: [c3a, c3a, c4, h1], values: [-0.2802, 0, -0.0678, 0, -0.0122, 0]}
    - {atoms: [c3a, c4, c4, h1], values: [-0.0228, 0, 0.028, 0, -0.1863, 0]}
    - {atoms: [c4, c4, c4, c4], values: [0, 0, 0.0514, 0, -0.143, 0]}
    - {atoms: [c4, c4, c4, h1], values: [0, 0, 0.0316, 0, -0.1681, 0]}
    - {atoms: [h1, c4, c4, h1], values: [-0.1432, 0, 0.0617, 0, -0.153, 0]}
    - {atoms: ["*", c3a, c3a, "*"], values: [0, 0, 4.5, 0, 0, 0], note: &wildcard "No torsion is published for {atoms}: it takes the general one of its central bond."}
    - {atoms: ["*", c4, c4, "*"], values: [0, 0, 0, 0, -0.153, 0], note: *wildcard}

impropers:
  source: *sun
  style: class2 # K chi0
  centres: [c3a, c4]
  centrePosition: 2
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [7.1794, 0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [7.8153, 0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [4.8912, 0]}
    # A saturated carbon has no out-of-plane term; its impropers only carry the angle-angle terms.
    - {atoms: [c4, "*", "*", "*"], values: [0, 0]}

bondBond:
  source: *sun
  missing: zero
  # M
  rows:
    - {atoms: [c3a, c3a, c3a], values: [68.2856]}
    - {atoms: [c3a, c3a, c4], values: [12.0676]}
    - {atoms: [c3a, c3a, h1], values: [1.0795]}
    - {atoms: [c3a, c4, h1], values: [2.9168]}
    - {atoms: [c4, c4, h1], values: [3.3872]}
    - {atoms: [h1, c4, h1], values: [5.3316]}

bondAngle:
  source: *sun
  missing: zero
  # N of the left bond, then of the right one if that differs
  rows:
    - {atoms: [c3a, c3a, c3a], values: [28.8708]}
    - {atoms: [c3a, c3a, c4], values: [31.0771, 47.0579]}
    - {atoms: [c3a, c3a, h1], values: [20.0033, 24.2183]}
    - {atoms: [c3a, c4, h1], values: [26.4608, 11.7717]}
    - {atoms: [c4, c4, c4], values: [8.016]}
    - {atoms: [c4, c4, h1], values: [20.754, 11.421]}
    - {atoms: [h1, c4, h1], values: [18.103]}

middleBondTorsion:
  source: *sun
  missing: zero
  # A1 A2 A3
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [27.5989, -2.312, 0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [0, 9.1792, 0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [0, -1.1521, 0]}
    - {atoms: [c4, c3a, c3a, h1], values: [0, 3.9421, 0]}
    - {atoms: [h1, c3a, c3a, h1], values: [0, 4.8228, 0]}
    - {atoms: [c3a, c3a, c4, c4], values: [0, 0, 0]}
    - {atoms: [c3a, c3a, c4, h1], values: [-5.5679, 1.4083, 0.301]}
    - {atoms: [c3a, c4, c4, h1], values: [0, 0, 0]}
    - {atoms: [c4, c4, c4, c4], values: [-17.787, -7.1877, 0]}
    - {atoms: [c4, c4, c4, h1], values: [-14.879, -3.6581, -0.3138]}
    - {atoms: [h1, c4, c4, h1], values: [-14.261, -0.5322, -0.4864]}

endBondTorsion:
  source: *sun
  missing: zero
  # B1 B2 B3 of the left bond, then of the right one if that differs
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [-0.1185, 6.3204, 0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [0, -0.6918, 0, 0, 0.2421, 0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [0, -6.8958, 0, 0, -0.4669, 0]}
    - {atoms: [c4, c3a, c3a, h1], values: [0, -1.797, 0, 0, -0.4879, 0]}
    - {atoms: [h1, c3a, c3a, h1], values: [0, -0.689, 0]}
    - {atoms: [c3a, c3a, c4, c4], values: [0, 0, 0, 0, 0, 0]}
    - {atoms: [c3a, c3a, c4, h1], values: [-0.5835, 1.122, 0.3978, 1.3997, 0.7756, 0]}
    - {atoms: [c3a, c4, c4, h1], values: [0, 0, 0, 0, 0, 0]}
    - {atoms: [c4, c4, c4, c4], values: [-0.0732, 0, 0]}
    - {atoms: [c4, c4, c4, h1], values: [0.2486, 0.2422, -0.0925, 0.0814, 0.0591, 0.2219]}
    - {atoms: [h1, c4, c4, h1], values: [0.213, 0.312, 0.0777]}

angleTorsion:
  source: *sun
  missing: zero
  # D1 D2 D3 of the left angle, then of the right one if that differs
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [1.9767, 1.0239, 0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [0, 3.8987, 0, 0, -4.4683, 0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [0, 2.5014, 0, 0, 2.7147, 0]}
    - {atoms: [c4, c3a, c3a, h1], values: [0, -0.1242, 0, 0, 3.4601, 0]}
    - {atoms: [h1, c3a, c3a, h1], values: [0, 2.4501, 0]}
    - {atoms: [c3a, c3a, c4, c4], values: [0, 0, 0, 0, 0, 0]}
    - {atoms: [c3a, c3a, c4, h1], values: [0.2251, 0.6548, 0.1237, 4.6266, 0.1632, 0.0461]}
    - {atoms: [c3a, c4, c4, h1], values: [0, 0, 0, 0, 0, 0]}
    - {atoms: [c4, c4, c4, c4], values: [0.3886, -0.3139, 0.1389]}
    - {atoms: [c4, c4, c4, h1], values: [-0.2454, 0, -0.1136, 0.3113, 0.4516, -0.1988]}
    - {atoms: [h1, c4, c4, h1], values: [-0.8085, 0.5569, -0.2466]}

angleAngleTorsion:
  source: *sun
  missing: zero
  # M
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [0]}
    - {atoms: [c3a, c3a, c3a, c4], values: [-14.4097]}
    - {atoms: [c3a, c3a, c3a, h1], values: [-4.8141]}
    - {atoms: [c4, c3a, c3a, h1], values: [4.4444]}
    - {atoms: [h1, c3a, c3a, h1], values: [0.3598]}
    - {atoms: [c3a, c3a, c4, h1], values: [-5.8888]}
    - {atoms: [c4, c4, c4, c4], values: [-22.045]}
    - {atoms: [c4, c4, c4, h1], values: [-16.164]}
    - {atoms: [h1, c4, c4, h1], values: [-12.564]}

bondBond13:
  source: *sun
  missing: zero
  # N
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [53]}
    - {atoms: [c3a, c3a, c3a, c4], values: [2.5085]}
    - {atoms: [c3a, c3a, c3a, h1], values: [-6.2741]}
    - {atoms: [c4, c3a, c3a, h1], values: [0.8743]}
    - {atoms: [h1, c3a, c3a, h1], values: [-1.7077]}
    - {atoms: [c3a, c3a, c4, h1], values: [-3.4826]}

angleAngle:
  source: *sun
  missing: zero
  # M; the atoms I J K L couple the angles I-J-K and K-J-L
  rows:
    - {atoms: [c3a, c3a, c3a, c3a], values: [0]}
    - {atoms: [c3a, c3a, c3a, h1], values: [0]}
    - {atoms: [c3a, c3a, h1, c3a], values: [0]}
    - {atoms: [c4, c4, c3a, h1], values: [2.0403]}
    - {atoms: [h1, c4, c3a, h1], values: [3.0118]}
    - {atoms: [c3a, c4, c4, h1], values: [-1.8202]}
    - {atoms: [c4, c4, c4, c4], values: [-0.1729]}
    - {atoms: [c4, c4, c4, h1], values: [-1.3199]}
    - {atoms: [h1, c4, c4, h1], values: [-0.4825]}
    - {atoms: [c3a, c4, h1, c4], values: [1.0827]}
    - {atoms: [c3a, c4, h1, h1], values: [2.3794]}
    - {atoms: [c4, c4, h1, c4], values: [0.1184]}
    - {atoms: [c4, c4, h1, h1], values: [0.2738]}
    - {atoms: [h1, c4, h1, h1], values: [-0.3157]}
