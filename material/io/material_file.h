#pragma once

#include "material/io/setting.h"

#include <remanence/material.h>

namespace remanence::internal {

struct BuiltMaterial {
  Material material; ///< with its defaults filled in
  std::shared_ptr<const Law> law;
};

/// The material that a TOML table describes, or makes of `base` by changing its parameters.
/// Errors and warnings name their place. `other_keys` are allowed, and left to the caller.
BuiltMaterial build_material(const Setting &table, const BuiltMaterial &base = {},
                             const std::vector<std::string> &other_keys = {});

/// Those of the law's parameters that the table has, each checked alone. Warns of implausible ones.
Parameters read_parameters(const LawDescription &law, const Setting &table);

/// A material file, in SI.
std::string to_toml(const Material &material);

/// The name of the built-in material that is meant, in any letter case, unless a file has that
/// very name. Anything else stays as it is.
std::string with_built_in_spelling(const std::string &file_or_name,
                                   const std::filesystem::path &folder = {});

/// A built-in material, or else the file of that name in `folder`. `other_names` join the
/// suggestions if it is neither. `overrides` replace values before any is checked.
BuiltMaterial find_material(const std::string &file_or_name, const std::filesystem::path &folder,
                            std::vector<std::string> other_names = {},
                            const std::vector<std::string> &overrides = {});

} // namespace remanence::internal
