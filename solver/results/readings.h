// What is read from a converged field, free of deal.II.
#pragma once

#include "solver/model.h"

namespace remanence::internal {

struct ProbeReading {
  Position B;
  Position H;
};

/// A point of a line, where it now is.
struct LineReading {
  Position position, B, H;
};

struct Wrench {
  Position force;
  Position torque;
};

/// How well a solid conductor's cells resolve its currents, as a mean over its loss.
struct SkinReading {
  unsigned int region;
  double omega; ///< in rad/s
  double depth, cell_width;
};

/// In J. The terms of the balance count from t = 0.
struct EnergyReading {
  double energy = 0, coenergy = 0;
  double source = 0, copper = 0, eddy = 0, hysteresis = 0, stored = 0;
  double mechanical = 0; ///< the work done on a rotor

  double imbalance() const { return source - (copper + eddy + hysteresis + stored + mechanical); }
};

/// The same on all ranks.
struct Observations {
  std::vector<double> currents;     ///< by coil
  std::vector<Wrench> wrenches;     ///< by body
  std::vector<double> fluxes;       ///< by section, in Wb
  std::vector<double> linkages;     ///< by coil, in Wb
  std::vector<double> emfs;         ///< by coil, in V, if the model has them
  std::vector<ProbeReading> probes; ///< by probe
  std::vector<double> losses;       ///< by region, in J since the start
  double B_squared = 0;             ///< its integral over the model, to find the peak of a run
  double n_unknowns = 0;
  double rotor_torque = 0;
  EnergyReading energy;
  /// d linkage / d current between the series, row by row, if the model wants them.
  std::vector<double> inductances;
  /// By region and by its Model::loss_kinds, in J since the start.
  std::vector<std::vector<double>> loss_parts;
  /// By coil, across its solid sides. Empty if no region conducts.
  std::vector<double> conductor_voltages;
};

/// One locally owned cell with its mean fields.
struct CellField {
  std::vector<Position> vertices; ///< in deal.II's order
  std::vector<double> potential;  ///< at the vertices
  unsigned int region;
  Position B;
  Position H;
  double volume;
  double loss_density;              ///< J/m^3 since the start
  std::vector<double> loss_parts;   ///< the same by Model::loss_kinds
  std::optional<double> loss_power; ///< W/m^3 in the last whole period, if that is known
};

} // namespace remanence::internal
