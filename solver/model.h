// What the solver is asked to solve, in SI. Each `place` is where the user said so, for messages.
#pragma once

#include "material/catalogue/known_range.h"
#include "solver/mesh/mesh.h"

#include <remanence/law.h>
#include <remanence/newton.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace remanence::internal {

/// In an axisymmetric model x is the radius, and y runs along the axis.
enum class Geometry { planar, axisymmetric, three_dimensional };

/// Of a position. Throws InputError where it has no value.
using VectorFunction = std::function<Position(const Position &)>;

/// What changes from point to point in a region. Each is empty if it does not.
struct Texture {
  /// The material's axes in the mesh's. The law is then in the material's own.
  std::function<std::array<Position, 3>(const Position &)> axes;
  VectorFunction remanence; ///< adds to the law's B, in the mesh's axes
  VectorFunction magnetising_field;
  std::vector<std::string> keys; ///< as they were given, for the record
};

/// What makes a region solid metal, with currents across the mesh.
struct Conductor {
  std::string place;
  double conductivity;
  bool is_shorted = false; ///< at its ends, or round the axis; a coil's side is neither
  /// Regions that touch are in contact if this is the same in both.
  std::optional<unsigned int> insulation = {};
  std::string place_of_short = {}; ///< if the user asked for one
  bool is_short_stated = false;    ///< either way
};

struct Region {
  std::string name;
  std::shared_ptr<const Law> law;
  /// If not zero, a saturating H that the region has seen and left before the run.
  Position magnetising_field = {};
  bool is_linear = false; ///< its tangent is the same at any field and for any time step
  bool is_vacuum = false; ///< or as good as that, like air and copper
  std::vector<KnownLimit> limits = {};
  Texture texture = {};
  std::optional<Conductor> conductor = {};
};

/// A circular or racetrack coil in 3D: four straight sides joined by quarter circles.
struct CoilShape {
  Position centre, axis, x_axis; ///< the axes are of unit length, and at right angles
  double inner_radius, outer_radius, height;
  std::array<double, 2> straight;
};

/// A coil in 3D whose section is swept along a polyline.
struct CoilPath {
  std::vector<Position> points;
  double width, height;
  bool is_round;
  Position axis; ///< the height lies along it at the start

  bool is_closed() const { return points.front() == points.back(); }
};

/// A coil in 3D that fills some regions.
struct CoilVolume {
  std::vector<unsigned int> regions;
  /// Among the mesh's boundaries: where the current enters, and where it leaves. Or it is closed.
  std::optional<std::array<unsigned int, 2>> ends;
  Position axis; ///< B points along it inside a closed one
};

/// The integral of a voltage between two times.
using VoltSeconds = std::function<double(double, double)>;

/// Turns that are spread evenly over some regions. They are negative on a backward side.
struct Slot {
  std::vector<unsigned int> regions;
  double turns;
};

/// A winding: its turns are spread evenly over each side, unless that is a solid conductor.
struct Coil {
  std::string name;
  double turns = 1;
  std::vector<unsigned int> forward; ///< regions where the current runs along +z, or +phi
  std::vector<unsigned int> backward;
  std::vector<Slot> slots; ///< in place of those two, for a phase
  /// In 3D it has one of these three instead.
  std::optional<CoilShape> shape;
  std::optional<CoilPath> path;
  std::optional<CoilVolume> volume;
  std::string place;

  std::size_t leader = 0;   ///< the coil of its series that has the drive; often itself
  VoltSeconds volt_seconds; ///< of a leader that a voltage drives
  double resistance = 0;
  double end_inductance = 0; ///< outside the model, and part of the linkage

  bool is_voltage_driven() const { return static_cast<bool>(volt_seconds); }
  std::vector<unsigned int> regions() const {
    std::vector<unsigned int> all = volume ? volume->regions : forward;
    all.insert(all.end(), backward.begin(), backward.end());
    for (const Slot &slot : slots)
      all.insert(all.end(), slot.regions.begin(), slot.regions.end());
    return all;
  }
};

/// Coils that are the phases of one winding. In a delta each runs from its own terminal to the
/// next.
struct Polyphase {
  enum class Connection { star, delta, separate };

  std::string name;
  Connection connection = Connection::separate;
  std::size_t first = 0;           ///< among the coils, where the other phases follow it
  std::vector<std::string> phases; ///< their letters
  std::vector<bool> has_voltage;   ///< by terminal; the others have a given current, or none

  std::size_t size() const { return phases.size(); }
  std::size_t next(std::size_t phase) const { return (phase + 1) % size(); }
  bool is_delta() const { return connection == Connection::delta; }
  bool is_voltage_driven() const {
    return std::count(has_voltage.begin(), has_voltage.end(), true) != 0;
  }
};

/// Regions on which the force is wanted.
struct Body {
  std::string name;
  std::string place;
  std::vector<unsigned int> regions;
  Position about; ///< for the torque
};

/// A line, or for a section in 3D the rectangle with these opposite corners.
struct Span {
  std::string name;
  std::string place;
  Position from, to;
  unsigned int n_points = 101;

  std::vector<Position> points() const {
    std::vector<Position> result(n_points);
    for (unsigned int p = 0; p < n_points; ++p)
      for (std::size_t i = 0; i < from.size(); ++i)
        result[p][i] = from[i] + (to[i] - from[i]) * p / (n_points - 1);
    return result;
  }
};

struct Boundary {
  enum class Kind { flux_parallel, flux_normal, open, applied_field, periodic, antiperiodic };

  std::string place;
  unsigned int group; ///< among the mesh's boundaries
  Kind kind;
  std::optional<unsigned int> partner = {}; ///< of a periodic side, in the model's list
};

/// Regions that turn about the origin.
struct Rotor {
  std::string place;
  std::vector<unsigned int> regions;
  double first_angle = 0; ///< it stands there while the loads rise to their first values
  /// Whether nothing else touches the circle on which it slides.
  bool has_air_on_own_side = false, has_air_on_other_side = false;
};

struct Probe {
  std::string name;
  std::string place;
  Position position;
};

enum class LinearMethod { automatic, direct, iterative };

struct Adaptivity {
  static constexpr unsigned int deepest_level = 10;

  std::string place;
  unsigned int every = 5;
  double tolerance = 0.05; ///< on the estimated error, as a share of the field in the energy norm
  unsigned int min_level = 0, max_level = 3;
  unsigned int max_cells = 10'000'000;

  bool is_due_for(unsigned int step) const {
    return min_level < max_level && (step - 1) % every == 0;
  }
};

struct Model {
  /// The kind of loss that a solid conductor has, and that a stack of sheets calls the same.
  static constexpr const char *eddy_kind = "eddy";

  std::string place;
  Geometry geometry = Geometry::planar;
  double depth = 1;           ///< times `n_sectors`, since the copies lie in series
  unsigned int n_sectors = 1; ///< the copies of the mesh that the results are for
  unsigned int order = 1;
  std::vector<Region> regions; ///< one for each of the mesh's regions
  std::vector<Coil> coils;
  std::vector<Polyphase> windings;
  std::vector<Boundary> boundaries;
  std::vector<Probe> probes;
  std::vector<Body> bodies;
  std::vector<Span> sections, lines;
  NewtonSettings newton;
  LinearMethod linear_method = LinearMethod::automatic;
  std::optional<Adaptivity> adaptivity;
  std::optional<Rotor> rotor;
  double period = 0; ///< for the loss in each cycle; 0 if none
  bool wants_energy = true, wants_inductances = false;
  bool wants_emf = false; ///< of the plain coils; a phase always has one

  /// How many whole periods have passed by then, whatever rounding has done to the time.
  double n_periods_by(double time) const {
    return period > 0 ? std::floor(time / period * (1 + 1e-8)) : 0;
  }

  bool has_emf() const { return wants_emf || !windings.empty(); }
  /// Of which this coil is a phase, if any.
  const Polyphase *winding_of(std::size_t coil) const {
    for (const Polyphase &winding : windings)
      if (coil >= winding.first && coil < winding.first + winding.size())
        return &winding;
    return nullptr;
  }
  /// The first coil of each series.
  std::vector<std::size_t> leaders() const {
    std::vector<std::size_t> all;
    for (std::size_t c = 0; c < coils.size(); ++c)
      if (coils[c].leader == c)
        all.push_back(c);
    return all;
  }
  /// The current through a cross-section for one ampere in the series that this coil leads.
  double net_turns(std::size_t leader) const {
    double net = 0, gross = 0;
    for (const Coil &coil : coils)
      if (coil.leader == leader) {
        net += (coil.forward.empty() ? 0 : coil.turns) - (coil.backward.empty() ? 0 : coil.turns);
        gross += coil.turns;
      }
    return std::abs(net) > 1e-9 * gross ? net : 0;
  }
  bool has_boundary(const Boundary::Kind kind) const {
    return std::any_of(boundaries.begin(), boundaries.end(),
                       [kind](const Boundary &boundary) { return boundary.kind == kind; });
  }
  bool is_open() const { return has_boundary(Boundary::Kind::open); }
  bool is_periodic() const {
    return has_boundary(Boundary::Kind::periodic) || has_boundary(Boundary::Kind::antiperiodic);
  }
  /// The faces on the two sides of a rotor's circle are labelled after the boundaries.
  unsigned int gap_label(const bool is_rotor) const {
    return static_cast<unsigned int>(boundaries.size()) + (is_rotor ? 1 : 0);
  }
  /// Whether faces with this label are joined to others that lie elsewhere in the mesh.
  bool is_seam(const unsigned int label) const {
    return label < boundaries.size() ? boundaries[label].partner.has_value()
                                     : rotor && label <= gap_label(true);
  }
  bool turns(const unsigned int region) const {
    return rotor && std::count(rotor->regions.begin(), rotor->regions.end(), region) != 0;
  }
  /// Neither magnetic nor carrying any current.
  bool is_plain_air(const unsigned int region) const {
    return regions[region].is_vacuum && !regions[region].conductor &&
           std::none_of(coils.begin(), coils.end(), [region](const Coil &coil) {
             const std::vector<unsigned int> filled = coil.regions();
             return std::count(filled.begin(), filled.end(), region) != 0;
           });
  }
  bool has_memory(unsigned int region) const {
    return !regions[region].law->state_names(1).empty();
  }
  bool has_loss(unsigned int region) const {
    return has_memory(region) || regions[region].conductor;
  }
  bool has_conductors() const {
    return std::any_of(regions.begin(), regions.end(),
                       [](const Region &region) { return region.conductor.has_value(); });
  }
  /// Whether this side of a coil is one solid conductor.
  bool is_solid(const std::vector<unsigned int> &side) const {
    return !side.empty() && regions[side.front()].conductor;
  }
  bool is_solid(const Coil &coil) const {
    return is_solid(coil.forward) || is_solid(coil.backward);
  }
  /// The names of the parts of a region's loss; none unless it has several.
  std::vector<std::string> loss_kinds(unsigned int region) const {
    std::vector<std::string> names = regions[region].law->loss_names();
    if (regions[region].conductor && std::count(names.begin(), names.end(), eddy_kind) == 0)
      names.emplace_back(eddy_kind);
    return names.size() > 1 ? names : std::vector<std::string>();
  }
  /// Those of all regions, each once.
  std::vector<std::string> loss_kinds() const {
    std::vector<std::string> all;
    for (unsigned int region = 0; region < regions.size(); ++region)
      for (const std::string &kind : loss_kinds(region))
        if (std::count(all.begin(), all.end(), kind) == 0)
          all.push_back(kind);
    return all;
  }
};

/// The sources at one time. Between two requested times all but voltages vary linearly.
struct Loads {
  std::vector<double> drives;      ///< by coil: its own current or voltage, if it leads
  std::vector<Position> applied_B; ///< by boundary
  double angle = 0;                ///< of the rotor

  static Loads zero(const Model &model) {
    return {std::vector<double>(model.coils.size()), std::vector<Position>(model.boundaries.size()),
            model.rotor ? model.rotor->first_angle : 0};
  }

  Loads towards(const Loads &end, double share) const {
    Loads result = *this;
    result.angle = end.angle - (1 - share) * (end.angle - angle);
    for (std::size_t i = 0; i < drives.size(); ++i)
      result.drives[i] = (1 - share) * drives[i] + share * end.drives[i];
    for (std::size_t i = 0; i < applied_B.size(); ++i)
      for (std::size_t j = 0; j < applied_B[i].size(); ++j)
        result.applied_B[i][j] = (1 - share) * applied_B[i][j] + share * end.applied_B[i][j];
    return result;
  }
};

} // namespace remanence::internal
