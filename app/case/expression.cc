#include "app/case/expression.h"

#include <remanence/constants.h>

#include <muParser.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {

bool is_quantity(const std::string &text) {
  const std::size_t space = text.find(' ');
  if (space == std::string::npos || !parse_number(text.substr(0, space)))
    return false;
  return text.find('/') != space + 1 && parse_unit(text.substr(space)).has_value();
}

struct Expression::Parsed {
  mu::Parser parser;
  std::array<double, 3> values{};
};

Expression::Expression(const Setting &setting, const std::string &variables,
                       const std::string &remedy)
    : parsed(std::make_shared<Parsed>()) {
  int n_results = 0;
  try {
    mu::Parser &parser = parsed->parser;
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser.DefineVar(variables.substr(i, 1), &parsed->values.at(i));
    parser.DefineConst("pi", pi);
    parser.DefineConst("mu0", mu0);
    parser.DefineFun(
        "floor", +[](double x) { return std::floor(x); });
    parser.SetExpr(setting.text());
    parser.Eval(n_results);
  } catch (const mu::Parser::exception_type &error) {
    std::string cause = error.GetMsg();
    cause.erase(cause.find_last_not_of(". ") + 1);
    std::replace(cause.begin(), cause.end(), '\n', ' ');
    setting.fail(cause + "; " + remedy);
  }
  if (n_results != 1)
    setting.fail("a comma splits this expression in two; write decimals with a point");
}

double Expression::operator()(const std::array<double, 3> &values) const {
  parsed->values = values;
  return parsed->parser.Eval();
}

} // namespace remanence::internal
