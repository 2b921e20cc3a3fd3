// The C interface, against the C++ one at a single point.

#include "tests/support/catch.h"

#include <remanence.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

#include <cmath>
#include <thread>

namespace {

using Handle = std::unique_ptr<remanence_law, void (*)(remanence_law *)>;
using Numbers = std::vector<double>;

Handle parsed(const std::string &text) {
  remanence_law *law = nullptr;
  REQUIRE(remanence_parse(text.c_str(), &law) == REMANENCE_OK);
  return {law, remanence_free};
}

constexpr double untouched = -7;

struct Arrays {
  Arrays(const remanence_law *law, const std::size_t n_points, const int n)
      : law(law), n_points(n_points), n(n), field(n_points * n), conjugate(n_points * n, untouched),
        tangent(n_points * n * n), loss(n_points), status(n_points, -1) {
    std::size_t size = 0;
    REQUIRE(remanence_state_size(law, n, &size) == REMANENCE_OK);
    old_state = new_state = Numbers(n_points * size);
  }

  int step(const bool is_B = true, const double time_step = REMANENCE_QUASI_STATIC) {
    return (is_B ? remanence_h_from_b : remanence_b_from_h)(
        law, n_points, n, time_step, field.data(), old_state.data(), conjugate.data(),
        tangent.data(), new_state.data(), loss.data(), status.data());
  }

  const remanence_law *law;
  std::size_t n_points;
  int n;
  Numbers field, conjugate, tangent, loss, old_state, new_state;
  std::vector<int> status;
};

void expect_bad_input(const int code, const std::string &part) {
  CHECK(code == REMANENCE_BAD_INPUT);
  CHECK_THAT(remanence_error_message(), CONTAINS(part));
}

} // namespace

TEST_CASE("A batch in C gives what its points give one by one in C++") {
  const std::string name = GENERATE("air", "permalloy", "team32");
  const bool is_B = GENERATE(true, false), has_sheets = GENERATE(true, false);
  const int n = GENERATE(1, 2, 3);
  const std::size_t n_points = GENERATE(1, 149); // more than a block, and no whole packs
  if (name == "air" && has_sheets)
    return;
  CAPTURE(name, is_B, has_sheets, n, n_points);
  remanence::Material material = remanence::read_material(name);
  if (has_sheets)
    material.parameters.insert({{"thickness", 2e-4}, {"resistivity", 5e-7}});
  const Handle law =
      parsed("base = '" + name + (has_sheets ? "'\nthickness = 2e-4\nresistivity = 5e-7" : "'"));
  Arrays arrays(law.get(), n_points, n);
  std::vector points(n_points, remanence::MaterialPoint(remanence::make_law(material), n));

  const double size = is_B ? 0.3 : 30, time_step = 1e-3;
  double worst = 0;
  const auto compare = [&](const double result, const double expected, const double scale) {
    const double error = std::abs(result - expected) / (scale + 1e-9);
    worst = error <= worst ? worst : std::isnan(error) ? HUGE_VAL : error;
  };
  for (int step = 0; step < 3; ++step) {
    for (std::size_t i = 0; i < arrays.field.size(); ++i)
      arrays.field[i] = size * std::sin(1 + 0.4 * step + static_cast<double>(i));
    REQUIRE(arrays.step(is_B, time_step) == REMANENCE_OK);
    arrays.old_state.swap(arrays.new_state);
    for (std::size_t p = 0; p < n_points; ++p) {
      remanence::MaterialPoint &point = points[p];
      remanence::MaterialPoint::Field field{};
      std::copy_n(&arrays.field[p * n], n, field.begin());
      const double earlier_loss = point.loss();
      const auto answer = is_B ? point.apply_b(field, time_step) : point.apply_h(field, time_step);
      compare(arrays.loss[p], point.loss() - earlier_loss, 1 + std::abs(point.loss()));
      for (int i = 0; i < n; ++i) {
        compare(arrays.conjugate[p * n + i], answer[i],
                std::hypot(answer[0], answer[1], answer[2]));
        for (int j = 0; j < n; ++j)
          compare(arrays.tangent[(p * n + i) * n + j], point.tangent(i, j), point.tangent(i, i));
      }
    }
  }
  CHECK(worst < 1e-6);
  CHECK(*std::min_element(arrays.status.begin(), arrays.status.end()) >= REMANENCE_POINT_OK);
}

TEST_CASE("A material that cannot be loaded gives a code and the usual message") {
  const Handle good = parsed("base = 'air'");
  remanence_law *law = good.get();
  expect_bad_input(remanence_load("permaloy", &law), "permalloy");
  CHECK(law == nullptr);
  expect_bad_input(remanence_load("no/such.toml", &law), "no/such.toml: cannot read this file");
  expect_bad_input(remanence_parse("law = 'linear'\nmu_r = -1", &law), "text:2: mu_r");
  expect_bad_input(remanence_load(nullptr, &law), "file_or_name: it is NULL");
  expect_bad_input(remanence_load("air", nullptr), "law: it is NULL");
  remanence_free(law);

  std::string of_other_thread = "?";
  std::thread([&] { of_other_thread = remanence_error_message(); }).join();
  CHECK(of_other_thread.empty());
}

TEST_CASE("Bad arguments are refused before any array is written") {
  const Handle law = parsed("base = 'team32'");
  Arrays a(law.get(), 200, 2);
  std::size_t size = 0;
  expect_bad_input(remanence_state_size(law.get(), 4, &size), "give 1, 2 or 3");
  expect_bad_input(remanence_state_size(nullptr, 2, &size), "law: it is NULL");
  expect_bad_input(remanence_state_size(law.get(), 2, nullptr), "size: it is NULL");
  for (const double time_step : {0.0, -1.0, std::nan("")})
    expect_bad_input(a.step(true, time_step), "time_step");

  const auto step = [&](const std::size_t n_points, const double *old_state, double *new_state) {
    return remanence_h_from_b(law.get(), n_points, 2, 1, a.field.data(), old_state,
                              a.conjugate.data(), nullptr, new_state, nullptr, nullptr);
  };
  expect_bad_input(step(200, nullptr, nullptr), "old_state: it is NULL");
  expect_bad_input(step(200, a.old_state.data(), a.old_state.data()), "overlaps old_state");
  expect_bad_input(step(static_cast<std::size_t>(-1), a.old_state.data(), nullptr), "n_points");
  CHECK(step(0, nullptr, nullptr) == REMANENCE_OK);

  a.old_state.back() = HUGE_VAL;
  expect_bad_input(a.step(), "old_state: it holds inf at point 199");
  a.field[301] = std::nan("");
  expect_bad_input(a.step(false), "H: it holds nan at point 150");
  CHECK(a.conjugate == Numbers(400, untouched));
}

TEST_CASE("A point that fails is named, and the others have their answers") {
  const Handle law = parsed("base = 'team32'");
  Arrays arrays(law.get(), 300, 2);
  arrays.field.assign(600, 0.5);
  arrays.field[2 * 140] = 1e305;
  CHECK(arrays.step() == REMANENCE_NOT_CONVERGED);
  CHECK_THAT(remanence_error_message(), CONTAINS("1 of 300 points") && CONTAINS("point 140"));
  CHECK(arrays.status[140] == REMANENCE_POINT_FAILED);
  CHECK(arrays.status[299] == REMANENCE_POINT_OK);
  CHECK(arrays.conjugate[2 * 299] == Approx(arrays.conjugate[0]));
}

TEST_CASE("Warnings go to the handler, until it is taken away") {
  std::vector<std::string> heard;
  remanence_set_warning_handler(
      [](const char *message, void *list) {
        static_cast<std::vector<std::string> *>(list)->emplace_back(message);
      },
      &heard);
  parsed("law = 'linear'\nmu_r = 0.001");
  remanence_set_warning_handler(nullptr, nullptr);
  parsed("law = 'linear'\nmu_r = 0.001");
  REQUIRE(heard.size() == 1);
  CHECK_THAT(heard[0], CONTAINS("text:2: mu_r"));
}
