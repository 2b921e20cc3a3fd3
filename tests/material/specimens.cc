#include "tests/material/specimens.h"

#include "tests/support/materials.h"

using remanence::read_material;
using remanence::Value;

std::vector<Specimen> specimens() {
  using S = remanence::contract::Trait;
  const Value::Columns table = {{0, 100, 200, 400, 1000, 5000, 20000},
                                {0, 0.2, 0.7, 1.1, 1.4, 1.65, 1.85}};
  const remanence::Material magnet = {
      "curve",
      {{"table", Value::Columns{{0, -1e5, -2e5, -2.4e5, -2.6e5}, {0.4, 0.265, 0.12, 0.03, -0.1}}}}};
  const remanence::Material by_axis = with(steel(), {{"Ms", {1.6e6, 1.4e6, 1.5e6}},
                                                     {"a", {560, 800, 700}},
                                                     {"k", {1200, 1500, 900}},
                                                     {"c", {0.1, 0.3, 0.2}}});
  const remanence::Parameters sheet = {{"thickness", 0.5e-3}, {"resistivity", 5e-7}};
  const remanence::Material sheets =
      with(with(steel(), sheet),
           {{"excess", 0.6}, {"excess_rise", 0.3}, {"eddy_rise", 0.1}, {"viscosity", 0.01}});
  const auto smooth_film = [](const char *name) {
    return with(read_material(name), {{"turning", "smooth"}});
  };
  return {
      {"linear", {"linear", {{"mu_r", 800}}}, 1000, S::lossless},
      {"magnet",
       {"linear", {{"mu_r", {1.05, 1.2}}, {"remanence", 1.2}, {"axis", {3, 4}}}},
       5e5,
       S::lossless | S::anisotropic | S::magnetised | S::turned,
       2},
      {"curve", {"curve", {{"table", table}}}, 3e4, S::lossless},
      {"magnet's curve", magnet, 3e5, S::lossless | S::anisotropic | S::magnetised},
      {"magnet's curve, turned", with(magnet, {{"axis", {1, 2, 2}}, {"stacking_factor", 0.9}}), 3e5,
       S::lossless | S::anisotropic | S::magnetised | S::turned, 3},
      {"steel", steel(), 5000},
      {"laminated", with(read_material("permalloy"), {{"stacking_factor", 0.9}}), 9},
      {"linear sheets", with({"linear", {{"mu_r", 4000}}}, sheet), 300, 0, 1, 3, 2e-5},
      {"steel sheets", sheets, 5000, 0, 1, 3, 1e-4},
      {"steel sheets, stacked", with(sheets, {{"stacking_factor", 0.95}}), 5000, 0, 2, 2, 1e-4},
      {"steel sheets, crossed",
       with(sheets, {{"stacking_factor", 0.95}, {"stack_normal", {0, 3, 4}}}), 5000,
       S::anisotropic | S::turned, 3, 3, 1e-4},
      {"steel, crossed", with(steel(), {{"stacking_factor", 0.95}, {"stack_normal", {0, 1}}}), 5000,
       S::anisotropic, 1, 2},
      {"cmd5005 with excess", with(read_material("cmd5005"), {{"excess_rise", 0.5}}), 900, 0, 1, 2,
       1e-6},
      {"steel by axis", by_axis, 5000, S::anisotropic},
      {"steel, turned in the plane", with(by_axis, {{"axis", {1, 2}}}), 5000,
       S::anisotropic | S::turned, 2},
      {"steel, turned in space", with(by_axis, {{"axis", {1, 2, 2}}, {"second_axis", {0, 0, 1}}}),
       5000, S::anisotropic | S::turned, 3},
      {"steel, c = 0", with(steel(), {{"c", 0}}), 5000},
      {"steel, c = 1", with(steel(), {{"c", 1}}), 5000, S::lossless},
      {"steel, negative alpha", with(steel(), {{"alpha", -2e-3}}), 9000},
      {"stiff magnet", jiles_atherton(1.9e6, 32800, 53100, 5.9e-4, 0.0657), 3e5, S::folds},
      {"tanh by axis", with(by_axis, {{"anhysteretic", "tanh"}, {"alpha", 1e-4}}), 5000,
       S::anisotropic},
      {"planar", with(steel(), {{"anhysteretic", "planar"}, {"alpha", 3e-4}}), 5000},
      {"anhysteretic table",
       with(steel(), {{"anhysteretic", "table"},
                      {"anhysteretic_table", Value::Columns{{1, 2, 5}, {0.3, 0.55, 0.8}}}}),
       5000},
      {"general",
       with(
           steel(),
           {{"anhysteretic", "general"}, {"kappa", 2}, {"kappa_axis", {2, 1, 1}}, {"alpha", 2e-4}}),
       5000, S::anisotropic | S::turned},
      {"1992", read_material("jiles-a"), 5000, 0, 1, 1},
      {"1992 magnet", with(jiles_atherton(1.2e6, 120e3, 500e3, 0.05, 0.5), {{"form", "1992"}}), 2e6,
       S::folds, 1, 1},
      {"Fig. 4 magnet", jiles_atherton(1.2e6, 120e3, 500e3, 0.05, 0.5), 2e6, S::folds},
      {"permalloy", read_material("permalloy"), 9},
      {"cmd5005", read_material("cmd5005"), 900},
      {"cmd5005, fast", read_material("cmd5005"), 900, 0, 1, 3, 3e-8},
      {"c7d on J", with(read_material("c7d"), {{"flux", "J"}}), 400},
      {"mn-zn", read_material("mn-zn"), 160},
      {"mn-zn, pulsed", with(read_material("mn-zn"), {{"tau1", 1e-3}, {"tau2", 1}}), 160, 0, 1, 3,
       1e-2},
      {"hodgdon table",
       {"hodgdon",
        {{"table", Value::Columns{{0, 0.5, 1, 1.5}, {0, 50, 130, 400}, {400, 380, 420, 600}}}}},
       400},
      {"cocr-1", read_material("cocr-1"), 5e5, S::anisotropic},
      {"cocr-2, tilted", with(read_material("cocr-2"), {{"axis", {1, 2, 1}}}), 5e5, S::anisotropic},
      {"stop", stop_steel(), 3000},
      {"stop by axis", stop_steel_by_axis(), 3000, S::anisotropic},
      {"stop, turned and stacked",
       with(stop_steel_by_axis(), {{"axis", {1, 2, 2}}, {"stacking_factor", 0.95}}), 3000,
       S::anisotropic | S::turned, 3},
      {"smooth cocr-1", smooth_film("cocr-1"), 5e5, S::anisotropic},
      {"smooth cocr-2, tilted and laminated",
       with(smooth_film("cocr-2"), {{"axis", {1, 2, 1}}, {"stacking_factor", 0.8}}), 5e5,
       S::anisotropic},
      {"folding magnet", jiles_atherton(1.25e6, 20800, 69700, 3e-4, 0.0807), 3e5, S::folds},
  };
}
