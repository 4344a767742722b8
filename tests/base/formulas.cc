#include <pentaflow/base/formula.h>
#include <pentaflow/base/kinks.h>
#include <pentaflow/base/parameter_store.h>

#include <cmath>
#include <numbers>
#include <random>

#include "refusals.h"

namespace pentaflow::tests
{
  namespace
  {
    double
    value_at(const std::string &formula, const double x)
    {
      return Symbols().compile(formula)({{x, 0, 0, 0}});
    }

    /// A random formula of x, with its value.
    std::pair<std::string, double>
    random_formula(std::mt19937      &random,
                   const double       x,
                   const unsigned int depth)
    {
      if (depth == 0)
        {
          const auto digit = static_cast<int>(random() % 4);
          return digit == 3 ? std::pair(std::string("x"), x) :
                              std::pair(std::to_string(digit), 1. * digit);
        }
      const auto [p, a] = random_formula(random, x, random() % depth);
      const auto [q, b] = random_formula(random, x, depth - 1);
      const auto [r, c] = random_formula(random, x, random() % depth);
      const std::vector<std::pair<std::string, double>> forms = {
        {"(" + p + " < " + q + " <= " + r + ")", a < b && b <= c},
        {"(not " + p + " > " + q + " or " + r + ")", !(a > b) || c != 0},
        {"(" + p + " or " + q + " and " + r + ")",
         a != 0 || (b != 0 && c != 0)},
        {"if(" + p + ", " + q + ", " + r + ")", a != 0 ? b : c},
        {"(" + p + " ? " + q + " : " + r + ")", a != 0 ? b : c},
        {"max(" + p + ", " + q + ", " + r + ")", std::max({a, b, c})},
        {"(-" + p + "**2 + " + q + "*" + r + ")", -a * a + b * c}};
      return forms[random() % forms.size()];
    }
  } // namespace

  TEST(Formulas, MeanWhatTheyMeanElsewhere)
  {
    for (const auto &[text, value] :
         std::vector<std::pair<std::string, double>>{
           {"if(0.4 < x < 0.6, 1, 2)", 2},
           {"if(4 > x >= 3 > 2, 1, 2)", 1},
           {"(0.4 < x) < 0.6", 0},
           {"x == 3 == 3", 1},
           {"x < 1 != 2", 0},
           {"0 < if(1 < x < 2, 5, x) < 4", 1},
           {"not not -x < 0 < 1", 1},
           {"-x**2", -9},
           {"2**x**2", 512},
           {"2**-x", 0.125},
           {"x > 1 AND not(x > 2)", 0},
           {"2*not(x > 5) + and(x, 1, 0) + or(0, x)", 3},
           {"0.5 and 0.25", 1},
           {"2*e-3 + 1e-3", 2 * std::numbers::e - 2.999},
           {"mod(-x, 2.5)", 2},
           {"mod(x, -2)", -1},
           {"step(x - 3) + 2*step(-x)", 1},
           {"clamp(x, 0, 2) + clamp(x, 10, 20)", 12},
           {"hypot(x, 4) + hypot(2, x, 6)", 12},
           {"erf(x)", std::erf(3)}})
      EXPECT_DOUBLE_EQ(value_at(text, 3), value) << text;
  }

  TEST(Formulas, AgreeWithTheCompiler)
  {
    std::mt19937 random(1);
    for (unsigned int n = 0; n < 500; ++n)
      {
        const double x           = n % 5 - 2.;
        const auto [text, value] = random_formula(random, x, 4);
        ASSERT_EQ(value_at(text, x), value) << text << " at " << x;
      }
  }

  TEST(Formulas, LeaveTheNewNamesToUsers)
  {
    ParameterStore store(
      "set Constants = e = 2, step = 3, or = 4, not = 5, mod = e*step");
    store.read_constants();
    EXPECT_EQ(store.symbols().compile("not + or*e + mod*step(step)")({}), 19);
    expect_refusal(
      [] {
        ParameterStore("set Constants = a = 2*e, e = 0.1").read_constants();
      },
      "before it is defined");
  }

  TEST(Formulas, SayWhatIsWrong)
  {
    for (const auto &[text, words] : std::map<std::string, std::string>{
           {"not(x > 1)*5", "how far 'not' reaches"},
           {"x % 2", "mod(a, b)"},
           {"mod(x)", "takes 2 arguments, not 1"},
           {"sine(x)", "nearest is 'sin'"},
           {"x(1 - x)", "'*'"},
           {"2 e", "no number or formula"},
           {"1 < < 2 < 3", "no number or formula"},
           {"x)", "Unexpected parenthesis"},
           {"mod(x, 2", "never closed"},
           {"if(x, 1)", "takes 3 arguments, not 2"},
           {"x = 1", "cannot assign"}})
      expect_refusal([formula = text] { value_at(formula, 0); }, words);
  }

  TEST(Formulas, ShowTheirKinks)
  {
    const Field field =
      Symbols().compile("clamp(t, 0.1, 0.2) + step(t - 0.3) + mod(t, 0.7)");
    const auto f     = [&](const double t) { return field({{0, 0, 0, t}}); };
    const auto kinks = find_kinks(f, 0, 1, sample_evenly(f, 0, 1, 1000));

    const std::vector<double> exact = {0.1, 0.2, 0.3, 0.3, 0.7, 0.7};
    ASSERT_EQ(kinks.size(), exact.size());
    for (std::size_t i = 0; i < exact.size(); ++i)
      EXPECT_NEAR(kinks[i], exact[i], 2e-7);
  }
} // namespace pentaflow::tests
