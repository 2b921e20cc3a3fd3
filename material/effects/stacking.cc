// A laminated core. A share s of it is the material and the rest is air. Along the sheets they are
// side by side in the same H, and across them, given a `stack_normal`, in series in the same B:
//
//   along:    B = s B_material + (1 - s) mu0 H
//   across:   H = s H_material + (1 - s) B / mu0          loss = s loss_material
//
// B is in T and H in A/m. The state is the material's own.

#include "material/effects/load_line.h"
#include "material/effects/sheet_law.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

/// Of a unit vector's components.
constexpr double direction_rounding = 1e-12;

/// The part of the normal that a field of so many components sees.
double share_in(const Vector<3> &normal, const unsigned int n_components) {
  const auto n = static_cast<int>(n_components);
  return norm(make_vector<3>([&](int i) { return i < n ? normal[i] : 0.0; }));
}

class Stacked final : public Effect {
public:
  /// The normal is zero if all flux is taken to run along the sheets.
  Stacked(std::shared_ptr<const Law> law, const double share, const Vector<3> &normal)
      : Effect(std::move(law)), mixture{share, (1 - share) * mu0}, normal(normal),
        solver(dynamic_cast<const LoadLineSolver *>(inner.get())),
        sheets(dynamic_cast<const SheetLaw *>(inner.get())) {
    const Mixture B = Mixture::split(normal, Mixture::of(share, mixture.of_H), Mixture::of(1, 0)),
                  H = Mixture::split(normal, Mixture::of(0, 1),
                                     Mixture::of((1 - share) / mu0, share));
    from_B = {B, H};
    from_H = {H, B};
  }

  void evaluate(const Driver given, const Batch &batch,
                const InstructionSet widest) const override {
    const bool is_crossed = share_in(normal, batch.n_components) > direction_rounding;
    if (mixture.is_plain_B()) {
      evaluate_inner(given, batch, widest);
    } else if (given == Driver::H && !is_crossed) {
      evaluate_inner(Driver::H, batch, widest);
      add_air(batch);
    } else if (sheets != nullptr) {
      sheets->solve(given, given == Driver::B ? from_B : from_H, batch, widest);
    } else if (is_crossed) {
      solve_across(given, batch, widest);
    } else if (solver != nullptr) {
      solver->meet(mixture, batch, widest);
    } else {
      meet_by_newton(mixture, batch,
                     [&](const Batch &trial) { evaluate_inner(Driver::B, trial, widest); });
    }
    dilute(batch.loss, batch.n_points);
    if (batch.loss_channels.data != nullptr && n_inner_channels > 1)
      for (std::size_t channel = 0; channel < n_inner_channels; ++channel)
        dilute(&batch.loss_channels(channel, 0), batch.n_points);
  }

  double cost() const override {
    constexpr double usual_passes = 3; // of a solve round the inner law
    const bool is_direct = mixture.is_plain_B() || (solver != nullptr && norm(normal) == 0);
    return inner->cost() * (is_direct ? 1 : usual_passes);
  }

  void check_components(const unsigned int n_components) const override {
    inner->check_components(n_components);
    if (const double seen = share_in(normal, n_components);
        seen > direction_rounding && seen < 1 - direction_rounding)
      throw ParameterError("stack_normal",
                           n_components == 1
                               ? "a scalar field runs along x; give [1, 0, 0], or a normal across x"
                               : "in 2D it must lie in the plane or along z; set its third "
                                 "component to 0, or give [0, 0, 1]");
  }

private:
  /// Given H, the search starts from the material's B in the part of H along the sheets.
  void solve_across(const Driver given, const Batch &batch, const InstructionSet widest) const {
    const Matrix<3> B_of_field = inverse(from_B.given.of_B);
    const auto start = [&](const Batch &run, const std::size_t point) {
      const Vector<3> field = vector_at(run.field, 0, run, point),
                      B = given == Driver::B
                              ? apply(B_of_field, field)
                              : B_in(field - dot(field, normal) * normal, part_of(run, point, 1));
      return Start{B, B};
    };
    solve_exchange(given == Driver::B ? from_B : from_H, batch, start, mixed_law(given, widest));
  }

  /// Zero if the material finds none. It uses the point's outputs as scratch.
  Vector<3> B_in(const Vector<3> &H, Batch point) const {
    point.field = {H.entries.data()};
    evaluate_inner(Driver::H, point, InstructionSet::scalar);
    return *point.status == Status::failed ? Vector<3>{} : vector_at(point.conjugate, 0, point, 0);
  }

  void add_air(const Batch &batch) const {
    const auto [share, air] = mixture;
    const unsigned int n = batch.n_components;
    for (unsigned int i = 0; i < n; ++i) {
      for (std::size_t point = 0; point < batch.n_points; ++point)
        batch.conjugate(i, point) = share * batch.conjugate(i, point) + air * batch.field(i, point);
      for (unsigned int j = 0; j < n; ++j)
        for (std::size_t point = 0; point < batch.n_points; ++point)
          batch.tangent(i * n + j, point) =
              share * batch.tangent(i * n + j, point) + (i == j ? air : 0);
    }
  }

  void dilute(double *const losses, const std::size_t n_points) const {
    const double share = mixture.of_B;
    for (std::size_t point = 0; point < n_points; ++point)
      losses[point] *= share;
  }

  LoadLine mixture;
  Vector<3> normal;
  Exchange from_B, from_H;
  const LoadLineSolver *solver; ///< the inner law, if it is one
  const SheetLaw *sheets;       ///< likewise
};

std::shared_ptr<const Law> stacked(std::shared_ptr<const Law> law, const Parameters &parameters) {
  const double share = parameters.at("stacking_factor").number();
  if (parameters.count("stack_normal") == 0)
    return share < 1 ? std::make_shared<const Stacked>(std::move(law), share, Vector<3>{}) : law;
  const Vector<3> normal = direction(parameters, "stack_normal");
  if (const auto sheets = std::dynamic_pointer_cast<const SheetLaw>(law))
    law = sheets->with_normal(normal);
  else if (share == 1)
    throw ParameterError("stack_normal", "this material is no stack; add a `stacking_factor` below "
                                         "1, or `thickness` and `resistivity`, or remove it");
  return std::make_shared<const Stacked>(std::move(law), share, normal);
}

} // namespace

EffectDescription describe_stacking() {
  return {
      {Parameter{"stacking_factor", Parameter::Kind::number, "", Range{0, 1, true},
                 "The share of a laminated core that is this material, for flux along the sheets."}
           .optional(1.0),
       Parameter{"stack_normal", Parameter::Kind::vector, "", Range::any(),
                 "The direction across the sheets, in which the air is in series with them. "
                 "Without it, all flux is taken to run along them."}
           .optional()},
      stacked};
}

} // namespace remanence::internal
