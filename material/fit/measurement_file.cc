// Tells what each table of a file is, and hands it to its reader.

#include "material/fit/measurement_file.h"

#include "material/core/names.h"
#include "material/fit/data_sheet.h"
#include "material/fit/loop_table.h"
#include "material/fit/loss_table.h"
#include "material/fit/preamble.h"
#include "material/fit/ring_core.h"
#include "material/fit/single_table.h"
#include "material/io/columns.h"
#include "material/io/instruments.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence {
namespace internal {
namespace {

enum class Kind { unknown, fields, side_by_side, losses, channels };

Kind kind_of(const Grid &grid) {
  if (holds_losses(grid))
    return Kind::losses;
  if (holds_channels(grid))
    return Kind::channels;
  if (is_side_by_side(grid))
    return Kind::side_by_side;
  return grid.columns_of(Quantity::H).empty() ? Kind::unknown : Kind::fields;
}

/// Makers print curves as a column of H and one for each frequency, and name B or J in the title.
void name_curves_by_title(Grid &grid, const std::vector<TextLine> &text) {
  const auto is_bare = [](const Label &label) {
    return label.quantity == Quantity::none && label.setup.frequency;
  };
  if (grid.labels.size() < 2 || grid.labels[0].quantity != Quantity::H || grid.table.rows.empty() ||
      !std::all_of(grid.labels.begin() + 1, grid.labels.end(), is_bare))
    return;
  for (const TextLine &line : text)
    if (const Label title = parse_label(line.text, '.'); title.is_peak() && title.heading.unit &&
                                                         line.line >= grid.top_line &&
                                                         line.line < grid.table.rows[0].line) {
      std::vector<Label> labels = grid.labels;
      for (std::size_t column = 1; column < labels.size(); ++column)
        labels[column] = merged(title, labels[column]);
      return set_labels(grid, std::move(labels));
    }
}

/// The tables of a file that is not an instrument's.
class Tables {
public:
  Tables(const std::string &text, const std::string &name, const ReadOptions &options)
      : text(text), found(find_grids(text, name, options.decimal)) {
    for (Grid &grid : found.grids) {
      name_curves_by_title(grid, found.text);
      kinds.push_back(kind_of(grid));
      if (!options.columns.empty())
        apply_columns(grid, kinds.back(), options.columns);
    }
    if (options.primary_turns == 0 && holds_fields())
      std::replace(kinds.begin(), kinds.end(), Kind::channels, Kind::unknown);
    if (options.primary_turns > 0 && !kinds.empty() && count(Kind::unknown) == kinds.size())
      kinds[longest(Kind::unknown)] = Kind::channels;
  }

  std::size_t count(const Kind kind) const { return std::count(kinds.begin(), kinds.end(), kind); }

  bool holds_fields() const {
    return std::any_of(found.grids.begin(), found.grids.end(),
                       [](const Grid &grid) { return !grid.columns_of(Quantity::H).empty(); });
  }

  void read(ReadOptions options, Findings &findings) {
    if (count(Kind::channels) > 0)
      return read_channels(options, findings);
    if (!found.grids.empty())
      read_preamble(found, findings);
    if (!columns_are_of_fields && count(Kind::unknown) < kinds.size())
      options.columns.clear();
    carry_setups_on(findings);
    std::vector<Stretch> stretches = stretches_under_each_other(options, findings);
    for (std::size_t i = 0; i < kinds.size(); ++i)
      if (kinds[i] == Kind::side_by_side)
        for (Stretch &stretch : stretches_side_by_side(found.grids[i], options, findings))
          stretches.push_back(std::move(stretch));
    read_stretches(std::move(stretches), options, findings);
    for (std::size_t i = 0; i < kinds.size(); ++i)
      if (kinds[i] == Kind::losses)
        read_losses(found.grids[i], found.text, options, findings);
  }

private:
  /// One list of columns may be given for several files, so it leaves alone what is plainly of
  /// another kind.
  void apply_columns(Grid &grid, Kind &kind, const std::string &columns) {
    Grid relabelled = grid;
    relabel(relabelled, columns);
    const Kind given = kind_of(relabelled);
    const auto is_of_fields = [](const Kind any) {
      return any != Kind::losses && any != Kind::channels;
    };
    const bool has_field = !grid.columns_of(Quantity::H).empty();
    if (kind == Kind::unknown || kind == given ||
        (is_of_fields(given) && (has_field || kind == Kind::channels))) {
      grid = std::move(relabelled);
      kind = given;
      columns_are_of_fields = columns_are_of_fields || is_of_fields(given);
    }
  }

  std::size_t longest(const Kind kind) const {
    std::size_t best = std::find(kinds.begin(), kinds.end(), kind) - kinds.begin();
    for (std::size_t i = best; i < kinds.size(); ++i)
      if (kinds[i] == kind &&
          found.grids[i].table.rows.size() > found.grids[best].table.rows.size())
        best = i;
    return best;
  }

  /// Remarks may interrupt the record, and settings stand above it.
  void read_channels(const ReadOptions &options, Findings &findings) const {
    std::size_t first = longest(Kind::channels);
    while (first > 0 && found.grids[first].continues)
      --first;
    Grid record = found.grids[first];
    for (std::size_t i = 0; i < kinds.size(); ++i)
      if (const std::vector<TextRow> &rows = found.grids[i].table.rows;
          i > first && kinds[i] == Kind::channels)
        record.table.rows.insert(record.table.rows.end(), rows.begin(), rows.end());
      else if (i != first && rows.size() >= fewest_points)
        mention_unread(i, findings);
    read_ring_core(record, options, findings);
  }

  void mention_unread(const std::size_t i, Findings &findings) const {
    findings.doubt(
        fmt::format("the table at line {} is not used", found.grids[i].table.first_line));
  }

  /// An angle holds until the next is stated, and so does the frequency of loops.
  void carry_setups_on(Findings &findings) {
    for (std::size_t i = 1; i < kinds.size(); ++i) {
      Setup &own = found.grids[i].setup;
      const Setup &last = found.grids[i - 1].setup;
      own.angle = own.angle ? own.angle : last.angle;
      if (!own.frequency && last.frequency && kinds[i] != Kind::losses &&
          kinds[i - 1] != Kind::losses) {
        own.frequency = last.frequency;
        findings.note("a table whose titles state no frequency has that of the one above");
      }
    }
  }

  /// The text with only the tables that `is_kept` names, and their lines where they were. Titles
  /// that state a setup go too, since they could pass for rows.
  template <typename IsKept>
  std::string text_of(const IsKept &is_kept) const {
    std::vector<std::string_view> lines = split_lines(text);
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      const Grid &grid = found.grids[i];
      const std::size_t last = i + 1 == kinds.size() ? lines.size() : grid.table.rows.back().line;
      for (std::size_t line = grid.top_line; line <= last && !is_kept(i); ++line)
        lines[line - 1] = {};
      for (const TextLine &title : grid.table.titles)
        if (const Setup setup = setup_in(title.text, '.');
            (setup.frequency || setup.angle) && !mentions_factor(title.text) && grid.has_headings())
          lines[title.line - 1] = {};
    }
    return fmt::format("{}\n", fmt::join(lines, "\n"));
  }

  /// Tables with the same quantities are read together, with the first those of no known kind.
  std::vector<Stretch> stretches_under_each_other(const ReadOptions &options,
                                                  Findings &findings) const {
    std::vector<std::vector<Quantity>> sorts, sort_of(kinds.size());
    SetupsByLine setups;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      const Grid &grid = found.grids[i];
      Setup &setup = setups[grid.table.first_line];
      for (const Label &label : grid.labels) {
        sort_of[i].push_back(label.quantity);
        setup = setup.or_else(label.setup);
      }
      setup = setup.or_else(grid.setup);
      if (kinds[i] == Kind::fields && std::count(sorts.begin(), sorts.end(), sort_of[i]) == 0)
        sorts.push_back(sort_of[i]);
    }
    if (count(Kind::unknown) == kinds.size())
      sorts.emplace_back();
    for (std::size_t i = 0; i < kinds.size() && sorts.empty(); ++i)
      if (kinds[i] == Kind::unknown)
        mention_unread(i, findings);
    std::vector<Stretch> stretches;
    for (const std::vector<Quantity> &sort : sorts) {
      const std::string part = text_of([&](const std::size_t i) {
        return kinds[i] == Kind::fields ? sort_of[i] == sort
                                        : kinds[i] == Kind::unknown && sort == sorts[0];
      });
      for (Stretch &stretch :
           stretches_of(parse_table(part, findings.common.name, decimal_mark(options)), setups,
                        options, findings))
        stretches.push_back(std::move(stretch));
    }
    return stretches;
  }

  /// The other tables may show the mark of one that leaves it in doubt.
  std::string decimal_mark(const ReadOptions &options) const {
    const auto has_mark_of_first = [&](const Grid &grid) {
      return !grid.table.mark_is_assumed &&
             grid.table.decimal_mark == found.grids[0].table.decimal_mark;
    };
    return options.decimal.empty() && count(Kind::losses) > 0 &&
                   std::all_of(found.grids.begin(), found.grids.end(), has_mark_of_first)
               ? std::string(1, found.grids[0].table.decimal_mark)
               : options.decimal;
  }

  const std::string &text;
  Grids found;
  std::vector<Kind> kinds;
  bool columns_are_of_fields = false;
};

/// For a law that knows of no frequency, and takes each file as one direction.
Measurement of_one_condition(std::vector<Measurement> all) {
  Measurement &first = all[0];
  const auto refuse = [&](const std::string &what, const std::string &choice) {
    throw InputError(
        fmt::format("{}: it holds several {}, and one material of this law cannot stand for "
                    "them; set `where`, as in {}, or fit them all with --law stop",
                    first.name, what, quote(choice)));
  };
  if (all.size() > 1)
    refuse("angles", fmt::format("angle={:g}", all[1].angle.value_or(0) * 180 / pi));
  for (const MeasuredLoop &loop : first.loops)
    if (!are_same_frequency(loop.frequency, first.loops[0].frequency))
      refuse("frequencies", fmt::format("f={:g}", first.loops[0].frequency));
  if (!first.losses.empty())
    warn(first.name + ": its loss table is not used; --law stop fits that too");
  first.losses.clear();
  if (!first.loops.empty() && !first.normal_curve.H.empty()) {
    first.normal_curve = {};
    first.notes.emplace_back("the normal curve is left out, since there are loops");
  }
  return std::move(first);
}

bool is_data_sheet(const std::string &file) {
  return lower_case(std::filesystem::path(file).extension().string()) == ".toml";
}

} // namespace

std::vector<Measurement> parse_measurements(const std::string &text, const std::string &name,
                                            const ReadOptions &given) {
  if (!(given.frequency >= 0 && std::isfinite(given.frequency)))
    throw InputError(name + ": `frequency` is out of range; give a positive one, or 0 for none");
  ReadOptions options = given;
  Findings findings(name, options);
  if (std::optional<InstrumentFile> file = parse_instrument_file(text, name))
    read_stretches(
        stretches_of(std::move(file->table), {{0, {{}, file->angle}}}, options, findings), options,
        findings);
  else
    Tables(text, name, options).read(options, findings);
  return findings.finish();
}

Measurement parse_measurement(const std::string &text, const std::string &name,
                              const ReadOptions &options) {
  if (parse_instrument_file(text, name))
    return parse_single_table(text, name, options);
  const Tables tables(text, name, options);
  if (tables.count(Kind::losses) > 0 && !tables.holds_fields())
    throw InputError(name +
                     ": this is a loss table, which only one law can be fitted to; use --law "
                     "stop, or give loops or a normal curve");
  if (tables.count(Kind::channels) + tables.count(Kind::side_by_side) == 0)
    try {
      return parse_single_table(text, name, options);
    } catch (const InputError &) {
      if (tables.count(Kind::losses) == 0)
        throw; // or else the gaps and headings of the losses may be all that is in the way
    }
  return of_one_condition(parse_measurements(text, name, options));
}

} // namespace internal

Measurement read_measurement(const std::string &file, const ReadOptions &options) {
  if (!internal::is_data_sheet(file))
    return internal::parse_measurement(internal::read_text(file), file, options);
  Measurement measurement{file};
  measurement.data_sheet = internal::read_data_sheet(internal::Setting::read(file));
  return measurement;
}

std::vector<Measurement> read_measurements(const std::string &file, const ReadOptions &options) {
  if (internal::is_data_sheet(file))
    return {read_measurement(file, options)};
  return internal::parse_measurements(internal::read_text(file), file, options);
}

} // namespace remanence
