// The inner and middle levels of r-RESPA (Tuckerman, Berne and Martyna, J. Chem. Phys. 97, 1990, 1992), and the forces
// of all three. Molecules are whole here, and each atom's place is from its molecule's origin, which keeps it precise.
#pragma once
#include "bonded.h"
#include "pairs.h"

namespace fuelmd {

struct Schedule {
  int innerPerMiddle, middlePerOuter;
  Handover handover;
};

class Levels {
 public:
  struct Site {
    long id;
    int row, lane;
  };

  const Model model;
  /// Molecule by molecule.
  std::vector<Site> sites;
  /// By row: one atom of up to LANES molecules. `total` is as `evaluate` left it.
  std::vector<Points> x, v, origins, total;

  Levels(Model given, const Schedule &schedule)
      : model(std::move(given)), schedule(schedule), pairs(model.law, schedule.handover) {
    for (const Species &species : model.species)
      for (size_t first = 0; first < species.molecules.size(); first += LANES) addBatch(species, first);
    for (auto *rows : {&x, &v, &origins, &total, &inner, &middle, &close, &world}) rows->resize(mobilities.size());
  }
  Levels(const Levels &) = delete;

  void relist(const Cell &cell, double skinA, bool isolates) { pairs.relist(placed(), cell, skinA, isolates); }

  /// Comes before the first step, once the atoms are placed and listed.
  void start(const Cell &cell) {
    for (Batch &batch : batches) {
      fillIdleLanes(batch);
      innerForces(batch);
      middleForces(batch);
    }
    closeForces(cell);
  }

  /// One outer step's drift. The caller's half-kicks before and after it are by the whole force, so this takes back
  /// the faster levels' part of both.
  void drift(double outerFs, const Cell &cell) {
    const float middleFs = outerFs / schedule.middlePerOuter, innerFs = middleFs / schedule.innerPerMiddle;
    kick((middleFs - outerFs) / 2, -outerFs / 2);
    for (int step = 1; step <= schedule.middlePerOuter; step++) {
      for (Batch &batch : batches) {
        for (int small = 0; small < schedule.innerPerMiddle; small++) innerStep(batch, innerFs);
        middleForces(batch);
      }
      closeForces(cell);
      if (step < schedule.middlePerOuter) kick(middleFs, 0);
    }
    kick((middleFs - outerFs) / 2, -outerFs / 2);
  }

  Tally evaluate(const Cell &cell, bool wantsEnergy) {
    Tally tally;
    for (Batch &batch : batches) {
      for (int row = batch.first; row < batch.end; row++) total[row] = inner[row] + middle[row];
      batch.energy = keep(batch.lanes, batch.innerEnergy + batch.middleEnergy + removeScreening(batch));
      tally.energy += sum(batch.energy);
      Moments moments;
      for (int row = batch.first; row < batch.end; row++) moments.add(x[row], total[row]);
      moments.addTo(tally, batch.lanes);
    }
    tally += pairs.addAll(placed(), cell, wantsEnergy, total);
    return tally;
  }

  /// Times the volume, after `evaluate`. Each molecule's energy is counted at its centre, so bonded forces carry none.
  Point heatFlux() const {
    std::vector<Pairs::Motion> motions(x.size());
    Points flux;
    for (const Batch &batch : batches) {
      const std::vector<float> &masses = batch.species->masses;
      const float mass = std::accumulate(masses.begin(), masses.end(), 0.f);
      Points centre, centreV;
      Lanes energy = batch.energy;
      for (int row = batch.first; row < batch.end; row++) {
        const float own = masses[row - batch.first];
        centre += x[row] * splat(own / mass);
        centreV += v[row] * splat(own / mass);
        energy += own / 2 * v[row].dot(v[row]);
      }
      for (int row = batch.first; row < batch.end; row++) motions[row] = {v[row], x[row] - centre, centreV};
      flux += centreV * energy;
    }
    flux += pairs.flux(motions);
    return {sum(flux.x), sum(flux.y), sum(flux.z)};
  }

 private:
  struct Batch {
    const Species *species;
    int first, end;
    Mask lanes;
    Bonded bonded;
    Lanes innerEnergy{}, middleEnergy{}, energy{};
  };

  const Schedule schedule;
  Pairs pairs;
  std::vector<Batch> batches;
  /// One over the mass, and zero in an idle lane.
  std::vector<Lanes> mobilities;
  std::vector<Points> inner, middle, close, world;

  void addBatch(const Species &species, size_t firstMolecule) {
    const int count = std::min<int>(LANES, species.molecules.size() - firstMolecule), first = mobilities.size();
    const Mask lanes = (Mask(1) << count) - 1;
    batches.push_back({&species, first, first + species.atoms(), lanes, Bonded(species)});
    for (float mass : species.masses) mobilities.push_back(keep(lanes, splat(1 / mass)));
    for (int lane = 0; lane < count; lane++) {
      const int base = sites.size();
      for (int atom = 0; atom < species.atoms(); atom++) {
        sites.push_back({species.molecules[firstMolecule + lane][atom], first + atom, lane});
        pairs.atoms.push_back({first + atom, lane, species.types[atom], base, species.charges[atom]});
      }
      pairs.excluded.resize(sites.size());
      for (const Neighbours &pair : species.neighbours) {
        pairs.excluded[base + pair.i].push_back(base + pair.j);
        pairs.excluded[base + pair.j].push_back(base + pair.i);
      }
    }
  }

  /// They hold still copies of the first molecule, so that their numbers stay finite.
  void fillIdleLanes(const Batch &batch) {
    for (int row = batch.first; row < batch.end; row++)
      for (int lane = 0; lane < LANES; lane++)
        if (!(batch.lanes >> lane & 1)) setLane(x[row], lane, laneOf(x[row], 0));
  }

  const std::vector<Points> &placed() {
    for (size_t row = 0; row < x.size(); row++) world[row] = origins[row] + x[row];
    return world;
  }

  void kick(float middleFs, float innerFs) {
    for (size_t row = 0; row < v.size(); row++)
      v[row] += (middle[row] + close[row]) * (middleFs * mobilities[row]) + inner[row] * (innerFs * mobilities[row]);
  }

  void innerStep(Batch &batch, float stepFs) {
    for (int row = batch.first; row < batch.end; row++) {
      v[row] += inner[row] * (stepFs / 2 * mobilities[row]);
      x[row] += v[row] * splat(stepFs);
    }
    innerForces(batch);
    for (int row = batch.first; row < batch.end; row++) v[row] += inner[row] * (stepFs / 2 * mobilities[row]);
  }

  void innerForces(Batch &batch) {
    std::fill(inner.begin() + batch.first, inner.begin() + batch.end, Points{});
    batch.bonded.measure(&x[batch.first]);
    batch.innerEnergy = batch.bonded.forces(batch.species->inner, &x[batch.first], &inner[batch.first]);
  }

  void middleForces(Batch &batch) {
    const Species &species = *batch.species;
    std::fill(middle.begin() + batch.first, middle.begin() + batch.end, Points{});
    batch.middleEnergy = batch.bonded.forces(species.middle, &x[batch.first], &middle[batch.first]);
    for (const Neighbours &pair : species.neighbours) {
      if (pair.weightLj == 0 && pair.weightCoulomb == 0) continue;
      batch.middleEnergy += addPair(batch, pair, middle, [&](Lanes squareA2) -> Interaction {
        const Lanes overR = inverseRoot(squareA2);
        const Mie<float> &own = model.law.between(species.types[pair.i], species.types[pair.j]);
        const Mie<Lanes> law{splat(own.repulsion), splat(own.attraction), splat(own.exponent)};
        const Interaction lj = withExponent(model.law, [&](auto n) { return mie<n>(law, overR, overR * overR); });
        const Lanes coulomb = pair.weightCoulomb * species.charges[pair.i] * species.charges[pair.j] * overR;
        return {pair.weightLj * lj.force + coulomb * overR * overR, pair.weightLj * lj.energy + coulomb};
      });
    }
  }

  void closeForces(const Cell &cell) {
    std::fill(close.begin(), close.end(), Points{});
    pairs.addClose(placed(), cell, close);
  }

  /// The mesh acts between all charges, so its part is taken away again between bonded neighbours.
  Lanes removeScreening(const Batch &batch) {
    Lanes energy{};
    for (const Neighbours &pair : batch.species->neighbours) {
      const float product = batch.species->charges[pair.i] * batch.species->charges[pair.j];
      if (product == 0) continue;
      energy += addPair(batch, pair, total, [&](Lanes squareA2) -> Interaction {
        const Interaction smooth = pairs.screening.at(squareA2);
        return {-product * smooth.force, -product * smooth.energy};
      });
    }
    return energy;
  }

  template <class Law>
  Lanes addPair(const Batch &batch, const Neighbours &pair, std::vector<Points> &f, Law law) {
    const Points d = x[batch.first + pair.i] - x[batch.first + pair.j];
    const Interaction result = law(d.dot(d));
    f[batch.first + pair.i] += d * result.force;
    f[batch.first + pair.j] -= d * result.force;
    return result.energy;
  }
};

}  // namespace fuelmd
