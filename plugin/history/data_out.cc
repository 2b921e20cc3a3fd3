#include <remanence/history.h>

#include "plugin/history/point_store.h"

#include <remanence/constants.h>

#include <deal.II/lac/vector.h>
#include <deal.II/numerics/data_out.h>

#include <numeric>

namespace remanence {

template <int dim>
void History<dim>::add_fields(const Update update, dealii::DataOut<dim, dim> &data_out,
                              const FieldOnCell &field) const {
  // Every rank must add the same names, whatever materials it owns.
  std::map<std::string, dealii::Vector<double>> means;
  const auto column = [&](const std::string &name) {
    return &means.try_emplace(name, triangulation->n_active_cells()).first->second;
  };
  std::vector<dealii::Vector<double> *> common;
  for (int i = 0; i < dim; ++i)
    for (const std::string name : {"B_", "H_", "M_"})
      common.push_back(column(name + "xyz"[i]));
  common.push_back(column("loss_density"));
  const bool is_split = std::any_of(laws.begin(), laws.end(), [](const auto &entry) {
    return entry.second->loss_names().size() > 1;
  });
  std::map<const Law *, std::vector<dealii::Vector<double> *>> columns;
  for (const auto &entry : laws) {
    auto &own = columns[entry.second.get()] = common;
    for (const std::string &name : entry.second->state_names(dim))
      own.push_back(column("state_" + name));
    if (is_split)
      for (const std::string &name : entry.second->loss_names())
        own.push_back(column(name + "_loss_density"));
  }

  require_same_quadratures(MPI_COMM_SELF); // one rank may write alone
  std::vector<dealii::Tensor<1, dim>> given, conjugate;
  std::vector<dealii::Tensor<2, dim>> tangent;
  const auto &B = update == &Law::h_from_b ? given : conjugate;
  const auto &H = update == &Law::h_from_b ? conjugate : given;
  Response<dim> response;
  for (const auto &cell : triangulation->active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const std::vector<double> &weights = quadrature_of(cell).get_weights();
    const double total_weight = std::accumulate(weights.begin(), weights.end(), 0.0);
    given.resize(weights.size());
    field(cell, given);
    // No time passes, or a pulse response would relax beyond what was committed.
    evaluate(update, cell, given, 1e-9 * store->time_step, response, conjugate, tangent);
    const internal::PointStore::Group &group = store->group_of(first_point(cell));
    for (unsigned int q = 0; q < weights.size(); ++q) {
      auto next = columns.at(group.law.get()).begin();
      const auto add = [&](const double value) {
        (**next++)[cell->active_cell_index()] += weights[q] / total_weight * value;
      };
      for (int i = 0; i < dim; ++i)
        for (const double value : {B[q][i], H[q][i], B[q][i] / mu0 - H[q][i]})
          add(value);
      add(loss(cell, q));
      for (const double entry : state(cell, q))
        add(entry);
      if (is_split)
        for (const std::string &channel : group.channels)
          add(loss(cell, q, channel));
    }
  }
  for (const auto &[name, values] : means) // DataOut copies them
    data_out.add_data_vector(values, name, dealii::DataOut<dim>::type_cell_data);
}

template void History<2>::add_fields(Update, dealii::DataOut<2> &, const FieldOnCell &) const;
template void History<3>::add_fields(Update, dealii::DataOut<3> &, const FieldOnCell &) const;

} // namespace remanence
