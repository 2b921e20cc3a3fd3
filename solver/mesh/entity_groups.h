// From Gmsh's entities and physical groups to regions and boundaries.
#pragma once

#include "solver/mesh/gmsh_model.h"

namespace remanence::internal {

/// Where there are no groups, makes each entity a group with its own number. Leaves one of the
/// copies that MSH 2.2 makes of an element for each group. Throws InputError.
void settle_groups(GmshModel &model, const Mesh &mesh);

/// Fills in the mesh's regions and their origins, and returns the region of each entity. An entity
/// counts as in those of its groups that are `named`, or in all of them if none is.
std::vector<unsigned int> form_regions(const std::vector<Entity> &entities,
                                       const std::vector<std::string> &named, Mesh &mesh);

} // namespace remanence::internal
