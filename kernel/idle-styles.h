// While this lives, LAMMPS's pair and bonded styles find no work. They stay in place for the tail correction, the
// mesh and the checkpoints.
#pragma once
#include <lammps/atom.h>
#include <lammps/domain.h>
#include <lammps/error.h>
#include <lammps/force.h>
#include <lammps/neighbor.h>
#include <lammps/pair.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace fuelmd {

class IdleStyles {
 public:
  /// Comes after the pair style has set its cut-offs, as it does before every run.
  explicit IdleStyles(LAMMPS_NS::LAMMPS &lammps)
      : atom(*lammps.atom), force(*lammps.force), neighbor(*lammps.neighbor), error(*lammps.error) {
    for (int i = 1; i <= atom.ntypes; i++) std::fill_n(force.pair->cutsq[i] + 1, atom.ntypes, 0);
    // Bins otherwise follow the cut-off.
    const LAMMPS_NS::Domain &box = *lammps.domain;
    hasOwnBins = std::exchange(neighbor.binsizeflag, 1);
    binA = std::exchange(neighbor.binsize_user, std::cbrt(box.xprd * box.yprd * box.zprd / atom.natoms));
    sortSteps = std::exchange(atom.sortfreq, 0);
  }
  IdleStyles(const IdleStyles &) = delete;

  ~IdleStyles() {
    neighbor.binsizeflag = hasOwnBins;
    neighbor.binsize_user = binA;
    atom.sortfreq = sortSteps;
  }

  /// Hides the bonded styles, so that their terms are not listed. LAMMPS would also warn each time that it has no
  /// ghost atoms, which the kernel does not need.
  void beforeListing() {
    swapBondedStyles();
    warnings = error.get_numwarn();
    mostWarnings = error.get_maxwarn();
    error.set_maxwarn(-1);
  }

  void afterListing() {
    swapBondedStyles();
    error.set_numwarn(warnings);
    error.set_maxwarn(mostWarnings);
    neighbor.nbondlist = neighbor.nanglelist = neighbor.ndihedrallist = neighbor.nimproperlist = 0;
  }

 private:
  LAMMPS_NS::Atom &atom;
  LAMMPS_NS::Force &force;
  LAMMPS_NS::Neighbor &neighbor;
  LAMMPS_NS::Error &error;
  int hasOwnBins, sortSteps, warnings = 0, mostWarnings = 0;
  double binA;
  std::tuple<LAMMPS_NS::Bond *, LAMMPS_NS::Angle *, LAMMPS_NS::Dihedral *, LAMMPS_NS::Improper *> hidden{};

  void swapBondedStyles() {
    auto own = std::tie(force.bond, force.angle, force.dihedral, force.improper);
    own = std::exchange(hidden, own);
  }
};

}  // namespace fuelmd
