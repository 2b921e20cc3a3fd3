// The flux through a section. In 2D it is the difference of the potential between the line's ends.
// In 3D the rectangle is cut by the cells, and B is integrated over each piece.
#pragma once

#include "plugin/solver/field_equations.h"

namespace remanence::internal {

template <int dim>
class SectionFlux {
public:
  /// Collective; throws InputError on all ranks if the section leaves the mesh.
  SectionFlux(const Space<dim> &space, const Span &section);

  /// Collective.
  double operator()(const FieldEquations<dim> &equations) const;

private:
  struct PotentialTerm {
    unsigned int dof;
    double weight;
  };
  struct FieldTerm {
    std::size_t cell, q;
    dealii::Tensor<1, dim> area;
  };

  void add_end(const Position &end, const Position &other_end, double sign,
               const std::string &place);
  void add_pieces(const Span &section);

  const Space<dim> &space;
  std::vector<PotentialTerm> potential_terms;
  std::vector<FieldTerm> field_terms;
};

} // namespace remanence::internal
