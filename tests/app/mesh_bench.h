#pragma once

#include "tests/app/fixture.h"

#include <boost/algorithm/string/replace.hpp>

struct MeshBench : Workbench {
  std::string script = read_text(source("meshes/ball.geo"));

  /// Of the script that was last edited, if any.
  std::string saved_as(const Words &options) const {
    const Path last = scratch / "edited.geo";
    Words command = {"gmsh", "-2", exists(last) ? last : source("meshes/ball.geo"), "-o",
                     scratch / "ball.msh"};
    command.insert(command.end(), options.begin(), options.end());
    REQUIRE(run(command).status == 0);
    return "mesh.file='" + (scratch / "ball.msh").string() + "'";
  }

  std::string edited(const std::string &from, const std::string &to) const {
    REQUIRE_THAT(script, CONTAINS(from));
    return file_setting("mesh.file", "edited.geo", boost::replace_all_copy(script, from, to));
  }

  std::string extended(const std::string &more) const {
    return file_setting("mesh.file", "edited.geo", script + more + "\n");
  }

  std::string regrouped(const std::string &groups) const {
    return edited(script.substr(script.find("Physical")), groups);
  }

  double B_inside(Words settings) const {
    settings.insert(settings.begin(), "probes.p=[0.2, 0.1]");
    return solve(ball, out, settings)["p.By_T"].back();
  }
};

/// The exact field in the cylinder of ball.toml.
inline constexpr double exact_B = 0.1 / (0.51 + 0.49 / 9);
