#include "material/io/table_choice.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace remanence::internal {
namespace {

using Headings = std::vector<Heading>;

/// Such as "lines 13 ('f=50 Hz') and 30".
std::string places_of(const std::vector<TextTable> &tables) {
  constexpr std::size_t most_shown = 4;
  std::vector<std::string> places;
  for (std::size_t i = 0; i < std::min(tables.size(), most_shown); ++i)
    places.push_back(
        std::to_string(tables[i].first_line) +
        (tables[i].titles.empty() ? "" : " (" + quote(tables[i].titles.back().text) + ")"));
  return fmt::format(
      "line{} {}{}", tables.size() == 1 ? "" : "s", fmt::join(places, ", "),
      tables.size() > most_shown ? fmt::format(" and {} more", tables.size() - most_shown) : "");
}

[[noreturn]] void refuse_second(const TextTable &first, const TextTable &second,
                                const std::string &cause) {
  throw InputError(fmt::format(
      "{}: a second table starts here that could serve as well as the one at line {}, and {}; "
      "keep one of them in the file",
      second.place(), first.first_line, cause));
}

/// Lenient, so that a table with a flaw in its headings is refused and not passed over.
bool could_hold(const Headings &headings, const Column &wanted) {
  return std::any_of(headings.begin(), headings.end(), [&](const Heading &heading) {
    const Meaning meaning = heading.meaning;
    if (wanted.name == "H" && (meaning == Meaning::H || meaning == Meaning::mu0_H))
      return true;
    if (wanted.name == "B" &&
        (meaning == Meaning::B || meaning == Meaning::J || meaning == Meaning::M))
      return true;
    return heading.unit ? heading.measures(wanted.unit) : wanted.unit.empty();
  });
}

/// Writes a column of `part` in the unit of the `first` table's, if the two differ in nothing else.
bool convert(TextTable &part, const std::size_t column, const Heading &own, const Heading &first) {
  if (lower_case(own.text) == lower_case(first.text) &&
      own.unit.value_or(Unit{}).factor == first.unit.value_or(Unit{}).factor)
    return true;
  const bool is_same_quantity = own.meaning == first.meaning && own.axis == first.axis &&
                                (own.meaning != Meaning::unknown || own.name == first.name);
  if (!is_same_quantity || !own.unit || !first.unit ||
      own.unit->dimension != first.unit->dimension || !own.obstacle().empty() ||
      !first.obstacle().empty() || first.unit_is_in_cells)
    return false;
  const std::vector<double> numbers = in_si(part, column, own);
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    std::string &cell = part.rows[row].cells[column] =
        fmt::format("{}", numbers[row] / first.unit->factor);
    std::replace(cell.begin(), cell.end(), '.', part.decimal_mark);
  }
  return true;
}

/// The titles that state a temperature or a frequency.
std::string conditions_of(const TextTable &table) {
  std::string conditions;
  for (const TextLine &title : table.titles) {
    const std::string text = lower_case(title.text);
    const Cells signs = {"°", "temp", "hz", "t =", "t=", "deg"};
    if (std::any_of(signs.begin(), signs.end(),
                    [&](const std::string &sign) { return text.find(sign) != std::string::npos; }))
      conditions += text;
  }
  return conditions;
}

} // namespace

std::vector<TextTable> tables_that_serve(std::vector<TextTable> tables,
                                         const std::function<bool(const Headings &)> &could_serve) {
  if (tables.size() == 1)
    return tables;
  std::vector<bool> serves;
  serves.reserve(tables.size());
  for (const TextTable &table : tables)
    serves.push_back(could_serve(headings_of(table, {})));
  if (std::count(serves.begin(), serves.end(), true) == 0) {
    // A lone row above the headings is more likely a date or a count than the table.
    const TextTable &first =
        tables[tables[0].rows.size() == 1 && tables[0].headings.empty() ? 1 : 0];
    for (std::size_t i = 0; i < tables.size(); ++i)
      serves[i] = tables[i].headings == first.headings;
  }
  std::vector<TextTable> chosen, others;
  for (std::size_t i = 0; i < tables.size(); ++i)
    (serves[i] ? chosen : others).push_back(std::move(tables[i]));
  if (!others.empty())
    warn(fmt::format("{}: this table is read; the {} at {} {} not used", chosen[0].place(),
                     others.size() == 1 ? "one" : "ones", places_of(others),
                     others.size() == 1 ? "is" : "are"));
  return chosen;
}

TextTable joined(const std::vector<TextTable> &parts) {
  TextTable whole = parts[0];
  const Headings first = parts.size() > 1 ? headings_of(whole, {}) : Headings();
  for (std::size_t i = 1; i < parts.size(); ++i) {
    TextTable part = parts[i];
    if (part.decimal_mark != whole.decimal_mark)
      refuse_second(whole, part, "its decimal mark differs");
    if (part.headings != whole.headings) {
      const Headings own = headings_of(part, {});
      for (std::size_t column = 0; column < std::max(own.size(), first.size()); ++column)
        if (own.size() != first.size() || !convert(part, column, own[column], first[column]))
          refuse_second(whole, part, "its headings differ");
    }
    whole.rows.insert(whole.rows.end(), part.rows.begin(), part.rows.end());
    whole.titles.insert(whole.titles.end(), part.titles.begin(), part.titles.end());
    whole.notes = part.notes;
  }
  return whole;
}

void mention_joining(const std::vector<TextTable> &parts) {
  if (parts.size() > 1)
    warn(fmt::format(
        "{}: the tables at {} are read as one; if they are not, keep one of them in the file",
        parts[0].name, places_of(parts)));
}

Value::Columns parse_columns(const std::string &text, const std::string &name,
                             const std::vector<Column> &wanted, const TableOptions &options) {
  const std::vector<TextTable> parts =
      tables_that_serve(parse_tables(text, name, options.decimal), [&](const Headings &headings) {
        return std::all_of(wanted.begin(), wanted.end(),
                           [&](const Column &column) { return could_hold(headings, column); });
      });
  Value::Columns columns = select_columns(joined(parts), wanted, options);
  for (std::size_t i = 1, row = 0; i < parts.size(); ++i) {
    row += parts[i - 1].rows.size();
    if (columns[0][row] < columns[0][row - 1])
      refuse_second(parts[0], parts[i], "it does not go on where that one ends");
  }
  mention_joining(parts);
  return columns;
}

TextTable read_table(const std::filesystem::path &file, const TableOptions &options) {
  return joined(parse_tables(read_text(file), file.string(), options.decimal));
}

TextTable parse_table(const std::string &text, const std::string &name,
                      const std::string &decimal_mark) {
  const std::vector<TextTable> parts =
      tables_that_serve(parse_tables(text, name, decimal_mark), [](const Headings &headings) {
        return could_hold(headings, {"H", "A/m"}) &&
               (could_hold(headings, {"B", "T"}) || could_hold(headings, {"moment", "Am2"}));
      });
  // One loop under another is ordinary, unless their titles tell of different conditions.
  if (std::any_of(parts.begin() + 1, parts.end(), [&](const TextTable &part) {
        return !conditions_of(part).empty() && conditions_of(part) != conditions_of(parts[0]);
      }))
    mention_joining(parts);
  return joined(parts);
}

} // namespace remanence::internal
