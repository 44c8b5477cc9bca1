// Forces between all pairs of atoms but the excluded ones: one atom against a cluster at a time.
#pragma once
#include "pair-law.h"
#include "pair-list.h"

namespace fuelmd {

class Pairs {
 public:
  /// Where an atom is kept: a row of the caller's arrays, and a lane of it.
  struct Atom {
    int row, lane, type, molecule;
    float charge;
  };

  /// An atom's velocity, its place from its molecule's centre, and that centre's velocity.
  struct Motion {
    Points v, fromCentre, centreV;
  };

  std::vector<Atom> atoms;
  std::vector<std::vector<int>> excluded;
  const Screening screening;

  Pairs(const PairLaw &law, Handover handover)
      : screening(law.ewaldPerA, law.coulombCutoffA), law(law), handover(handover) {}

  /// If it `isolates` the molecules, none feels another.
  void relist(const std::vector<Points> &x, const Cell &cell, double skinA, bool isolates) {
    std::vector<Point> places;
    for (const Atom &atom : atoms) places.push_back(laneOf(x[atom.row], atom.lane));
    // A close pair that is missed only stays on the outer level. With half the skin, that moves a path less than the
    // pairs that LAMMPS itself misses between listings.
    const PairList::Reach reach{handover.toA > 0 ? handover.toA + skinA / 2 : 0,
                                law.coulombCutoffA > 0 ? law.coulombCutoffA + skinA : 0,
                                std::max(law.cutoffA, law.coulombCutoffA) + skinA};
    list.build(std::move(places), cell, reach, excluded);
    sorted.clear();
    for (int atom : list.atoms) sorted.push_back(atoms[atom]);
    if (isolates) list.keepOnly([&](int a, int b) { return sorted[a].molecule == sorted[b].molecule; });
    charges.assign(list.clusters(), Lanes{});
    strengths.assign(list.clusters() * law.types, Strength{});
    for (size_t slot = 0; slot < sorted.size(); slot++) {
      const int cluster = slot / LANES, lane = slot % LANES;
      at(charges[cluster], lane) = sorted[slot].charge;
      for (int type = 0; type < law.types; type++) {
        const Mie<float> &pair = law.between(type, sorted[slot].type);
        Strength &strength = strengths[type * list.clusters() + cluster];
        at(strength.repulsion, lane) = pair.repulsion;
        at(strength.attraction, lane) = pair.attraction;
        at(strength.exponent, lane) = pair.exponent;
      }
    }
    images.assign(list.images.size(), {});
  }

  /// Adds the middle level's share to f.
  void addClose(const std::vector<Points> &x, const Cell &cell, std::vector<Points> &f) {
    if (handover.toA == 0) return;
    place(x, cell);
    sweep<CLOSE, false>(list.close);
    collect(f);
  }

  /// Adds the whole forces to f. The energy is left at zero unless it is wanted.
  Tally addAll(const std::vector<Points> &x, const Cell &cell, bool wantsEnergy, std::vector<Points> &f) {
    place(x, cell);
    Tally tally;
    tally.energy = wantsEnergy ? sweep<NEAR, true>(list.near) + sweep<FAR, true>(list.far)
                               : sweep<NEAR, false>(list.near) + sweep<FAR, false>(list.far);
    Moments moments;
    for (const Image &image : images) moments.add(image.x, image.f);
    moments.addTo(tally);
    collect(f);
    return tally;
  }

  /// The pairs' part of the heat flux, at the places that `addAll` last had. `rows` are as x was there.
  Points flux(const std::vector<Motion> &rows) const {
    std::vector<Motion> clusters(list.clusters());
    for (size_t slot = 0; slot < sorted.size(); slot++)
      for (Points Motion::*part : {&Motion::v, &Motion::fromCentre, &Motion::centreV})
        setLane(clusters[slot / LANES].*part, slot % LANES,
                laneOf<float>(rows[sorted[slot].row].*part, sorted[slot].lane));
    return withExponent(law, [&](auto exponent) {
      return fluxOf<NEAR, exponent>(list.near, clusters) + fluxOf<FAR, exponent>(list.far, clusters);
    });
  }

 private:
  enum Range { CLOSE, NEAR, FAR };
  struct Image {
    Points x, f;
  };
  using Strength = Mie<Lanes>;

  const PairLaw law;
  const Handover handover;
  PairList list;
  std::vector<Atom> sorted;
  std::vector<Image> images;
  std::vector<Lanes> charges;
  /// By the one atom's type, then by cluster.
  std::vector<Strength> strengths;

  void place(const std::vector<Points> &x, const Cell &cell) {
    for (int cluster = 0; cluster < list.clusters(); cluster++) images[cluster] = {};
    for (size_t slot = 0; slot < sorted.size(); slot++)
      setLane(images[slot / LANES].x, slot % LANES, laneOf<float>(x[sorted[slot].row], sorted[slot].lane));
    const Points a = splat(cell.a), b = splat(cell.b), c = splat(cell.c);
    for (int cluster = 0; cluster < list.clusters(); cluster++) {
      const Points &counts = list.wraps[cluster];
      images[cluster].x += a * counts.x + b * counts.y + c * counts.z;
    }
    for (size_t image = list.clusters(); image < images.size(); image++) {
      const auto &[cluster, counts] = list.images[image];
      images[image] = {images[cluster].x + splat(cell.shift(counts)), {}};
    }
  }

  void collect(std::vector<Points> &f) {
    for (size_t image = list.clusters(); image < images.size(); image++)
      images[list.images[image].cluster].f += images[image].f;
    for (size_t slot = 0; slot < sorted.size(); slot++) {
      const Atom &atom = sorted[slot];
      setLane(f[atom.row], atom.lane,
              laneOf<float>(f[atom.row], atom.lane) + laneOf<float>(images[slot / LANES].f, slot % LANES));
    }
  }

  template <Range range, bool wantsEnergy>
  double sweep(const PairList::Rows &rows) {
    if (rows.entries.empty()) return 0;
    return withExponent(law, [&](auto exponent) { return sweep<range, wantsEnergy, exponent>(rows); });
  }

  /// Gives the force of one atom on a cluster. It holds copies, which the stores to the forces cannot touch.
  template <Range range, int exponent>
  auto interaction() const {
    const Lanes cutoffA2 = splat(range == CLOSE ? handover.toA * handover.toA : law.cutoffA * law.cutoffA);
    const Lanes coulombCutoffA2 = splat(law.coulombCutoffA * law.coulombCutoffA);
    return [ =, smooth = screening, share = handover ](const Points &d, Mask lanes, const Strength &strength,
                                                       Lanes charges) __attribute__((always_inline)) {
      const Lanes squareA2 = d.dot(d), overR = inverseRoot(squareA2), overR3 = overR * overR * overR;
      Interaction pair = mie<exponent>(strength, overR, range == FAR && exponent != 9 ? 1 / squareA2 : overR * overR);
      if (range == CLOSE) pair.force = (pair.force + charges * overR3) * share.middleShare(squareA2 * overR);
      pair = pair.within(lanes, squareA2, cutoffA2);
      if (range != NEAR) return pair;
      const Interaction screened = smooth.at(squareA2);
      const Interaction coulomb{charges * (overR3 - screened.force), charges * (overR - screened.energy)};
      return pair + coulomb.within(lanes, squareA2, coulombCutoffA2);
    };
  }

  /// The sum over pairs of u (V + V') / 2 + (R - R') f.(v + v') / 2, with R and V those of the molecules' centres.
  template <Range range, int exponent>
  Points fluxOf(const PairList::Rows &rows, const std::vector<Motion> &clusters) const {
    const auto interact = interaction<range, exponent>();
    Points twice;
    for (size_t slot = 0; slot < sorted.size(); slot++) {
      const auto ofSlot = [&](const Points &cluster) { return splat(laneOf(cluster, slot % LANES)); };
      const Motion &home = clusters[slot / LANES];
      const Points x = ofSlot(images[slot / LANES].x);
      const Motion own{ofSlot(home.v), ofSlot(home.fromCentre), ofSlot(home.centreV)};
      const Strength *strength = &strengths[sorted[slot].type * list.clusters()];
      for (uint32_t n = rows.starts[slot]; n < rows.starts[slot + 1]; n++) {
        const auto [image, cluster, lanes] = rows.entries[n];
        const Motion &other = clusters[cluster];
        const Points d = x - images[image].x;
        const Interaction pair = interact(d, lanes, strength[cluster], sorted[slot].charge * charges[cluster]);
        twice += (own.centreV + other.centreV) * pair.energy +
                 (d - own.fromCentre + other.fromCentre) * (pair.force * d.dot(own.v + other.v));
      }
    }
    return twice * splat(0.5f);
  }

  template <Range range, bool wantsEnergy, int exponent>
  [[gnu::noinline]] double sweep(const PairList::Rows &rows) {
    const auto interact = interaction<range, exponent>();
    double total = 0;
    for (int home = 0; home < list.clusters(); home++) {
      Lanes ownX[LANES] = {}, ownY[LANES] = {}, ownZ[LANES] = {}, energy{};
      for (size_t lane = 0, slot = home * LANES; lane < LANES && slot < sorted.size(); lane++, slot++) {
        const Points x = splat(laneOf(images[home].x, lane));
        const float charge = sorted[slot].charge;
        const Strength *strength = &strengths[sorted[slot].type * list.clusters()];
        Points own;
        // Two at a time, since the arithmetic of one is a long chain.
        for (uint32_t n = rows.starts[slot], end = rows.starts[slot + 1]; n < end; n += 2) {
          const PairList::Entry a = rows.entries[n], b = rows.entries[n + 1];
          Image &first = images[a.image], &second = images[b.image];
          const Points toFirst = x - first.x, toSecond = x - second.x;
          const Interaction one = interact(toFirst, a.lanes, strength[a.cluster], charge * charges[a.cluster]);
          const Interaction two = interact(toSecond, b.lanes, strength[b.cluster], charge * charges[b.cluster]);
          if (wantsEnergy) energy += one.energy + two.energy;
          own += toFirst * one.force + toSecond * two.force;
          first.f -= toFirst * one.force;
          second.f -= toSecond * two.force;
        }
        ownX[lane] = own.x, ownY[lane] = own.y, ownZ[lane] = own.z;
      }
      images[home].f += {sumsOf(ownX), sumsOf(ownY), sumsOf(ownZ)};
      if (wantsEnergy) total += sum(energy);
    }
    return total;
  }
};

}  // namespace fuelmd
