// Bonded forces of up to LANES molecules of one species, one in each lane. The forms are those of the LAMMPS manual.
// Each term adds to the energy's slope along the internal coordinates, and the chain rule is then applied once.
#pragma once
#include "model.h"

namespace fuelmd {

class Bonded {
 public:
  explicit Bonded(const Species &species) : species(&species), table(species.coordinates()) {}

  /// Comes before `forces`, whenever the atoms have moved.
  void measure(const Points *x) {
    for (const Length &length : species->lengths) {
      const Points d = x[length.i] - x[length.j];
      const Lanes square = d.dot(d);
      Coordinate &own = table[length.index];
      own.inverse = inverseRoot(square);
      own.value = square * own.inverse;
    }
    for (const Bend &bend : species->bends) {
      Coordinate &own = table[bend.index];
      own.cosine = (x[bend.i] - x[bend.j]).dot(x[bend.k] - x[bend.j]) * table[bend.a].inverse * table[bend.b].inverse;
      own.inverse = inverseRoot(atLeast(1 - own.cosine * own.cosine, 1e-6f));
      own.value = arcCosine(own.cosine);
    }
  }

  /// Adds to f, and returns the energy.
  Lanes forces(const Terms &terms, const Points *x, Points *f) {
    Lanes energy{};
    for (const Quartic &term : terms.quartics) {
      const Lanes d = strain(term.of);
      energy += d * d * (term.k2 + d * (term.k3 + d * term.k4));
      table[term.of.index].slope += d * (2 * term.k2 + d * (3 * term.k3 + d * (4 * term.k4)));
    }
    for (const Coupling &term : terms.couplings) {
      const Lanes a = strain(term.a), b = strain(term.b);
      energy += term.k * a * b;
      table[term.a.index].slope += term.k * b;
      table[term.b.index].slope += term.k * a;
    }
    for (const Torsion &term : terms.torsions) energy += twist(term, x, f);
    for (const OutOfPlane &term : terms.outOfPlanes) energy += pucker(term, x, f);
    spreadSlopes(x, f);
    return energy;
  }

 private:
  /// `inverse` is that of a length, or of an angle's sine.
  struct Coordinate {
    Lanes value, inverse, cosine, slope;
  };

  const Species *species;
  std::vector<Coordinate> table;

  Lanes strain(const Strain &of) const { return table[of.index].value - of.rest; }

  /// Leaves every slope at zero.
  void spreadSlopes(const Points *x, Points *f) {
    for (const Bend &bend : species->bends) {
      Coordinate &own = table[bend.index], &a = table[bend.a], &b = table[bend.b];
      const Lanes alongCosine = own.slope * own.inverse;
      // The cosine is a dot product over two lengths.
      a.slope += alongCosine * own.cosine * a.inverse;
      b.slope += alongCosine * own.cosine * b.inverse;
      const Lanes factor = alongCosine * a.inverse * b.inverse;
      const Points onI = (x[bend.k] - x[bend.j]) * factor, onK = (x[bend.i] - x[bend.j]) * factor;
      f[bend.i] += onI;
      f[bend.k] += onK;
      f[bend.j] -= onI + onK;
      own.slope = Lanes{};
    }
    for (const Length &length : species->lengths) {
      Coordinate &own = table[length.index];
      const Points onJ = (x[length.i] - x[length.j]) * (own.slope * own.inverse);
      f[length.i] -= onJ;
      f[length.j] += onJ;
      own.slope = Lanes{};
    }
  }

  /// The angle's gradient is from Blondel and Karplus, J. Comput. Chem. 17, 1132 (1996).
  Lanes twist(const Torsion &term, const Points *x, Points *f) {
    const auto [i, j, k, l] = term.atoms;
    const Points b1 = x[j] - x[i], b2 = x[k] - x[j], b3 = x[l] - x[k];
    const Points m = b1.cross(b2), n = b2.cross(b3);
    const Lanes overM = inverseRoot(atLeast(m.dot(m), 1e-12f)), overN = inverseRoot(atLeast(n.dot(n), 1e-12f));
    const Lanes axisSquare = b2.dot(b2), overAxis = inverseRoot(axisSquare), axis = axisSquare * overAxis;
    const Lanes cosine = m.dot(n) * overM * overN, sine = axis * b1.dot(n) * overM * overN;

    Lanes energy = splat(term.cosines[0]), slope{}, c = cosine, s = sine;
    for (int order = 1; order <= term.harmonics; order++) {
      energy += term.cosines[order] * c + term.sines[order] * s;
      slope += float(order) * (term.sines[order] * c - term.cosines[order] * s);
      const Lanes next = c * cosine - s * sine;
      s = s * cosine + c * sine;
      c = next;
    }
    if (term.wellK != 0) {
      const Lanes d = arcCosine(cosine, sine * sine / (1 + magnitude(cosine))) - term.wellRest;
      energy += term.wellK * d * d;
      slope += 2 * term.wellK * (sine < 0 ? -d : d);
    }
    if (term.isCoupled) energy += crossTerms(term, cosine, sine, slope);

    const Points onI = m * (slope * axis * overM * overM), onL = n * (-slope * axis * overN * overN);
    const Points passed = (onI * b1.dot(b2) - onL * b3.dot(b2)) * (overAxis * overAxis);
    f[i] += onI;
    f[j] -= onI + passed;
    f[k] += passed - onL;
    f[l] += onL;
    return energy;
  }

  Lanes crossTerms(const Torsion &term, Lanes cosine, Lanes sine, Lanes &slope) {
    const Lanes cosine2 = 2 * cosine * cosine - 1, cosine3 = cosine * (2 * cosine2 - 1);
    const Strain &first = term.cross[3].of, &second = term.cross[4].of;
    Lanes amplitudes[3] = {term.bothAnglesK * strain(first) * strain(second)};
    table[first.index].slope += term.bothAnglesK * strain(second) * cosine;
    table[second.index].slope += term.bothAnglesK * strain(first) * cosine;
    for (const auto &[of, k] : term.cross) {
      const Lanes d = strain(of);
      for (int n = 0; n < 3; n++) amplitudes[n] += k[n] * d;
      table[of.index].slope += k[0] * cosine + k[1] * cosine2 + k[2] * cosine3;
    }
    slope -= sine * (amplitudes[0] + 4 * cosine * amplitudes[1] + (6 * cosine2 + 3) * amplitudes[2]);
    return amplitudes[0] * cosine + amplitudes[1] * cosine2 + amplitudes[2] * cosine3;
  }

  /// The sine of a Wilson angle is the triple product of the arms' directions, over the sine of the facing bend.
  Lanes pucker(const OutOfPlane &term, const Points *x, Points *f) {
    Points arms[3];
    Lanes scale = splat(1), mean{}, rates[3];
    for (int n = 0; n < 3; n++) {
      arms[n] = x[term.ends[n]] - x[term.centre];
      scale *= table[term.arms[n]].inverse;
    }
    const Lanes product = arms[0].cross(arms[1]).dot(arms[2]) * scale;
    for (int n = 0; n < 3; n++) {
      const Lanes overSine = table[term.bends[n]].inverse, sine = product * overSine;
      mean += (float(M_PI / 2) - arcCosine(sine)) / 3;
      rates[n] = overSine * inverseRoot(atLeast(1 - sine * sine, 1e-6f)) / 3;
    }
    const Lanes d = mean - term.rest, slope = 2 * term.k * d;
    const Lanes alongProduct = slope * (rates[0] + rates[1] + rates[2]);
    for (int n = 0; n < 3; n++) {
      Coordinate &bend = table[term.bends[n]], &arm = table[term.arms[n]];
      bend.slope -= slope * rates[n] * product * bend.cosine * bend.inverse;
      arm.slope -= alongProduct * product * arm.inverse;
      const Points onCentre = arms[(n + 1) % 3].cross(arms[(n + 2) % 3]) * (alongProduct * scale);
      f[term.ends[n]] -= onCentre;
      f[term.centre] += onCentre;
    }
    return term.k * d * d;
  }
};

}  // namespace fuelmd
