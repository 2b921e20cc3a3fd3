// The contract suite over every specimen, and over laws that break it on purpose.

#include "tests/material/specimens.h"
#include "tests/material/user_laws.h"
#include "tests/support/catch.h"
#include "tests/support/warnings.h"

#include <algorithm>
#include <functional>

namespace {

using namespace remanence;
using contract::Promise;

/// Spoils the H from B of a sound law, at one point.
class Spoilt : public Opaque {
public:
  explicit Spoilt(std::function<void(const Batch &)> spoil)
      : Opaque(stops()), spoil(std::move(spoil)) {}

  void h_from_b(const Batch &batch) const override {
    Opaque::h_from_b(batch);
    spoil(batch);
  }

private:
  std::function<void(const Batch &)> spoil;
};

bool breaks(const Promise promise, const std::function<void(const Batch &)> &spoil) {
  const auto violations = contract::check(std::make_shared<Spoilt>(spoil), {stops_H, 0, 1, 2});
  return std::any_of(violations.begin(), violations.end(),
                     [&](const contract::Violation &found) { return found.promise == promise; });
}

} // namespace

TEST_CASE("Every registered law has a specimen") {
  const Warnings ignored;
  const std::vector<Specimen> all = specimens();
  for (const LawDescription &law : registered_laws()) {
    if (law.name.rfind("user-", 0) == 0)
      continue;
    CAPTURE(law.name);
    CHECK(std::any_of(all.begin(), all.end(),
                      [&](const Specimen &s) { return s.material.law == law.name; }));
  }
}

TEST_CASE("Every specimen keeps the contract", "[contract]") {
  // Known misses. At this many states of the path in H, in two components, the tangent is so skew
  // that some direction has dB . dH < 0.
  const std::map<std::string, int> known_misses = {
      {"permalloy", 1}, {"laminated", 1}, {"tanh by axis", 4}};
  const Warnings ignored;
  for (const Specimen &specimen : specimens()) {
    CAPTURE(specimen.name);
    contract::Terms terms = specimen.terms();
    if (specimen.material.law == "hodgdon-uniaxial" &&
        specimen.material.parameters.at("turning").word() == "projection")
      terms.waived = {Promise::one_sided}; // at rest it gives the demagnetised film's slope instead
    int n_indefinite = 0;
    for (const contract::Violation &found : contract::check(make_law(specimen.material), terms))
      if (found.promise == Promise::definite && found.n_components == 2 && !found.is_driven_by_B)
        ++n_indefinite;
      else
        FAIL_CHECK(found.text);
    const auto known = known_misses.find(specimen.name);
    CHECK(n_indefinite == (known != known_misses.end() ? known->second : 0));
  }
}

TEST_CASE("The contract suite finds each kind of fault", "[contract]") {
  const auto H = [](const Batch &batch) -> double & { return batch.conjugate(0, 0); };
  const auto B = [](const Batch &batch) { return batch.field(0, 0); };
  const auto at_rest = [](const Batch &batch) { return batch.time_step < 1; };
  CHECK(contract::check(std::make_shared<Spoilt>([](const Batch &) {}), {stops_H}).empty());

  CHECK(breaks(Promise::tangent, [](const Batch &b) { b.tangent(0, 0) *= 1.001; }));
  CHECK(breaks(Promise::rest, [&](const Batch &b) { H(b) += at_rest(b) ? 0.01 : 0; }));
  CHECK(breaks(Promise::definite, [](const Batch &b) {
    if (b.n_components == 2)
      b.tangent(1, 0) = 1e4;
  }));
  CHECK(breaks(Promise::one_sided, [&, last = 0.0](const Batch &b) mutable {
    b.tangent(0, 0) *= std::exchange(last, B(b)) == B(b) ? 1.1 : 1;
  }));
  CHECK(breaks(Promise::inverse, [&](const Batch &b) { H(b) *= 1.0001; }));
  CHECK(breaks(Promise::odd, [&](const Batch &b) { H(b) += 1e-3; }));
  CHECK(breaks(Promise::isotropic, [&](const Batch &b) { H(b) *= 1.0001; }));
  CHECK(breaks(Promise::scalar_on_line, [&](const Batch &b) { H(b) *= b.n_components; }));
  CHECK(breaks(Promise::continuous, [&](const Batch &b) { H(b) += std::floor(50 * B(b)); }));
  CHECK(breaks(Promise::loss, [](const Batch &b) { *b.loss *= 1.03; }));
  CHECK(breaks(Promise::finite, [&](const Batch &b) {
    if (B(b) > 50)
      *b.status = Status::failed;
  }));
  CHECK(breaks(Promise::reports_failure, [](const Batch &b) { *b.status = Status::ok; }));
  CHECK_THROWS_WITH(contract::check(stops(), {0}), CONTAINS("positive H"));
}
