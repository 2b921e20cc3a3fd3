#include "material/catalogue/built_in.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

constexpr const char *jiles = "Jiles, Thoelke and Devine, IEEE Trans. Magn. 28 (1992), ";

std::string table_1(double A1, double A2, double A3, double A4, double mu_cl, double Bcl) {
  return fmt::format("law = \"hodgdon\"\nA1 = \"{} Oe\"\nA2 = \"{} /kG\"\nA3 = {}\nA4 = {}\nmu_cl "
                     "= \"{} kG/Oe\"\nBcl = \"{} kG\"\n",
                     A1, A2, A3, A4, mu_cl, Bcl);
}

/// One perpendicular column, beside the in-plane column that both films share.
std::string table_2(double A1, double A2, double A3, double A4, double mu_cl) {
  return fmt::format(R"(law = "hodgdon-uniaxial"
A1 = ["{} kOe", "0.8459 kOe"]
A2 = ["{} /kG", "0.1946 /kG"]
A3 = [{}, -3.859]
A4 = [{}, 0.5889]
mu_cl = ["{} kG/kOe", "0.013 kG/kOe"]
Bcl = "7 kG"
)",
                     A1, A2, A3, A4, mu_cl);
}

std::string of_1992(double Ms, double a, double k, double alpha, double c) {
  return fmt::format(
      "law = \"jiles-atherton\"\nform = \"1992\"\nMs = {}\na = {}\nk = {}\nc = {}\nalpha = {}\n",
      Ms, a, k, c, alpha);
}

BuiltIn carbon_steel(const std::string &carbon, const std::string &validity,
                     const std::string &toml) {
  return {"carbon-steel-" + carbon, "Steel with " + carbon + " % carbon (1992 form)",
          jiles + std::string("Table V"), validity, toml};
}

} // namespace

const std::vector<BuiltIn> &built_in_materials() {
  const std::string hodgdon =
      "M. L. Hodgdon, Applications of a theory of ferromagnetic hysteresis, LA-UR-87-2722 (1987), ";
  const std::string rough = " kA/m; misses the paper's own Bm, Br or Hc by up to a third";
  static const std::vector<BuiltIn> materials = {
      {"air", "Vacuum, air, copper: anything not magnetic", "Definition", "Any field",
       "law = \"linear\"\nmu_r = 1\n"},
      {"permalloy", "Permalloy", hodgdon + "Table 1, with the sign of A3 corrected",
       "To about 0.12 Oe (10 A/m); beyond closure its relative permeability stays at 1500",
       table_1(8.9929e-3, 0.19736, -16.724, 0.56187, 1.5, 7.58)},
      {"cmd5005", "CMD5005 ferrite, rate-dependent", hodgdon + "Table 1 and its c(dH/dt)",
       "Static to 5 Oe, where the slope guard starts to act; rates to 9e8 Oe/s, for which a field "
       "solve needs a rate_smoothing",
       table_1(0.3746, 0.5984, -0.76955, 3.7485e-2, 1e-3, 2.5) +
           "rate_table = [[\"2e7 Oe/s\", 0], [\"9e7 Oe/s\", 2.02], [\"9e8 Oe/s\", 11.16]]\n"},
      {"c7d", "C/7D ferrite", hodgdon + "Table 1",
       "To 6.6 Oe; its Hc and Br are a third or more below the table's",
       table_1(0.4946, 0.598397, -0.55789, 1.22877e-2, 1e-3, 2.5)},
      {"mn-zn", "Mn-Zn ferrite", hodgdon + "Fig. 1", "To about 2 Oe (160 A/m)",
       "law = \"hodgdon-isoperm\"\nA1 = \"5000 G\"\nA2 = \"1.3 /Oe\"\nA3 = 0.58\nA4 = \"2.3 "
       "/Oe\"\nalpha = \"1 /Oe\"\n"},
      {"cocr-1", "CoCr film with a bell-shaped coercivity", hodgdon + "Table 2, columns 2 and 1",
       "To about 10 kOe; rotating fields are qualitative",
       table_2(2.759, 0.1675, -2.885, 0.3254, 0.185)},
      {"cocr-2", "CoCr film with an M-shaped coercivity", hodgdon + "Table 2, columns 3 and 1",
       "To about 10 kOe; rotating fields are qualitative",
       table_2(5.676, 0.1271, -1.7074, 0.1147, 0.0275)},
      {"jiles-a", "Jiles's model material A (1992 form)", jiles + std::string("Table I"),
       "Not a real material", of_1992(1.7e6, 1000, 500, 1e-3, 0.1)},
      {"jiles-b", "Jiles's model material B (1992 form)", jiles + std::string("Table I"),
       "Not a real material", of_1992(1.7e6, 1000, 2000, 1e-3, 0.1)},
      carbon_steel("1.0", "The major loop to 40 kA/m", of_1992(1.5e6, 1800, 1800, 1.4e-3, 0.14)),
      carbon_steel("0.8", "The major loop to 9" + rough, of_1992(1.6e6, 1000, 700, 1.4e-3, 0.22)),
      carbon_steel("0.6", "The major loop to 17" + rough, of_1992(1.6e6, 972, 672, 1.4e-3, 0.14)),
      carbon_steel("0.4", "The major loop to 16" + rough, of_1992(1.6e6, 1010, 455, 1.8e-3, 0.21)),
      carbon_steel("0.2", "The major loop to 17" + rough, of_1992(1.6e6, 1085, 320, 2e-3, 0.3)),
      {"3c8", "3C8 Mn-Zn ferrite (1992 form)", jiles + std::string("Table V"),
       "The major loop to 240 A/m", of_1992(0.4e6, 27, 30, 5e-5, 0.55)},
      {"team32", "The Fe-Si sheet of TEAM problem 32, rolled along its first axis",
       "Bastos et al., IEEE Trans. Magn. 50(2), 7008304 (2014), Table I",
       "10 Hz, to about 1.5 T, in the plane of the sheet",
       R"(law = "jiles-atherton"
Ms = [1.33e6, 1.31e6]
a = [172.856, 233.78]
k = [232.652, 374.975]
c = [0.652, 0.736]
alpha = [417e-6, 562e-6]
)"}};
  return materials;
}

} // namespace remanence::internal
