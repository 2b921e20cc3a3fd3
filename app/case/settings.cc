#include "app/case/case.h"

#include "app/case/keys.h"
#include "app/case/rotor.h"
#include "solver/physics/loops.h"

#include <fmt/format.h>

#include <numeric>

namespace remanence::internal {

const std::vector<std::string> geometry_words = {"planar", "axisymmetric", "3d"};
const std::vector<std::string> linear_method_words = {"auto", "direct", "iterative"};

namespace {

constexpr unsigned int max_steps = 1'000'000;
constexpr std::size_t max_probes = 1000;
constexpr unsigned int max_parts = 100'000;
/// With 8 unknowns to a cell, Epetra's 32-bit numbers end soon after this.
constexpr unsigned int max_refined_cells = 200'000'000;

double read_length_unit(const Setting &unit) {
  if (unit.is_text() && parse_unit(unit.text()))
    return unit.locating_errors([&] { return conversion_factor(unit.text(), "m"); });
  if (unit.is_text() && unit.text().find_first_of("0123456789") != 0)
    unit.fail("unknown unit; use m, cm, mm, um, nm, in or mil");
  return unit.quantity("m", Range::above(0));
}

void read_mesh_table(const Setting &mesh, Case &result) {
  mesh.allow_only(keys_of("mesh"));
  MeshSource &source = result.mesh_source;
  Model &model = result.model;
  source.file = mesh.at("file").path();
  if (const auto geometry = mesh.find("geometry"))
    model.geometry = static_cast<Geometry>(geometry->choice(geometry_words));
  source.dim = model.geometry == Geometry::three_dimensional ? 3 : 2;
  if (const auto unit = mesh.find("unit"))
    source.unit = read_length_unit(*unit);
  if (const auto depth = mesh.find("depth")) {
    if (model.geometry != Geometry::planar)
      depth->fail("only a planar model has a depth; remove it");
    model.depth = depth->quantity("m", Range::above(0));
  }
  if (const auto order = mesh.find("order"))
    source.order = model.order = order->count(1, 2);
  for (const Setting &parameter : mesh.entries_of("parameters"))
    source.parameters[parameter.key()] = parameter.quantity("");
  if (const auto parts = mesh.find("parts")) {
    source.n_parts = parts->count(1, max_parts);
    if (source.n_parts > 1 && source.file.extension() != ".msh")
      parts->fail(
          "only a .msh can be in parts; save one with gmsh -part N -part_split -o NAME.msh, "
          "and give that name as mesh.file");
  }
}

void read_solver_table(const Setting &solver, Model &model) {
  solver.allow_only(keys_of("solver"));
  if (const auto tolerance = solver.find("tolerance"))
    model.newton.tolerance = tolerance->quantity("", Range::between(1e-14, 1e-2));
  if (const auto iterations = solver.find("max_iterations"))
    model.newton.max_iterations = iterations->count(1, 1000);
  if (const auto cutbacks = solver.find("max_cutbacks"))
    model.newton.max_cutbacks = cutbacks->count(0, 30);
  if (const auto linear = solver.find("linear"))
    model.linear_method = static_cast<LinearMethod>(linear->choice(linear_method_words));
}

void read_settling(const Setting &settle, Case &result) {
  result.settling_tolerance = settle.quantity("", Range::between(1e-6, 0.1));
  if (result.model.period == 0)
    settle.fail("there is no period to compare; add time.period");
  const double n_steps = result.model.period / result.time(1);
  if (2 * n_steps > result.n_steps + 0.5)
    settle.fail("the run ends before two periods can agree; make time.end the longest that it may "
                "take, such as 30 periods");
  if (std::abs(n_steps - std::round(n_steps)) > 1e-9 * n_steps)
    settle.fail(
        fmt::format("a period is {:.10g} steps, and periods are compared step by step; make "
                    "time.end and time.steps the same multiple of a period and of its steps",
                    n_steps));
}

Adaptivity read_adapt_table(const Setting &adapt) {
  adapt.allow_only(keys_of("adapt"));
  Adaptivity result{adapt.place()};
  if (const auto every = adapt.find("every"))
    result.every = every->count(1, max_steps);
  if (const auto tolerance = adapt.find("tolerance"))
    result.tolerance = tolerance->quantity("", Range::between(1e-6, 1));
  if (const auto level = adapt.find("min_level"))
    result.min_level = level->count(0, Adaptivity::deepest_level);
  result.max_level = std::max(result.max_level, result.min_level);
  if (const auto level = adapt.find("max_level"))
    result.max_level = level->count(result.min_level, Adaptivity::deepest_level);
  if (const auto cells = adapt.find("max_cells"))
    result.max_cells = cells->count(1, max_refined_cells);
  return result;
}

Span read_span(const Setting &setting, const int dim, const bool is_section) {
  setting.allow_only(keys_of(is_section ? "sections" : "lines"));
  Span span{setting.key(), setting.place(), read_position(setting.at("from"), dim),
            read_position(setting.at("to"), dim)};
  if (const auto points = setting.find("points"))
    span.n_points = points->count(2, 100'000);
  const int n_equal = std::inner_product(span.from.begin(), span.from.end(), span.to.begin(), 0,
                                         std::plus<>(), std::equal_to<>());
  if (n_equal == 3 || (is_section && dim == 3 && n_equal != 1))
    setting.fail(is_section && dim == 3
                     ? "give opposite corners of a rectangle, equal in exactly one coordinate"
                     : "from and to are the same; move one");
  return span;
}

} // namespace

Position read_position(const Setting &setting, const int dim, const std::string &unit) {
  const std::vector<double> coordinates = setting.quantities(unit);
  if (coordinates.size() != static_cast<std::size_t>(dim))
    setting.fail(fmt::format("give {} coordinates", dim));
  Position position{};
  std::copy(coordinates.begin(), coordinates.end(), position.begin());
  return position;
}

Position read_direction(const Setting &setting, const int dim) {
  Position direction = read_position(setting, dim, "");
  const double length = std::hypot(direction[0], direction[1], direction[2]);
  if (length == 0)
    setting.fail("this vector has no direction; make a component other than 0");
  for (double &component : direction)
    component /= length;
  return direction;
}

Loads Case::loads(const double time) const {
  Loads result = Loads::zero(model);
  for (std::size_t coil = 0; coil < drives.size(); ++coil)
    result.drives[coil] = drives[coil] ? (*drives[coil])(time) : 0;
  for (const Polyphase &winding : model.windings)
    share_among_phases(model, winding, result.drives);
  for (std::size_t coil = 0; coil < drives.size(); ++coil)
    result.drives[coil] += steering->voltage(coil, time);
  for (std::size_t boundary = 0; boundary < applied_B.size(); ++boundary)
    for (std::size_t i = 0; i < applied_B[boundary].size(); ++i)
      result.applied_B[boundary][i] = applied_B[boundary][i](time);
  if (angle)
    result.angle = (*angle)(time);
  return result;
}

Case read_settings(const Setting &root, const std::filesystem::path &file) {
  root.check_format("case");
  root.allow_only(keys_of("Top level"));
  Case result;
  result.file = file;
  result.model.place = root.place();
  read_mesh_table(root.at("mesh"), result);
  if (const auto time = root.find("time")) {
    time->allow_only(keys_of("time"));
    result.end_time = time->at("end").quantity("s", Range::between(1e-18, 1e18));
    result.n_steps = time->at("steps").count(1, max_steps);
    if (const auto period = time->find("period"))
      result.model.period = period->quantity("s", Range::at_least(2 * result.time(1)));
    if (const auto settle = time->find("settle"))
      read_settling(*settle, result);
  }
  if (const auto solver = root.find("solver"))
    read_solver_table(*solver, result.model);
  if (const auto adapt = root.find("adapt")) {
    if (result.mesh_source.n_parts > 1)
      adapt->fail("a mesh in parts cannot adapt, since p4est needs all of it on every rank; remove "
                  "[adapt], or give the mesh in one file and remove mesh.parts");
    result.model.adaptivity = read_adapt_table(*adapt);
  }
  read_machine_settings(root, result);
  if (const auto checkpoint = root.find("checkpoint")) {
    checkpoint->allow_only(keys_of("checkpoint"));
    result.checkpoint_every = checkpoint->at("every").count(0, max_steps);
  }
  if (const auto output = root.find("output")) {
    output->allow_only(keys_of("output"));
    if (const auto every = output->find("fields_every"))
      result.fields_every = every->count(0, max_steps);
    if (const auto energy = output->find("energy"))
      result.model.wants_energy = energy->flag();
    if (const auto inductances = output->find("inductances"))
      result.model.wants_inductances = inductances->flag();
  }
  for (const Setting &probe : root.entries_of("probes")) {
    if (result.model.probes.size() == max_probes)
      probe.fail(fmt::format("more than {} probes; read the field files instead", max_probes));
    result.model.probes.push_back(
        {probe.key(), probe.place(), read_position(probe, result.mesh_source.dim)});
  }
  for (const Setting &section : root.entries_of("sections"))
    result.model.sections.push_back(read_span(section, result.mesh_source.dim, true));
  for (const Setting &line : root.entries_of("lines"))
    result.model.lines.push_back(read_span(line, result.mesh_source.dim, false));
  return result;
}

} // namespace remanence::internal
