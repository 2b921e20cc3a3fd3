// The linear law, with a remanence for permanent magnets on their recoil line:
//
//   B = mu0 mu_r H + remanence            B in T, H in A/m, mu_r diagonal in the material frame

#include <remanence/constants.h>
#include <remanence/internal/dispatched_law.h>
#include <remanence/internal/frame.h>
#include <remanence/material.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// conjugate = slope field + offset, in the mesh's axes.
struct Line {
  Matrix<3> slope;
  Vector<3> offset;

  template <int n = 1>
  void evaluate(const Batch &batch) const {
    if constexpr (n > 3)
      std::fill_n(batch.status, batch.n_points, Status::failed);
    else if (batch.n_components != n)
      evaluate<n + 1>(batch);
    else
      fill<n>(batch);
  }

  /// Works on copies, so that the compiler knows that no output overwrites them.
  template <int n>
  void fill(const Batch batch) const {
    const Matrix<n> tangent = make_vector<n>([&](int i) { return leading<n>(slope[i]); });
    const Vector<n> at_zero = leading<n>(offset);
    for (std::size_t point = 0; point < batch.n_points; ++point) {
      const Vector<n> field = make_vector<n>([&](int i) { return batch.field(i, point); });
      const Vector<n> conjugate = apply(tangent, field) + at_zero;
      for (int i = 0; i < n; ++i)
        batch.conjugate(i, point) = conjugate[i];
      batch.status[point] = isfinite(dot(field, field + conjugate)) ? Status::ok : Status::failed;
    }
    for (int entry = 0; entry < n * n; ++entry)
      std::fill_n(batch.tangent.data + entry * batch.tangent.stride, batch.n_points,
                  tangent[entry / n][entry % n]);
    std::fill_n(batch.loss, batch.n_points, 0.0);
  }
};

/// Not a kernel: air fills half of most meshes, and its tangent is known beforehand.
class Linear final : public Law, public LoadLineSolver {
public:
  explicit Linear(const Parameters &parameters)
      : frame(parameters), mu_r(per_axis(parameters.at("mu_r"))),
        remanence(components(parameters.at("remanence"))),
        to_H(line_to_H({})), to_B{in_mesh_axes(mu0 * mu_r),
                                  apply(transpose(frame.rotation<3>()), remanence)} {}

  void h_from_b(const Batch &batch) const override { to_H.evaluate(batch); }
  void b_from_h(const Batch &batch) const override { to_B.evaluate(batch); }
  void meet(const LoadLine &line, const Batch &batch, InstructionSet /*widest*/) const override {
    line_to_H(line).evaluate(batch);
  }

  std::vector<std::string> state_names(unsigned int /*n_components*/) const override { return {}; }
  bool has_symmetric_tangent() const override { return true; }
  double cost() const override { return 0.02; }

  void check_components(const unsigned int n_components) const override {
    for (int i = static_cast<int>(n_components); i < 3; ++i)
      if (remanence[i] != 0)
        throw ParameterError("remanence", "the field has no component " + std::to_string(i + 1) +
                                              " here; set that component to 0");
    frame.check_components(n_components);
  }

private:
  Matrix<3> in_mesh_axes(const Vector<3> &diagonal) const {
    const Matrix<3> axes = frame.rotation<3>();
    return product(transpose(axes), make_vector<3>([&](int i) { return diagonal[i] * axes[i]; }));
  }

  Line line_to_H(const LoadLine &line) const {
    const Matrix<3> slope = in_mesh_axes(
        make_vector<3>([&](int i) { return 1 / (line.of_B * mu0 * mu_r[i] + line.of_H); }));
    return {slope, -line.of_B * apply(slope, apply(transpose(frame.rotation<3>()), remanence))};
  }

  Frame frame;
  Vector<3> mu_r, remanence;
  Line to_H, to_B;
};

} // namespace

LawDescription describe_linear() {
  using Kind = Parameter::Kind;
  return {"linear", "A constant permeability, with a remanence for magnets.",
          Frame::appended_to({
              {"mu_r", Kind::per_axis, "", Range::above(0), "Relative permeability."},
              Parameter{"remanence", Kind::vector, "T", Range::any(),
                        "B at H = 0, in the material's axes. One number points along `axis`."}
                  .optional(0.0),
          }),
          [](const Parameters &parameters) { return std::make_shared<const Linear>(parameters); }};
}

} // namespace remanence::internal
