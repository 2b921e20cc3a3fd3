#include "app/case/keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

namespace remanence::internal {
namespace {

struct KeyRow {
  std::vector<std::string> names;
  const char *meaning;
  const char *otherwise = ""; ///< the default
};

struct KeyTable {
  const char *heading;
  const char *introduction;
  std::vector<KeyRow> rows;
};

// clang-format off
const std::vector<KeyTable> &key_tables() {
  static const std::vector<KeyTable> tables = {
    {"Top level", "Only `mesh` and `regions` are required.", {
      {{"format"}, "Of the case file", "1"},
      {{"mesh"}, "[The mesh](#mesh) and what it stands for"},
      {{"materials"}, "For each name, a table as in a [material file](materials.md)"},
      {{"regions"}, "For each region, a material's name or file, or [a table](#regions)"},
      {{"coils"}, "For each name, [a coil](#coils)"},
      {{"windings"}, "For each name, [a winding](#windings) of many slots"},
      {{"rotor"}, "[What turns](#rotor)"},
      {{"boundaries"}, "For each boundary, `\"flux-parallel\"`, `\"flux-normal\"`, `\"open\"` or [a table](#boundaries)",
       "With a warning, flux-normal in 2D and flux-parallel in 3D"},
      {{"time"}, "[The steps](#time)", "One step to 1 s"},
      {{"probes"}, "For each name, a point; at most 1,000"},
      {{"forces"}, "For each name, the regions of a body, or [a table](#forces)"},
      {{"sections"}, "For each name, [a section](#sections) whose flux is wanted"},
      {{"lines"}, "For each name, [a line](#lines) along which B and H are wanted"},
      {{"solver"}, "[Newton's method and the linear solver](#solver)"},
      {{"adapt"}, "[Adapts the mesh](#adapt), even if it is empty", "Off"},
      {{"checkpoint"}, "[When to save the run](#checkpoint)", "Only on a signal"},
      {{"output"}, "[What to write](#output)"}}},
    {"mesh", "See [meshes](case-files.md#meshes).", {
      {{"file"}, "A Gmsh `.msh` or `.geo`", "Required"},
      {{"geometry"}, "`planar`, `3d`, or `axisymmetric` with x as the radius and y as the axis", "`planar`"},
      {{"unit"}, "Of the mesh file's coordinates, such as `\"mm\"`", "`\"m\"`"},
      {{"depth"}, "Of a planar model", "1 m"},
      {{"order"}, "Of the elements: 1 or 2", "1"},
      {{"parameters"}, "For each `DefineConstant` of a `.geo`, its value"},
      {{"parts"}, "If more than 1, `NAME.msh` stands for that many [parts](clusters.md#a-mesh-in-parts), `NAME_1.msh` and so on", "1"},
      {{"sectors"}, "How many such meshes make [the whole machine](machines.md); results are then the whole's", "1"}}},
    {"regions", "A region's table may also change any [parameter](parameters.md) of its material. See [regions](case-files.md#regions).", {
      {{"material"}, "A material's name or file", "Required"},
      {{"magnetised"}, "The direction in which it was saturated before the run", "Demagnetised"},
      {{"conductivity"}, "In S/m, and in 2D. The region is a [solid conductor](eddy-currents.md)", "0"},
      {{"shorted"}, "Its ends are joined, so that it may carry a net current", "`false`, but `true` round an axis"},
      {{"insulated"}, "It has no contact with the conductors that it touches", "`false`"}}},
    {"coils", "Each takes one of `current`, `voltage` and `in_series_with`, and the keys of one of the next four tables. See [coils](case-files.md#coils).", {
      {{"turns"}, "Spread evenly over each side. A side with a `conductivity` is one [solid turn](eddy-currents.md#what-flows-where)", "Required"},
      {{"current"}, "A [waveform](case-files.md#coils), in A"},
      {{"voltage"}, "A waveform, in V. Zero makes a shorted or loaded winding"},
      {{"resistance"}, "In series, in ohm; it may be 0", "Required with `voltage`, but for a solid turn"},
      {{"in_series_with"}, "The coil whose current this one carries. Its own `resistance` is added"}}},
    {"A coil in 2D", "It needs one side or both.", {
      {{"forward"}, "The regions where the current runs along +z, or round the axis so that B points along +y inside"},
      {{"backward"}, "The regions where it returns"}}},
    {"A round coil in 3D", "A circle or a racetrack, which need not be meshed. See [coils in 3D](coils.md).", {
      {{"inner_radius", "outer_radius", "height"}, "Its size", "Required"},
      {{"centre"}, "A point", "The origin"},
      {{"axis"}, "B points along it inside", "z"},
      {{"straight"}, "The two straight lengths of a racetrack", "0 and 0"},
      {{"x_axis"}, "The direction of the first of those", "x, or y if the axis is near x"}}},
    {"A path in 3D", "It need not be meshed. See [a path](coils.md#a-path).", {
      {{"path"}, "A list of up to 10,000 points, closed if the last is the first", "Required"},
      {{"radius"}, "Of a round section"},
      {{"width", "height"}, "Of a rectangular one"},
      {{"axis"}, "The direction of the height at the start", "z"}}},
    {"A meshed coil in 3D", "See [meshed regions](coils.md#meshed-regions).", {
      {{"regions"}, "Those that the winding fills", "Required"},
      {{"from", "to"}, "The Physical Surfaces by which the current enters and leaves", "It is closed"},
      {{"axis"}, "B points along it inside a closed one", "z"}}},
    {"windings", "See [windings](windings.md).", {
      {{"regions"}, "The slots' regions: a list, or a name with `{}` for the slot's number; or one such for each layer", "Required"},
      {{"first"}, "The number of the first slot in such a name", "1"},
      {{"slots"}, "Of the whole machine", "Required"},
      {{"poles"}, "Of the whole machine", "Required without `layout`"},
      {{"layers"}, "Coil sides in a slot: 1 or 2", "Required without `layout`"},
      {{"pitch"}, "The slots that a coil spans, in two layers", "The nearest to a pole"},
      {{"layout"}, "Each slot's phase and sense, as in `\"A+ C- B+ A- C+ B-\"`", "Three balanced phases"},
      {{"turns"}, "In each layer of a slot: one number, or a list that repeats", "Required"},
      {{"parallel_paths"}, "Of each phase", "1"},
      {{"connection"}, "`star`, `delta` or `separate`", "Required with several phases"},
      {{"current", "voltage"}, "One of them: a waveform or `\"open\"` for each terminal, or [a balanced set](#a-balanced-set)", "Required"},
      {{"resistance"}, "Of a phase, in ohm", "Required on a voltage, and in a delta"},
      {{"end_inductance"}, "Of a phase's end turns, in H", "0"}}},
    {"A balanced set", "Sines for all terminals of a winding. It takes one of the three sizes.", {
      {{"frequency"}, "In Hz", "Required"},
      {{"phase"}, "Of the first terminal, in rad", "0"},
      {{"peak", "rms"}, "The size at a terminal"},
      {{"line_rms"}, "The voltage between neighbouring terminals, of three or more"}}},
    {"rotor", "See [rotating machines](machines.md).", {
      {{"regions"}, "They turn about the origin", "Required"},
      {{"angle"}, "A waveform, in rad, anticlockwise", "Required"}}},
    {"boundaries", "See [boundaries](case-files.md#boundaries).", {
      {{"B"}, "A uniform applied field, in T: a waveform for each component"},
      {{"open"}, "That field comes from far away, through an [open boundary](open-space.md)", "`false`"},
      {{"periodic", "antiperiodic"}, "Instead: the boundary on the [sector's other side](machines.md)"}}},
    {"time", "The steps are equal, and start from t = 0.", {
      {{"end"}, "In s", "Required"},
      {{"steps"}, "At most 1,000,000", "Required"},
      {{"period"}, "Gives the loss in each whole cycle, and the [power](case-files.md#losses) in the last"},
      {{"settle"}, "Stops once two periods agree to this share, such as `0.001`; see [settled periods](settling.md)", "Off"}}},
    {"forces", "See [forces, sections and lines](case-files.md#forces-sections-and-lines).", {
      {{"regions"}, "Of the body", "Required"},
      {{"about"}, "The point about which the torque is taken", "The origin"}}},
    {"sections", "A line in 2D, and a rectangle in 3D.", {
      {{"from", "to"}, "Its ends, or opposite corners", "Required"}}},
    {"lines", "They are written to `lines.csv`.", {
      {{"from", "to"}, "Its ends", "Required"},
      {{"points"}, "From 2 to 100,000", "101"}}},
    {"solver", "See [Newton's method](theory.md#newtons-method).", {
      {{"tolerance"}, "On the residual, relative to the largest source so far. A warning says if rounding holds it above 1e-6", "1e-8"},
      {{"max_iterations"}, "Before a step is halved", "40"},
      {{"max_cutbacks"}, "How often it may be halved", "10"},
      {{"linear"}, "`direct` (a sparse factorisation), `iterative` (multigrid), or `auto`: by size, and direct if multigrid stalls", "`auto`"}}},
    {"adapt", "See [adaptivity](case-files.md#adaptivity).", {
      {{"tolerance"}, "The estimated error in the energy norm, as a share of the strongest field so far", "0.05"},
      {{"every"}, "Steps between changes, from the first step on. Use 1 for pulses: the iron remembers a step on too coarse a mesh, and refining later adds loss", "5"},
      {{"min_level", "max_level"}, "How often a cell as read is halved, up to 10. Equal values give a uniform mesh", "0 and 3"},
      {{"max_cells"}, "Refinement stops at about this many", "10,000,000"}}},
    {"checkpoint", "See [stopping and resuming](clusters.md#stopping-and-resuming).", {
      {{"every"}, "Steps between checkpoints; 0 for only on a signal", "Required"}}},
    {"output", "See [output](case-files.md#output).", {
      {{"fields_every"}, "Steps between field files, and the last step; 0 for none", "1"},
      {{"energy"}, "Gives the [energy and the power balance](energy.md)", "`true`"},
      {{"inductances"}, "Gives the [inductances](energy.md#inductance), for one more linear solve per series of coils and step", "`false`"},
      {{"emf"}, "Gives the induced voltage of each of the `coils`", "`true` with a rotor"}}},
    {"A table in a file", "In place of a waveform, or of a material's table. See [tables](materials.md#tables).", {
      {{"file"}, "A text file, such as a CSV", "Required"},
      {{"columns"}, "Headings to use instead of the file's"},
      {{"decimal"}, "The decimal mark, if the file leaves it in doubt"},
      {{"period"}, "A waveform repeats after this time"}}},
  };
  return tables;
}
// clang-format on

} // namespace

std::vector<std::string> keys_of(const std::string_view heading) {
  std::vector<std::string> keys;
  for (const KeyTable &table : key_tables())
    if (table.heading == heading)
      for (const KeyRow &row : table.rows)
        keys.insert(keys.end(), row.names.begin(), row.names.end());
  if (keys.empty())
    throw std::logic_error(fmt::format("there is no table of keys called {}", heading));
  return keys;
}

std::string case_key_reference() {
  std::string text =
      "# Keys of a case\n\nThis page is the output of `remanence keys`. Paths are relative to the "
      "case file, and unknown keys are errors.\n**A bare number is SI, whatever `mesh.unit` is**; "
      "a string carries a unit, as in `\"12 mm\"`.\n";
  for (const KeyTable &table : key_tables()) {
    text += fmt::format("\n## {}\n\n{}\n\n| Key | Meaning | Default |\n|---|---|---|\n",
                        table.heading, table.introduction);
    for (const KeyRow &row : table.rows)
      text += fmt::format("| `{}` | {} | {} |\n", fmt::join(row.names, "`, `"), row.meaning,
                          row.otherwise);
  }
  return text;
}

} // namespace remanence::internal
