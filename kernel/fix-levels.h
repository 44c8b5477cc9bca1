// fix ID all fuelmd/respa INNER MIDDLE [FROM TO]
//
// Under run_style verlet at the outer step, this gives the dynamics of run_style respa 3 INNER MIDDLE, with pairs
// handed from the middle level to the outer between FROM and TO. LAMMPS keeps the outer kicks, the thermostat, the box
// and the mesh. The first run must be `run 0`, in which the kernel only compares its forces with those of LAMMPS.
// Its vector holds the sums of molecular-virial.h and then the heat flux, at the end of a step.
#pragma once
#include <lammps/comm.h>
#include <lammps/domain.h>
#include <lammps/error.h>
#include <lammps/fix.h>
#include <lammps/update.h>

#include <memory>
#include <optional>

#include "agreement.h"
#include "idle-styles.h"
#include "levels.h"
#include "molecular-virial.h"
#include "read-model.h"

namespace fuelmd {

class FixLevels : public LAMMPS_NS::Fix {
 public:
  FixLevels(LAMMPS_NS::LAMMPS *lmp, int count, char **words) : Fix(lmp, count, words) {
    if (count != 5 && count != 7) refuse("its arguments are INNER MIDDLE [FROM TO]");
    schedule = {std::atoi(words[3]), std::atoi(words[4]), {}};
    if (count == 7) schedule.handover = {std::strtof(words[5], nullptr), std::strtof(words[6], nullptr)};
    if (schedule.innerPerMiddle < 1 || schedule.middlePerOuter < 1) refuse("INNER and MIDDLE must be counts of steps");
    scalar_flag = extscalar = vector_flag = global_freq = 1;
    size_vector = MolecularSums::COUNT + 3;
    extvector = 0;
    energy_global_flag = virial_global_flag = thermo_energy = thermo_virial = 1;
  }

  int setmask() override {
    using namespace LAMMPS_NS::FixConst;
    return POST_INTEGRATE | PRE_EXCHANGE | POST_NEIGHBOR | POST_FORCE | POST_RUN;
  }

  void init() override {
    // Writing a checkpoint comes here too.
    if (update->whichflag == 0) return;
    if (std::string(update->integrate_style) != "verlet" || update->whichflag != 1) refuse("it needs run_style verlet");
    if (domain->box_change_size) refuse("the box may tilt during a run, but not change its size");
    if (neighbor->nex_type || neighbor->nex_group || (neighbor->nex_mol && !isolatesMolecules()))
      refuse("it takes no neigh_modify exclude but molecule/inter all");
    if (isChecked)
      idle.emplace(*lmp);
    else if (update->nsteps > 0)
      refuse("its first run must be run 0");
  }

  void post_run() override { idle.reset(); }

  void setup_pre_exchange() override { pre_exchange(); }
  void pre_exchange() override {
    if (idle) idle->beforeListing();
  }

  void setup_post_neighbor() override { post_neighbor(); }
  void post_neighbor() override {
    isReordered = true;
    if (idle) idle->afterListing();
  }

  void setup(int virialFlag) override {
    if (domain->deform_flag && !domain->deform_vremap) refuse("fix deform needs remap v");
    try {
      levels = std::make_unique<Levels>(ModelReader(*atom, *force).read(), schedule);
    } catch (const std::exception &fault) {
      refuse(fault.what());
    }
    takePlaces();
    levels->start(cell());
    if (isChecked) return post_force(virialFlag);
    compareWithLammps(virialFlag);
    isChecked = true;
  }

  void post_integrate() override {
    const Cell box = cell(), rate = edges(domain->h_rate);
    takeVelocities(rate);
    levels->drift(update->dt, box);
    eachAtom([&](const Levels::Site &site, const Home &home) {
      const Point place = laneOf(levels->origins[site.row], site.lane) + laneOf(levels->x[site.row], site.lane);
      store(atom->x[home.index], place - box.shift(home.counts));
      store(atom->v[home.index], laneOf(levels->v[site.row], site.lane) - rate.shift(home.counts));
    });
  }

  void post_force(int) override {
    // These hold the last step on which such values were wanted, and start at zero.
    if (update->ntimestep > 0 && (update->eflag_atom == update->ntimestep || update->vflag_atom == update->ntimestep))
      refuse("it has no energies or stresses of single atoms");
    if (isReordered) takePlaces();
    sums.reset();
    flux.reset();
    tally = levels->evaluate(cell(), update->eflag_global == update->ntimestep);
    if (!std::isfinite(tally.virial[0] + tally.virial[1] + tally.virial[2])) refuse(UNSTABLE);
    std::copy_n(tally.virial, 6, virial);
    eachAtom([&](const Levels::Site &site, const Home &home) {
      store(atom->f[home.index], pointOf(atom->f[home.index]) + laneOf(levels->total[site.row], site.lane));
    });
  }

  double compute_scalar() override { return tally.energy; }

  double compute_vector(int index) override {
    if (const int axis = index - MolecularSums::COUNT; axis >= 0) {
      if (!flux) flux = heatFlux();
      return std::array{flux->x, flux->y, flux->z}[axis];
    }
    if (!sums) sums = molecularSums();
    return sums->values[index];
  }

 private:
  /// An atom's index in LAMMPS, and the edges by which it lies from the rest of its molecule there.
  struct Home {
    int index;
    Point counts;
  };

  static constexpr const char *UNSTABLE = "Non-numeric atom coords - simulation unstable";

  Schedule schedule;
  std::unique_ptr<Levels> levels;
  std::optional<IdleStyles> idle;
  std::vector<Home> homes;
  Tally tally;
  std::optional<MolecularSums> sums;
  std::optional<Point> flux;
  bool isChecked = false, isReordered = true;

  void refuse(const std::string &reason) { error->all(FLERR, "fuelmd's kernel stopped: " + reason); }

  bool isolatesMolecules() const {
    return neighbor->nex_mol == 1 && !neighbor->ex_mol_intra[0] && neighbor->ex_mol_group[0] == 0;
  }

  static Cell edges(const double *h) { return {{h[0], 0, 0}, {h[5], h[1], 0}, {h[4], h[3], h[2]}}; }
  Cell cell() const { return edges(domain->h); }

  template <class Visit>
  void eachAtom(Visit visit) {
    for (size_t n = 0; n < homes.size(); n++) visit(levels->sites[n], homes[n]);
  }

  Point imageOf(int index) const {
    const LAMMPS_NS::imageint image = atom->image[index];
    return {double(image & IMGMASK), double(image >> IMGBITS & IMGMASK), double(image >> IMG2BITS)};
  }

  /// Makes each molecule whole around its first atom.
  void takePlaces() {
    if (size_t(atom->nlocal) != levels->sites.size()) refuse("Lost atoms");
    const Cell box = cell();
    homes.clear();
    int first = -1;
    for (const auto &[id, row, lane] : levels->sites) {
      const int index = atom->map(id);
      if (first < 0 || atom->molecule[index] != atom->molecule[first]) first = index;
      homes.push_back({index, imageOf(index) - imageOf(first)});
      setLane(levels->origins[row], lane, pointOf(atom->x[first]));
      const Point whole = pointOf(atom->x[index]) + box.shift(homes.back().counts);
      if (!(whole.dot(whole) < 1e12)) refuse(UNSTABLE);
      setLane(levels->x[row], lane, whole - laneOf(levels->origins[row], lane));
    }
    levels->relist(box, neighbor->skin, isolatesMolecules());
    isReordered = false;
  }

  void takeVelocities(const Cell &rate) {
    eachAtom([&](const Levels::Site &site, const Home &home) {
      setLane(levels->v[site.row], site.lane, pointOf(atom->v[home.index]) + rate.shift(home.counts));
    });
  }

  Point heatFlux() {
    takeVelocities({});
    return levels->heatFlux();
  }

  MolecularSums molecularSums() {
    const Cell box = cell();
    const double shearRate = domain->h_rate[5] / box.b.y;
    MolecularSums all;
    std::vector<Member> members;
    LAMMPS_NS::tagint molecule = 0;
    for (const auto &[i, counts] : homes) {
      if (atom->molecule[i] != molecule) {
        all.add(members);
        members.clear();
        molecule = atom->molecule[i];
      }
      const Point flow{shearRate * (atom->x[i][1] - domain->boxlo[1]), 0, 0};
      members.push_back({atom->mass[atom->type[i]], pointOf(atom->x[i]) + box.shift(counts), pointOf(atom->v[i]) - flow,
                         pointOf(atom->f[i])});
    }
    all.add(members);
    return all;
  }

  /// Leaves LAMMPS's forces, energy and pressure as they are.
  void compareWithLammps(int virialFlag) {
    if (update->eflag_global != update->ntimestep || !virialFlag) refuse("thermo_style must hold pe and press");
    const Evaluation theirs{forcesOf(*atom), tallyOf(*force)};
    // Those forces hold the mesh's, so the kernel's are given them too.
    for (int i = 0; i < atom->nlocal; i++) store(atom->f[i], {});
    if (force->kspace && force->kspace->compute_flag) force->kspace->compute(1, 1);
    post_force(virialFlag);
    const Agreement agreement({forcesOf(*atom), tally}, theirs, levels->model);
    for (int i = 0; i < atom->nlocal; i++) store(atom->f[i], theirs.forces[i]);
    tally = {};
    std::fill_n(virial, 6, 0);
    if (!agreement.holds) refuse("it differs from LAMMPS by " + agreement.words);
    LAMMPS_NS::utils::logmesg(lmp, "fuelmd's kernel agrees with LAMMPS within " + agreement.words + "\n");
  }
};

}  // namespace fuelmd
