// The compiled half of the Python package; remanence/_core.pyi describes it. Arrays come as plain
// buffers, so that one build serves every version of NumPy.

#include "bindings/batches.h"
#include "material/catalogue/built_in.h"
#include "material/catalogue/registry.h"
#include "material/commands/fit.h"
#include "material/commands/fit_errors.h"
#include "material/commands/loop.h"
#include "material/commands/loop_figures.h"
#include "material/core/names.h"
#include "material/io/text_file.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <deque>

namespace {

namespace py = pybind11;
using namespace remanence;
using namespace remanence::internal;
using Words = std::vector<std::string>;

/// They wait here, since the library warns while it does not hold the GIL.
thread_local Words pending_warnings;

/// A file's name, and so a message, need not be valid UTF-8.
py::str text_of(const std::string &bytes) {
  return as_utf8(bytes);
}

template <typename Work>
auto without_gil(const Work &work) {
  const py::gil_scoped_release released;
  return work();
}

template <typename Content>
Content read(const py::dict &options, const char *const key) {
  return options[key].cast<Content>();
}

/// Holds on to Python's buffers while the library uses them.
class Buffers {
public:
  /// Of doubles, with a row for each point; or None.
  template <typename Number>
  bindings::Array<Number> array(const py::object &object, const std::size_t n_points,
                                const std::size_t n_entries) {
    if (object.is_none())
      return {};
    const py::buffer_info &info =
        held.emplace_back(object.cast<py::buffer>().request(!std::is_const_v<Number>));
    const std::vector<py::ssize_t> shape{static_cast<py::ssize_t>(n_points),
                                         static_cast<py::ssize_t>(n_entries)};
    if (info.format != "d" || info.shape != shape)
      throw InputError("an array has the wrong type or shape; give it to `Points`");
    return {static_cast<Number *>(info.ptr), info.strides[0] / info.itemsize,
            info.strides[1] / info.itemsize};
  }

private:
  std::deque<py::buffer_info> held;
};

std::size_t evaluate(const BuiltMaterial &built, const bool is_B, const std::size_t n_points,
                     const unsigned int n, const double time_step, const py::tuple &arrays) {
  const Law &law = *built.law;
  const std::size_t n_states = bindings::state_size(law, n);
  Buffers buffers;
  const bindings::Request request{
      is_B ? Driver::B : Driver::H,
      n_points,
      n,
      n_states,
      time_step,
      buffers.array<const double>(arrays[0], n_points, n),
      buffers.array<const double>(arrays[1], n_points, n_states),
      buffers.array<double>(arrays[2], n_points, n),
      buffers.array<double>(arrays[3], n_points, n * n),
      buffers.array<double>(arrays[4], n_points, n_states),
      buffers.array<double>(arrays[5], n_points, 1),
      buffers.array<double>(arrays[6], n_points, law.loss_names().size())};
  return without_gil([&] {
    bindings::check_inputs(request);
    return bindings::evaluate(law, request);
  });
}

py::tuple loop_result(const Curves &curves, const std::optional<Excitation> &excitation,
                      const Material &material) {
  py::dict figures;
  for (const LoopFigure &figure :
       list_figures(curves.loop.figures, excitation, material, loop_units("si")))
    figures[figure.key.c_str()] = figure.value;
  static_assert(sizeof(TracePoint) == 7 * sizeof(double));
  const std::vector<TracePoint> &trace = curves.loop.trace;
  return py::make_tuple(
      py::bytes(reinterpret_cast<const char *>(trace.data()), trace.size() * sizeof(TracePoint)),
      std::max(curves.H_components.size(), curves.B_components.size()), figures);
}

py::tuple loop(const BuiltMaterial &built, const std::string &name, const py::dict &options) {
  const Excitation excitation =
      excitation_of({read<std::string>(options, "amplitude"), read<std::string>(options, "peak_b"),
                     read<std::string>(options, "rate"), read<std::string>(options, "frequency"),
                     read<double>(options, "angle"), read<unsigned int>(options, "cycles"),
                     read<bool>(options, "rotating")});
  return loop_result(without_gil([&] { return drive_round_loop(built, name, excitation); }),
                     excitation, built.material);
}

py::tuple along(const BuiltMaterial &built, const std::string &name, const FieldPath &path) {
  return loop_result(without_gil([&] { return drive_along_path(built, name, path); }), std::nullopt,
                     built.material);
}

py::tuple path_of_array(const BuiltMaterial &built, const std::string &name, const bool is_B,
                        const py::object &fields, const unsigned int n,
                        const std::vector<double> &times) {
  bindings::state_size(*built.law, n);
  FieldPath path{is_B, n, times, std::vector<MaterialPoint::Field>(py::len(fields))};
  Buffers buffers;
  const auto array = buffers.array<const double>(fields, path.fields.size(), n);
  bindings::check_finite(is_B ? "B" : "H", array, path.fields.size(), n);
  for (std::size_t row = 0; row < path.fields.size(); ++row)
    for (unsigned int i = 0; i < n; ++i)
      path.fields[row][i] = array(row, i);
  return along(built, name, path);
}

py::tuple path_of_file(const BuiltMaterial &built, const std::string &name, const std::string &file,
                       const std::string &columns, const std::string &decimal) {
  return along(built, name, without_gil([&] {
                 return parse_path(read_text(file), file, {columns, decimal});
               }));
}

FitInputs fit_inputs(const py::dict &options) {
  const auto text = [&](const char *key) { return read<std::string>(options, key); };
  const auto words = [&](const char *key) { return read<Words>(options, key); };
  using Texts = std::map<std::size_t, std::string>;
  FitInputs inputs;
  DataOptions &data = inputs.data;
  data.files = words("files");
  data.tables = read<Texts>(options, "tables");
  data.data_sheets = read<Texts>(options, "data_sheets");
  for (std::string &file : data.files)
    file = with_built_in_spelling(file);
  data.columns = text("columns");
  data.decimal = text("decimal");
  data.volume = text("volume");
  data.coercivity = text("coercivity");
  data.demagnetising_factor = read<std::optional<double>>(options, "demagnetising");
  data.where = words("where");
  data.frequencies = words("frequency");
  data.turns = read<std::vector<double>>(options, "turns");
  data.section = text("section");
  data.path_length = text("path_length");
  data.shunt = text("shunt");
  inputs.angles = read<std::vector<double>>(options, "angles");
  inputs.skipped_loops = read<std::vector<unsigned int>>(options, "skip_loop");
  inputs.losses = words("loss");
  inputs.largest_field = text("max_field");
  inputs.by_reference_points = read<bool>(options, "reference_points");
  inputs.law = lower_case(text("law"));
  inputs.fixed = words("set");
  inputs.bounds = words("bounds");
  return inputs;
}

py::tuple fit_material(const py::dict &options) {
  const FitInputs inputs = fit_inputs(options);
  const FinishedFit done = without_gil([&] { return run_fit(inputs); });
  const FitResult &result = done.result;
  const auto curves_of = [](const auto &fits) {
    py::list curves;
    for (const auto &one : fits)
      curves.append(py::make_tuple(one.data.H, one.data.B, one.model.B));
    return curves;
  };
  const std::shared_ptr<const Law> law = build_quietly(result.material);
  return py::make_tuple(BuiltMaterial{*material_of(law), law},
                        errors_as_json(result, done.measurements)
                            .dump(-1, ' ', false, Json::error_handler_t::replace),
                        text_of(done.report), text_of(done.file), curves_of(result.loops),
                        curves_of(result.normal_curves));
}

/// Sets the Python exception of that name, which remanence._diagnostics defines.
void raise_as(const char *const name, const std::exception &error) {
  PyErr_SetObject(py::module_::import("remanence._diagnostics").attr(name).ptr(),
                  text_of(error.what()).ptr());
}

} // namespace

PYBIND11_MODULE(_core, core) {
  core.attr("version") = REMANENCE_VERSION;
  core.attr("max_text_bytes") = max_text_bytes;

  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError &error) {
      raise_as("InputError", error);
    } catch (const ConvergenceError &error) {
      raise_as("ConvergenceError", error);
    }
  });
  set_warning_handler([](const std::string &message) { pending_warnings.push_back(message); });
  core.def("take_warnings", [] {
    py::list messages;
    for (const std::string &message : std::exchange(pending_warnings, {}))
      messages.append(text_of(message));
    return messages;
  });

  py::class_<BuiltMaterial>(core, "Material", py::module_local())
      .def("law", [](const BuiltMaterial &built) { return built.material.law; })
      .def("parameters",
           [](const BuiltMaterial &built) { return to_json(built.material.parameters).dump(); })
      .def("to_toml", [](const BuiltMaterial &built) { return to_toml(built.material); })
      .def("loss_names", [](const BuiltMaterial &built) { return built.law->loss_names(); })
      .def("has_symmetric_tangent",
           [](const BuiltMaterial &built) { return built.law->has_symmetric_tangent(); })
      .def("state_names",
           [](const BuiltMaterial &built, const unsigned int n_components) {
             bindings::state_size(*built.law, n_components);
             return built.law->state_names(n_components);
           })
      .def("evaluate", evaluate)
      .def("loop", loop)
      .def("path_of_array", path_of_array)
      .def("path_of_file", path_of_file);

  const py::call_guard<py::gil_scoped_release> released;
  core.def("built_in_names", [] { return names_of(built_in_materials()); });
  core.def(
      "find",
      [](const std::string &name, const Words &changes) {
        return find_material(name, "", {}, changes);
      },
      released);
  core.def(
      "build",
      [](const std::string &name, const Words &keys) {
        return build_material(Setting::parse("", name, keys));
      },
      released);
  core.def(
      "write_text",
      [](const std::string &file, const std::string &text) { write_text(file, text); }, released);
  core.def("fit", fit_material);
}
