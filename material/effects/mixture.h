// Finds B where any linear mixture of B and H is given, round a law's H from B. Unlike the plain
// load line of load_line.h, the mixture may be all H, and so as far from linear as the law is.
#pragma once

#include <remanence/internal/dispatched_law.h>

#include <functional>

namespace remanence::internal {

/// The field  of_B B + of_H H, in the mesh's axes.
struct Mixture {
  Matrix<3> of_B, of_H;

  /// The same in every direction.
  static Mixture of(double B, double H);
  /// `along` in the plane of this unit normal, and `across` along it.
  static Mixture split(const Vector<3> &normal, const Mixture &along, const Mixture &across);
};

/// The batch's field is `given`, which must rise with B, and its conjugate is `wanted`.
struct Exchange {
  Mixture given, wanted;
};

/// Where one point's search begins.
struct Start {
  Vector<3> guess;
  /// B is found to a share of its distance from here. It is also where a search that has failed
  /// begins again.
  Vector<3> anchor;
  /// That distance counts as at least this share of the anchor's size.
  double least_distance = 1;
};

/// The law that the mixtures are of.
struct MixedLaw {
  /// Called on whole runs and with warm starts, and then on each point that needs more care.
  std::function<void(Driver, const Batch &)> evaluate;
  /// With one, the search is in it rather than in B. That needs no solve inside the solve, and does
  /// not crawl round the sphere of saturation.
  std::optional<EffectiveField> effective_field;
  /// Adds a further field to each H from B; may be empty.
  std::function<void(const Batch &)> add_field = {};
};

/// `start` is asked about each point of a run before the law is evaluated on that run.
void solve_exchange(const Exchange &exchange, const Batch &batch,
                    const std::function<Start(const Batch &run, std::size_t point)> &start,
                    const MixedLaw &law);

/// The point's entries as a vector, with zeros beyond the batch's components.
template <typename Number>
Vector<3> vector_at(const Strided<Number> &entries, const std::size_t first_entry,
                    const Batch &batch, const std::size_t point) {
  return make_vector<3>([&](unsigned int i) {
    return i < batch.n_components ? entries(first_entry + i, point) : 0.0;
  });
}

} // namespace remanence::internal
