#pragma once

#include <remanence/fit_description.h>
#include <remanence/law.h>
#include <remanence/parameters.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace remanence {

/// Reads a material file, or looks up a built-in name. Throws InputError.
Material read_material(const std::string &file_or_name);

/// Checks the parameters against the law's table and builds the law. Throws InputError.
std::shared_ptr<const Law> make_law(const Material &material);

/// The law of a material file or a built-in name. Throws InputError.
std::shared_ptr<const Law> load(const std::string &file_or_name);

struct LawDescription {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  /// Receives parameters that have passed the table's checks, with their defaults filled in.
  std::function<std::shared_ptr<const Law>(const Parameters &)> build;
  FitDescription fitting = {}; ///< without it, the law cannot be fitted
};

/// Makes a law available by name, with the keys of the effects, such as `stacking_factor`, unless
/// it has them already. Call it before other threads use the library; a static initialiser may.
void register_law(LawDescription description);

/// References to its elements last until the next `register_law`.
const std::vector<LawDescription> &registered_laws();

} // namespace remanence
