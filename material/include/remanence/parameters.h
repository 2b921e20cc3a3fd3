#pragma once

#include <remanence/diagnostics.h>

#include <initializer_list>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace remanence {

/// The value of one parameter, in SI units: numbers, a word, or the columns of a table.
class Value {
public:
  using Numbers = std::vector<double>;
  using Columns = std::vector<Numbers>;

  Value() = default;
  Value(double number) : content(Numbers{number}) {}
  Value(int number) : Value(static_cast<double>(number)) {}
  Value(std::initializer_list<double> numbers) : content(Numbers(numbers)) {}
  Value(Numbers numbers) : content(std::move(numbers)) {}
  Value(const char *word) : content(std::string(word)) {}
  Value(std::string word) : content(std::move(word)) {}
  Value(Columns columns) : content(std::move(columns)) {}

  template <typename Content>
  bool holds() const {
    return std::holds_alternative<Content>(content);
  }
  double number() const { return numbers().at(0); }
  const Numbers &numbers() const { return std::get<Numbers>(content); }
  const std::string &word() const { return std::get<std::string>(content); }
  const Columns &columns() const { return std::get<Columns>(content); }

private:
  std::variant<Numbers, std::string, Columns> content;
};

using Parameters = std::map<std::string, Value>;

/// What a material file holds: a law's name and its parameters.
struct Material {
  std::string law;
  Parameters parameters;
};

/// The numbers that a parameter may take. They are always finite.
struct Range {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  double lower = -unbounded;
  double upper = unbounded;
  bool excludes_lower = false;

  static constexpr Range any() { return {}; }
  static constexpr Range above(double lower) { return {lower, unbounded, true}; }
  static constexpr Range at_least(double lower) { return {lower, unbounded, false}; }
  static constexpr Range between(double lower, double upper) { return {lower, upper, false}; }
};

struct Column {
  std::string name;
  std::string unit;
};

/// One row of a law's parameter table, which drives validation, files and the reference page.
struct Parameter {
  enum class Kind {
    number,
    per_axis, ///< one number, or one for each material axis
    vector,   ///< up to three components; those left out are zero
    choice,
    table
  };

  std::string name;
  Kind kind = Kind::number;
  std::string unit; ///< SI, such as "A/m"; empty for a pure number
  Range range;
  std::string meaning;
  std::vector<std::string> choices = {};
  std::vector<Column> columns = {};
  bool required = true;
  std::optional<Value> fallback = {};

  /// A choice among words, of which the first is the default.
  static Parameter choice(std::string name, std::vector<std::string> words, std::string meaning);
  static Parameter table(std::string name, std::vector<Column> columns, std::string meaning);

  /// This parameter, made optional; with a value, that is its default.
  Parameter optional(std::optional<Value> value = {}) const;
};

/// What a law throws about its parameters, so that a file reader can add the line.
class ParameterError : public InputError {
public:
  ParameterError(const std::string &name, const std::string &cause_and_remedy)
      : InputError(name + ": " + cause_and_remedy), name(name), cause_and_remedy(cause_and_remedy) {
  }

  std::string name;
  std::string cause_and_remedy;
};

} // namespace remanence
