#include "app/case/texture.h"

#include "app/case/expression.h"
#include "app/case/keys.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/plausibility.h"
#include "material/core/validation.h"

#include <remanence/internal/frame.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::internal {
namespace {

using Axes = std::array<Position, 3>;

/// In radians. Two directions nearer than this span no plane.
constexpr double least_angle = 1e-6;

/// None for a direction.
std::string unit_of(const Setting &setting) {
  return setting.key() == "remanence" ? "T" : "";
}

bool is_formula(const Setting &item, const std::string &unit) {
  if (!item.is_text() || is_quantity(item.text()))
    return false;
  try {
    item.quantity(unit);
    return false;
  } catch (const InputError &) {
    return true;
  }
}

bool varies(const Setting &setting) {
  const std::vector<Setting> items = setting.items();
  return std::any_of(items.begin(), items.end(),
                     [&](const Setting &item) { return is_formula(item, unit_of(setting)); });
}

/// Its position among the words for directions round the z axis.
std::optional<std::size_t> direction_word(const Setting &setting) {
  return setting.is_text()
             ? find_choice(setting.text(), {"radial", "tangential", "-radial", "-tangential"})
             : std::nullopt;
}

Position scaled(const double factor, const Position &vector) {
  return (factor * Vector<3>{vector}).entries;
}

class TextureReader {
public:
  TextureReader(const Setting &region, const BuiltMaterial &base,
                const std::optional<Setting> &base_table, const Geometry geometry)
      : region(region), base_table(base_table), geometry(geometry),
        dim(geometry == Geometry::three_dimensional ? 3 : 2), built(base) {}

  std::pair<BuiltMaterial, Texture> read() {
    if (region.is_table()) {
      std::vector<std::string> others = varying_keys(region);
      for (const std::string &key : keys_of("regions"))
        others.push_back(key);
      built = build_material(region, built, others);
    }
    if (varying("axis") || varying("second_axis"))
      read_axes();
    if (const auto remanence = varying("remanence"))
      read_remanence(*remanence);
    if (texture.axes || texture.remanence)
      rebuild_law();
    if (const auto magnetised = varying("magnetised"))
      texture.magnetising_field = [direction = read_vector(*magnetised)](const Position &point) {
        const Vector<3> given{direction(point)};
        return scaled(norm(given) > 0 ? saturating_field / norm(given) : 0, given.entries);
      };
    return {built, texture};
  }

private:
  /// The region's value, or else its material's.
  std::optional<Setting> given(const std::string &key) const {
    const auto own = region.is_table() ? region.find(key) : std::nullopt;
    return own || !base_table ? own : base_table->find(key);
  }

  std::optional<Setting> varying(const std::string &key) const {
    const auto setting = given(key);
    return setting && varies(*setting) ? setting : std::nullopt;
  }

  VectorFunction read_word(const Setting &setting, const std::size_t word) const {
    const bool is_radial = word % 2 == 0, has_axis = geometry == Geometry::axisymmetric;
    if (has_axis && !is_radial)
      setting.fail("round the axis there is no field in an axisymmetric model; give \"radial\", or "
                   "two components in the plane of the mesh");
    return [is_radial, has_axis, sign = word < 2 ? 1.0 : -1.0](const Position &point) {
      const double angle = has_axis ? 0 : std::atan2(point[1], point[0]);
      return scaled(sign, is_radial ? Position{std::cos(angle), std::sin(angle), 0}
                                    : Position{-std::sin(angle), std::cos(angle), 0});
    };
  }

  /// Of a vector with a unit, one component stands for the first.
  VectorFunction read_vector(const Setting &setting) {
    const std::string unit = unit_of(setting);
    if (const auto word = direction_word(setting)) {
      texture.keys.push_back(setting.key() + " = " + lower_case(setting.text()));
      return read_word(setting, *word);
    }
    const std::string remedy = fmt::format(
        "write \"radial\", \"tangential\", or {} numbers or expressions in x, y and z", dim);
    std::vector<std::function<double(const Position &)>> parts;
    std::vector<std::string> texts;
    for (const Setting &item : setting.items())
      if (is_formula(item, unit)) {
        parts.emplace_back(Expression(item, "xyz", remedy));
        texts.push_back(item.text());
      } else {
        parts.emplace_back([number = item.quantity(unit)](const Position &) { return number; });
        texts.push_back(fmt::format("{}", parts.back()({})));
      }
    if (parts.size() != static_cast<std::size_t>(dim) && (parts.size() != 1 || unit.empty()))
      setting.fail(fmt::format("the mesh has {} dimensions; {}", dim, remedy));
    texture.keys.push_back(fmt::format("{} = [{}]", setting.key(), fmt::join(texts, ", ")));
    return [parts, setting, dim = dim](const Position &point) {
      Vector<3> vector{};
      for (std::size_t i = 0; i < parts.size(); ++i)
        vector.entries[i] = parts[i](point);
      if (!std::isfinite(norm(vector)))
        setting.fail(fmt::format("it has no finite value at {}; make it finite in the whole region "
                                 "(x, y and z are in metres, whatever mesh.unit is)",
                                 describe_position(point, dim)));
      return vector.entries;
    };
  }

  /// Takes it from the law, if that has it. Empty if nothing gives it.
  VectorFunction take_axis(const std::string &key) {
    Parameters &parameters = built.material.parameters;
    VectorFunction axis;
    if (const auto setting = varying(key)) {
      axis = read_vector(*setting);
    } else if (parameters.count(key) != 0) {
      const Position uniform = direction(parameters, key).entries;
      texture.keys.push_back(fmt::format("{} = [{}]", key, fmt::join(uniform, ", ")));
      axis = [uniform](const Position & /*point*/) { return uniform; };
    }
    parameters.erase(key);
    return axis;
  }

  void read_axes() {
    const Setting setting = varying("axis") ? *varying("axis") : *varying("second_axis");
    const VectorFunction first = take_axis("axis"), second = take_axis("second_axis");
    if (!first)
      setting.fail("there is no first axis; give `axis` too");
    if (second && dim == 2)
      setting.fail("in 2D the second axis is a quarter turn anticlockwise from one that varies; "
                   "remove second_axis");
    texture.axes = [first, second, setting, dim = dim](const Position &point) {
      Vector<3> along{first(point)};
      if (norm(along) == 0)
        setting.fail(fmt::format("the axis is zero at {}; give it a direction in the whole region",
                                 describe_position(point, dim)));
      along = (1 / norm(along)) * along;
      Vector<3> across = second ? Vector<3>{second(point)} : cross({{0, 0, 1}}, along);
      if (!second && norm(across) < least_angle)
        across = {{1, 0, 0}};
      const Vector<3> normal = cross(along, across);
      if (!(norm(normal) > least_angle * norm(across)))
        setting.fail(fmt::format("axis and second_axis are parallel at {}; keep them apart",
                                 describe_position(point, dim)));
      const Vector<3> third = (1 / norm(normal)) * normal;
      return Axes{along.entries, cross(third, along).entries, third.entries};
    };
  }

  void read_remanence(const Setting &setting) {
    Parameters &parameters = built.material.parameters;
    if (parameters.count("remanence") == 0)
      setting.fail("only a linear law has a remanence; turn a magnet's curve with `axis`, and a "
                   "law with memory with `magnetised`");
    if (parameters.at("stacking_factor").number() != 1)
      setting.fail("a stack's remanence cannot vary; give it as a number, and let `axis` vary");
    const double size = norm(components(parameters.at("remanence")));
    parameters.erase("remanence");
    const VectorFunction vector = read_vector(setting);
    if (direction_word(setting)) {
      if (size == 0)
        setting.fail(fmt::format("this is a direction, and the material gives no size; write "
                                 "remanence = 1.2, axis = \"{}\"",
                                 setting.text()));
      texture.keys.back() += fmt::format(", {} T", size);
      texture.remanence = [size, vector](const Position &x) { return scaled(size, vector(x)); };
      return;
    }
    const Matrix<3> uniform = (texture.axes ? Frame() : Frame(parameters)).rotation<3>();
    texture.remanence = [vector, uniform, varying_axes = texture.axes,
                         place = setting.place()](const Position &point) {
      Matrix<3> axes = uniform;
      if (varying_axes) {
        const Axes here = varying_axes(point);
        axes = make_vector<3>([&](int i) { return Vector<3>{here[i]}; });
      }
      const Vector<3> remanence{vector(point)};
      if (norm(remanence) > largest_real_polarisation)
        throw InputError(place + ": " + impossible_polarisation(norm(remanence)));
      return apply(transpose(axes), remanence).entries;
    };
  }

  /// Without the parameters that the texture has taken over.
  void rebuild_law() {
    Material &material = built.material;
    region.locating_errors([&] {
      material.parameters = validated(find_law(material.law).parameters, material.parameters);
      built.law = build_quietly(material);
    });
  }

  const Setting &region;
  const std::optional<Setting> &base_table;
  Geometry geometry;
  int dim;
  BuiltMaterial built;
  Texture texture;
};

} // namespace

std::vector<std::string> varying_keys(const Setting &table) {
  std::vector<std::string> keys;
  for (const char *key : {"axis", "second_axis", "remanence"})
    if (const auto setting = table.find(key); setting && varies(*setting))
      keys.emplace_back(key);
  return keys;
}

std::pair<BuiltMaterial, Texture> read_textured_material(const Setting &region,
                                                         const BuiltMaterial &base,
                                                         const std::optional<Setting> &base_table,
                                                         const Geometry geometry) {
  return TextureReader(region, base, base_table, geometry).read();
}

} // namespace remanence::internal
