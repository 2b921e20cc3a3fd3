#include <remanence/internal/frame.h>

#include <algorithm>

namespace remanence::internal {

Vector<3> per_axis(const Value &value) {
  const auto &numbers = value.numbers();
  return make_vector<3>([&](std::size_t i) { return numbers[std::min(i, numbers.size() - 1)]; });
}

Vector<3> components(const Value &value) {
  const auto &numbers = value.numbers();
  return make_vector<3>([&](std::size_t i) { return i < numbers.size() ? numbers[i] : 0.0; });
}

Vector<3> direction(const Parameters &parameters, const std::string &name) {
  const Vector<3> given = components(parameters.at(name));
  const double length = norm(given);
  if (!(length > 0 && std::isfinite(length)))
    throw ParameterError(name, "this vector has no direction; give one such as [0, 1, 0]");
  return (1 / length) * given;
}

Frame::Frame(const Parameters &parameters) {
  constexpr double parallel = 1e-6; // radians
  axes[0] = direction(parameters, "axis");
  Vector<3> second = cross({{0, 0, 1}}, axes[0]);
  if (parameters.count("second_axis") != 0)
    second = direction(parameters, "second_axis");
  else if (norm(second) < parallel)
    second = {{1, 0, 0}};
  second = second - dot(second, axes[0]) * axes[0];
  if (norm(second) < parallel)
    throw ParameterError("second_axis", "it is parallel to axis; give a direction across it");
  axes[1] = (1 / norm(second)) * second;
  axes[2] = cross(axes[0], axes[1]);
  turned = axes[0].entries != std::array<double, 3>{1, 0, 0} ||
           axes[1].entries != std::array<double, 3>{0, 1, 0};
}

std::vector<Parameter> Frame::appended_to(std::vector<Parameter> table) {
  using Kind = Parameter::Kind;
  table.push_back(
      Parameter{"axis", Kind::vector, "", Range::any(), "The first material axis."}.optional(
          Value{1.0, 0.0, 0.0}));
  table.push_back(Parameter{"second_axis", Kind::vector, "", Range::any(),
                            "The second material axis. By default it lies in the x-y plane."}
                      .optional());
  return table;
}

void Frame::check_components(const unsigned int n_components) const {
  constexpr double rounding = 1e-12; // of a cross product of unit vectors
  for (int axis = 0; axis < static_cast<int>(n_components); ++axis)
    for (int i = static_cast<int>(n_components); i < 3; ++i)
      if (std::abs(axes[axis][i]) > rounding)
        throw ParameterError(axis == 0 ? "axis" : "second_axis",
                             n_components == 1
                                 ? "a scalar law acts along x; use [1, 0, 0], or more components"
                                 : "in 2D it must lie in the plane; set its third component to 0");
}

} // namespace remanence::internal
