// The keys of a machine: [rotor], mesh.sectors, and periodic boundaries.
#pragma once

#include "app/case/case.h"

#include <mpi.h>

namespace remanence::internal {

/// What does not need the mesh. [mesh], [time] and [adapt] must have been read.
void read_machine_settings(const Setting &root, Case &result);

void read_rotor_regions(const Setting &rotor, const Mesh &mesh, Case &result);

/// The key `periodic` or `antiperiodic` of a boundary, if it has one.
std::optional<Setting> periodic_key(const Setting &boundary);
/// Adds both sides to the model.
void read_periodic_pair(const Setting &boundary, const Mesh &mesh, Case &result);

/// Parts the mesh at the rotor's air gap, and fills an empty band with a new region of air.
/// Collective; throws InputError on all ranks.
void free_rotor(Mesh &mesh, Case &result, MPI_Comm communicator);

} // namespace remanence::internal
