// Sorts atoms into compact clusters of LANES, and lists for each atom the clusters' periodic images within reach.
#pragma once
#include <algorithm>
#include <numeric>

#include "model.h"

namespace fuelmd {

/// Each pair of atoms is listed once. A slot is a cluster's number x LANES + a lane.
class PairList {
 public:
  /// The first images are the clusters themselves.
  struct Image {
    int cluster;
    Point counts;
  };
  struct Entry {
    uint32_t image;
    uint16_t cluster, lanes;
  };
  /// One for each slot. An entry without lanes makes up an odd number.
  struct Rows {
    std::vector<Entry> entries;
    std::vector<uint32_t> starts;
  };
  /// `close` repeats some of `near`. `far` holds what lies beyond it.
  struct Reach {
    double closeA, nearA, farA;
  };

  /// By slot: the atom, and the edges by which it was moved into the cell.
  std::vector<int> atoms;
  std::vector<Points> wraps;
  std::vector<Image> images;
  Rows close, near, far;

  int clusters() const { return (atoms.size() + LANES - 1) / LANES; }

  void build(std::vector<Point> places, const Cell &cell, const Reach &reach,
             const std::vector<std::vector<int>> &excluded) {
    sortIntoClusters(std::move(places), cell);
    findCopies(cell, reach.farA);
    for (Rows *rows : {&close, &near, &far}) {
      rows->entries.clear();
      rows->starts.assign(1, 0);
    }
    // An exclusion is of the nearest image alone.
    const Lanes nearestA2 = splat(std::pow(std::min({cell.a.x, cell.b.y, cell.c.z}) / 2, 2));
    const Lanes closeA2 = splat(reach.closeA * reach.closeA), nearA2 = splat(reach.nearA * reach.nearA);
    const Lanes farA2 = splat(reach.farA * reach.farA);
    std::vector<Mask> left(clusters());
    for (int slot = 0; slot < int(atoms.size()); slot++) {
      const int own = slot / LANES, lane = slot % LANES;
      if (lane == 0) findCandidates(own, cell, farA2);
      const Points x = splat(laneOf(wrapped[own], lane));
      // Every candidate is written, and kept by moving on, since a branch here could not be predicted.
      Hit *end = &hits[0];
      for (const Candidate &candidate : candidates) {
        const Points d = x - candidate.x;
        const Lanes squareA2 = d.dot(d);
        *end = {squareA2, candidate.entry};
        end += below(squareA2, farA2) != 0;
      }
      for (int other : excluded[atoms[slot]]) left[slots[other] / LANES] |= Mask(1) << slots[other] % LANES;
      Entry *toClose = &found[0], *toNear = toClose + candidates.size(), *toFar = toNear + candidates.size();
      for (const Hit *hit = &hits[0]; hit < end; hit++) {
        Entry entry = hit->entry;
        entry.lanes &= ~(left[entry.cluster] & below(hit->squareA2, nearestA2));
        if (int(entry.image) == own) entry.lanes &= ~Mask(1) << lane;
        const bool isNear = reach.nearA > 0 && entry.lanes & below(hit->squareA2, nearA2);
        *toClose = *toNear = *toFar = entry;
        toClose += reach.closeA > 0 && entry.lanes & below(hit->squareA2, closeA2);
        toNear += isNear;
        toFar += !isNear & ((entry.lanes & below(hit->squareA2, farA2)) != 0);
      }
      endRow(close, &found[0], toClose);
      endRow(near, &found[candidates.size()], toNear);
      endRow(far, &found[2 * candidates.size()], toFar);
      for (int other : excluded[atoms[slot]]) left[slots[other] / LANES] = 0;
    }
  }

  /// Drops the listed pairs of slots that are not wanted.
  template <class Test>
  void keepOnly(Test isWanted) {
    for (Rows *rows : {&close, &near, &far})
      for (size_t slot = 0; slot < atoms.size(); slot++)
        for (uint32_t n = rows->starts[slot]; n < rows->starts[slot + 1]; n++) {
          Entry &entry = rows->entries[n];
          for (Mask lanes = entry.lanes; lanes; lanes &= lanes - 1)
            if (!isWanted(slot, entry.cluster * LANES + __builtin_ctz(lanes))) entry.lanes &= ~(lanes & -lanes);
        }
  }

 private:
  template <class T>
  struct Bounds {
    Triple<T> centre, half;
  };
  /// A periodic image that may come to be listed, and its number once it is.
  struct Copy {
    Image image;
    int number;
  };
  struct Candidate {
    Points x;
    Entry entry;
  };
  struct Hit {
    Lanes squareA2;
    Entry entry;
  };

  static constexpr double NOWHERE_A = 1e15;

  std::vector<int> slots;
  std::vector<Points> wrapped;
  std::vector<Bounds<double>> bounds;
  std::vector<Copy> copies;
  /// Of LANES copies each.
  std::vector<Bounds<Lanes>> copyBounds;
  std::vector<Candidate> candidates;
  std::vector<Hit> hits;
  std::vector<Entry> found;

  static void endRow(Rows &rows, const Entry *begin, const Entry *end) {
    rows.entries.insert(rows.entries.end(), begin, end);
    if (rows.entries.size() % 2) rows.entries.push_back({});
    rows.starts.push_back(rows.entries.size());
  }

  Bounds<double> boundsOf(const std::vector<Point> &places, int begin, int end) const {
    Point low = places[atoms[begin]], high = low;
    for (int slot = begin; slot < end; slot++) {
      const Point &p = places[atoms[slot]];
      low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
    }
    return {(low + high) * 0.5, (high - low) * 0.5};
  }

  /// Halves the longest side, down to single clusters.
  void divide(const std::vector<Point> &places, int begin, int end) {
    const Bounds<double> box = boundsOf(places, begin, end);
    if (end - begin <= LANES) return bounds.push_back(box);
    const auto [x, y, z] = box.half;
    const auto axis = x > y && x > z ? &Point::x : y > z ? &Point::y : &Point::z;
    const int middle = begin + (end - begin + LANES - 1) / LANES / 2 * LANES;
    std::nth_element(atoms.begin() + begin, atoms.begin() + middle, atoms.begin() + end,
                     [&](int a, int b) { return places[a].*axis < places[b].*axis; });
    divide(places, begin, middle);
    divide(places, middle, end);
  }

  void sortIntoClusters(std::vector<Point> places, const Cell &cell) {
    std::vector<Point> counts(places.size());
    for (size_t atom = 0; atom < places.size(); atom++) {
      Point &p = places[atom], &n = counts[atom];
      p += cell.c * (n.z = -std::floor(p.z / cell.c.z));
      p += cell.b * (n.y = -std::floor(p.y / cell.b.y));
      p += cell.a * (n.x = -std::floor(p.x / cell.a.x));
    }
    atoms.resize(places.size());
    std::iota(atoms.begin(), atoms.end(), 0);
    bounds.clear();
    divide(places, 0, atoms.size());
    slots.resize(atoms.size());
    wrapped.assign(clusters(), {});
    wraps.assign(clusters(), {});
    for (size_t slot = 0; slot < atoms.size(); slot++) {
      slots[atoms[slot]] = slot;
      setLane(wrapped[slot / LANES], slot % LANES, places[atoms[slot]]);
      setLane(wraps[slot / LANES], slot % LANES, counts[atoms[slot]]);
    }
  }

  /// Calls back with each count of an edge that brings two intervals within reach, and the squared reach that is left.
  template <class Visit>
  static void eachImage(double apartA, double halvesA, double edgeA, double reachA2, Visit visit) {
    const double spanA = halvesA + std::sqrt(reachA2), perEdge = 1 / edgeA;
    for (double n = std::ceil((-spanA - apartA) * perEdge); n * edgeA + apartA <= spanA; n++) {
      const double gapA = std::max(0.0, std::abs(apartA + n * edgeA) - halvesA);
      visit(n, std::max(0.0, reachA2 - gapA * gapA));
    }
  }

  /// The clusters, then their images near the cell. Of two shifts that mirror each other, one gives every pair.
  void findCopies(const Cell &cell, double reachA) {
    images.clear();
    copies.clear();
    for (int cluster = 0; cluster < clusters(); cluster++) {
      images.push_back({cluster, {}});
      copies.push_back({images.back(), cluster});
    }
    const Point middle = Point{cell.a.x, cell.b.y, cell.c.z} * 0.5;
    for (int cluster = 0; cluster < clusters(); cluster++) {
      const Point apart = bounds[cluster].centre - middle, halves = bounds[cluster].half + middle;
      eachImage(apart.z, halves.z, cell.c.z, reachA * reachA, [&](double z, double inPlaneA2) {
        eachImage(apart.y + z * cell.c.y, halves.y, cell.b.y, inPlaneA2, [&](double y, double inLineA2) {
          eachImage(apart.x + z * cell.c.x + y * cell.b.x, halves.x, cell.a.x, inLineA2, [&](double x, double) {
            if ((z != 0 ? z : y != 0 ? y : x) > 0) copies.push_back({{cluster, {x, y, z}}, -1});
          });
        });
      });
    }
    copyBounds.assign((copies.size() + LANES - 1) / LANES, {splat({NOWHERE_A, 0, 0}), {}});
    for (size_t n = 0; n < copies.size(); n++) {
      const auto &[cluster, counts] = copies[n].image;
      setLane(copyBounds[n / LANES].centre, n % LANES, bounds[cluster].centre + cell.shift(counts));
      setLane(copyBounds[n / LANES].half, n % LANES, bounds[cluster].half);
    }
  }

  void findCandidates(int own, const Cell &cell, Lanes reachA2) {
    candidates.clear();
    const Points centre = splat(bounds[own].centre), half = splat(bounds[own].half);
    for (size_t row = own / LANES; row < copyBounds.size(); row++) {
      const Points d = copyBounds[row].centre - centre, halves = copyBounds[row].half + half;
      const Points gap{atLeast(magnitude(d.x) - halves.x, 0), atLeast(magnitude(d.y) - halves.y, 0),
                       atLeast(magnitude(d.z) - halves.z, 0)};
      for (Mask lanes = below(gap.dot(gap), reachA2); lanes; lanes &= lanes - 1) {
        const int n = row * LANES + __builtin_ctz(lanes);
        if (n < own) continue;
        auto &[image, number] = copies[n];
        if (number < 0) {
          number = images.size();
          images.push_back(image);
        }
        const Mask filled = (Mask(1) << std::min<int>(LANES, atoms.size() - image.cluster * LANES)) - 1;
        candidates.push_back({wrapped[image.cluster] + splat(cell.shift(image.counts)),
                              {uint32_t(number), uint16_t(image.cluster), uint16_t(filled)}});
      }
    }
    hits.resize(std::max(hits.size(), candidates.size()));
    found.resize(std::max(found.size(), 3 * candidates.size()));
  }
};

}  // namespace fuelmd
