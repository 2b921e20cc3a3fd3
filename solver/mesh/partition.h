// Which rank gets each cell, and in what order it stores them.
#pragma once

#include "solver/model.h"

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

namespace remanence::internal {

/// Sets the cells' subdomain ids. Throws InputError if a rank would get none.
template <int dim>
void partition(const Model &model, unsigned int n_ranks, dealii::Triangulation<dim> &whole);

/// Puts cells along a Hilbert curve, so that neighbours are near each other in memory too. Their
/// ids stay.
template <int dim>
void order_for_cache(dealii::TriangulationDescription::Description<dim, dim> &part);

} // namespace remanence::internal
