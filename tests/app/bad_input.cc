#include "tests/app/fixture.h"

TEST_CASE_METHOD(Workbench, "A bad case is refused, and earlier results stay", "[input]") {
  solve(ring, out, {"time.steps=2"});
  const std::string history = read_text(out / "history.csv"),
                    report = read_text(out / "report.html");

  check_refusal(scratch.write("typo.toml", "[mesh]\nfile = 'a.msh'\nordre = 2\n"), {},
                {"typo.toml:3: mesh.ordre", "did you mean 'order'?"});
  check_refusal(ring, {"regions.rign='air'"}, {"regions.rign", "did you mean 'ring'?"}, 2);
  check_refusal(ring, {"regions.ring='steal'"}, {"regions.ring", "did you mean 'steel'?"});
  check_refusal(ring, {"regions={ring='steel'}"}, {"'air' has no material"});
  check_refusal(ring, {"materials.steel.c=1.5"}, {"ring.toml", "materials.steel.c", "from 0 to 1"});
  check_refusal(ring, {"materials.steel.Ms='2 T'"}, {"materials.steel.Ms", "wrong unit", "kA/m"});
  check_refusal(ring,
                {"materials.steel={law='curve'}",
                 file_setting("materials.steel.table", "bh.csv", "H (A/m),B (T)\n9,1\n20,0.9\n")},
                {"materials.steel.table", "not monotone", "row 2"});
  check_refusal(ring, {"probes.far=[15, 3]"}, {"probes.far", "outside the mesh", "metres"}, 2);
  check_refusal(ring, {"coils.wire.current='sqrt(1 - t)'"},
                {"coils.wire.current", "NaN at t = 1.025 s"}, 2);
  check_refusal(ring, {"coils.wire.current='1,5 * t'"}, {"coils.wire.current", "decimals"});
  check_refusal(ring, {"coils.wire.current='sin(w * t)'"}, {"coils.wire.current", "\"w\""});
  check_refusal(ring, {file_setting("coils.wire.current", "i.csv", "t_s,i_A\n0,0\n1,5\n")},
                {"runs from 0 to 1 s"});
  check_refusal(ring, {"boundaries.outer='flux-normal'"}, {"net current", "flux-parallel"});
  check_refusal(ring, {"time.steps=2000000"}, {"time.steps", "1 to 1000000"});
  check_refusal(ball, {"boundaries.skin='flux-normal'"}, {"boundaries.skin", "inside the domain"});
  check_refusal(ball, {"boundaries.equator='flux-parallel'"}, {"boundaries.outer", "disagrees"}, 2);
  check_refusal(run({program("remanence"), "solve"}), {"--help"});

  CHECK(read_text(out / "history.csv") == history);
  CHECK(read_text(out / "report.html") == report);
}

TEST_CASE_METHOD(Workbench, "An unwritable folder is refused", "[input]") {
  check_refusal(try_solve(ring, scratch.write("file", "") / "out", {}, 2),
                {"file/out", "--output"});
}

TEST_CASE_METHOD(Workbench, "A step that will not converge says when and where, and keeps the rest",
                 "[input]") {
  const Outcome outcome = try_solve(
      ring, out,
      {"coils.wire.current='t > 0.11 ? 50 : 0'", "solver={max_iterations=1, max_cutbacks=0}"}, 2);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, CONTAINS("step 5 of 50 (t = 0.125 s)") && CONTAINS(") m in '"));
  CHECK(read_csv(out / "history.csv").at("t_s").size() == 4);
  CHECK(nlohmann::json::parse(read_text(out / "summary.json")).at("converged") == false);
  CHECK_THAT(read_text(out / "report.html"), CONTAINS("did not converge"));
}

TEST_CASE_METHOD(Workbench, "Names stay text in the CSV and the report", "[input]") {
  const Solution solution =
      solve(ring, out, {"time.steps=2", R"(probes={'=1+1,<script>' = ['15 mm', '1 mm']})"});
  CHECK(solution.history.count("'=1+1,<script>.Bx_T") == 1);
  CHECK_THAT(read_text(out / "report.html"), !CONTAINS("<script") && CONTAINS("&#60;script&#62;"));
}
