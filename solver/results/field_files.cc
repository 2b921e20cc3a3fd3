#include "solver/results/field_files.h"

#include "material/io/text_file.h"
#include "parallel/collective.h"

#include <remanence/constants.h>

#include <deal.II/base/data_out_base.h>
#include <deal.II/numerics/data_component_interpretation.h>

#include <fmt/format.h>

#include <sstream>

namespace remanence::internal {
namespace {

namespace Output = dealii::DataOutBase;
using Interpretation = dealii::DataComponentInterpretation::DataComponentInterpretation;

std::vector<std::string> data_names(const Model &model) {
  std::vector<std::string> names = {
      "B", "B", "B", "H", "H", "H", "M", "M", "M", "loss_density", "potential", "region"};
  for (const std::string &kind : model.loss_kinds())
    names.push_back(kind + "_loss_density");
  if (model.period > 0)
    names.emplace_back("loss_power_density");
  return names;
}

constexpr auto vector_part = dealii::DataComponentInterpretation::component_is_part_of_vector;
const std::vector<std::tuple<unsigned int, unsigned int, std::string, Interpretation>> vectors = {
    {0, 2, "B", vector_part}, {3, 5, "H", vector_part}, {6, 8, "M", vector_part}};

template <int dim>
std::string vtu_of(const std::vector<CellField> &cells, const std::vector<PhysicalGroup> &regions,
                   const std::vector<std::string> &names) {
  std::vector<Output::Patch<dim, 3>> patches(cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const CellField &cell = cells[c];
    Output::Patch<dim, 3> &patch = patches[c];
    patch.patch_index = c;
    patch.reference_cell = cell.vertices.size() == dim + 1
                               ? dealii::ReferenceCells::get_simplex<dim>()
                               : dealii::ReferenceCells::get_hypercube<dim>();
    // deal.II takes the corners of a simplex from the rows after the data.
    patch.points_are_available = patch.reference_cell.is_simplex();
    patch.data.reinit(names.size() + (patch.points_are_available ? 3 : 0), cell.vertices.size());
    for (std::size_t v = 0; v < cell.vertices.size(); ++v) {
      for (std::size_t i = 0; i < 3; ++i) {
        patch.vertices[v][i] = cell.vertices[v][i];
        patch.data(i, v) = static_cast<float>(cell.B[i]);
        patch.data(3 + i, v) = static_cast<float>(cell.H[i]);
        patch.data(6 + i, v) = static_cast<float>(cell.B[i] / mu0 - cell.H[i]);
        if (patch.points_are_available)
          patch.data(names.size() + i, v) = static_cast<float>(cell.vertices[v][i]);
      }
      patch.data(9, v) = static_cast<float>(cell.loss_density);
      patch.data(10, v) = static_cast<float>(cell.potential[v]);
      patch.data(11, v) = static_cast<float>(regions[cell.region].number);
      std::size_t next = 12;
      for (const double part : cell.loss_parts)
        patch.data(next++, v) = static_cast<float>(part);
      if (next < names.size())
        patch.data(next, v) = static_cast<float>(cell.loss_power.value_or(0));
    }
  }
  Output::VtkFlags flags;
  flags.print_date_and_time = false;
  flags.compression_level = decltype(flags.compression_level)::best_speed; // its type moved in 9.5
  std::ostringstream text;
  Output::write_vtu(patches, names, vectors, flags, text);
  return text.str();
}

std::string frame_name(const unsigned int step) {
  return fmt::format("fields/step-{:06}.pvtu", step);
}

} // namespace

FieldFiles::FieldFiles(std::filesystem::path folder, const Mesh &mesh, const Model &model,
                       MPI_Comm communicator)
    : folder(std::move(folder)), dim(mesh.dim), regions(mesh.regions), names(data_names(model)),
      communicator(communicator) {}

void FieldFiles::write(const unsigned int step, const double time,
                       const std::vector<CellField> &cells) {
  const auto piece = [step](int rank) { return fmt::format("step-{:06}.{}.vtu", step, rank); };
  on_all_ranks(communicator, [&] {
    std::error_code ignored; // write_text reports a missing folder
    create_directory(folder / "fields", ignored);
    write_text(folder / "fields" / piece(rank_of(communicator)),
               dim == 2 ? vtu_of<2>(cells, regions, names) : vtu_of<3>(cells, regions, names));
  });
  frames.insert(frames.end(), {time, static_cast<double>(step)});
  on_root(communicator, [&] {
    std::vector<std::string> pieces(n_ranks_of(communicator));
    for (std::size_t rank = 0; rank < pieces.size(); ++rank)
      pieces[rank] = piece(static_cast<int>(rank));
    std::ostringstream frame;
    Output::write_pvtu_record(frame, pieces, names, vectors, Output::VtkFlags());
    write_text(folder / frame_name(step), frame.str());
    write_collection();
  });
}

void FieldFiles::write_collection() const {
  std::vector<std::pair<double, std::string>> entries;
  for (std::size_t i = 0; i + 1 < frames.size(); i += 2)
    entries.emplace_back(frames[i], frame_name(static_cast<unsigned int>(frames[i + 1])));
  std::ostringstream collection;
  Output::write_pvd_record(collection, entries);
  write_text(folder / "fields.pvd", collection.str());
}

void FieldFiles::remove_later_frames() const {
  std::error_code ignored;
  if (frames.empty())
    remove(folder / "fields.pvd", ignored);
  else
    write_collection();
  for (const auto &entry : std::filesystem::directory_iterator(folder / "fields", ignored)) {
    const std::string name = entry.path().filename().string();
    if (const auto extension = entry.path().extension();
        name.rfind("step-", 0) == 0 && (extension == ".vtu" || extension == ".pvtu") &&
        (frames.empty() ||
         static_cast<double>(std::strtoul(name.c_str() + 5, nullptr, 10)) > frames.back()))
      remove(entry.path(), ignored);
  }
  remove(folder / "fields", ignored);
}

} // namespace remanence::internal
