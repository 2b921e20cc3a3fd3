// The axes of an anisotropic material.
#pragma once

#include <remanence/internal/small_vector.h>
#include <remanence/parameters.h>

#include <vector>

namespace remanence::internal {

/// The three values of a per-axis parameter. The last one given serves for the axes after it.
Vector<3> per_axis(const Value &value);

/// The three components of a vector parameter.
Vector<3> components(const Value &value);

/// The same scaled to unit length. Throws ParameterError for the zero vector.
Vector<3> direction(const Parameters &parameters, const std::string &name);

/// The leading n components.
template <int n>
Vector<n> leading(const Vector<3> &x) {
  return make_vector<n>([&](int i) { return x[i]; });
}

class Frame {
public:
  /// The mesh's own axes.
  Frame() = default;
  explicit Frame(const Parameters &parameters);

  /// `table` followed by the parameters that set a frame.
  static std::vector<Parameter> appended_to(std::vector<Parameter> table);

  bool is_turned() const { return turned; }

  /// Takes mesh components to material components.
  template <int n>
  Matrix<n> rotation() const {
    return make_vector<n>([&](int i) { return leading<n>(axes[i]); });
  }

  /// Throws unless the first n material axes span the first n mesh axes.
  void check_components(unsigned int n_components) const;

private:
  Matrix<3> axes{{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}}};
  bool turned = false;
};

} // namespace remanence::internal
