#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <numbers>

namespace pentaflow
{
  namespace
  {
    namespace fs = std::filesystem;

    template <typename Action>
    testing::AssertionResult
    refuses(const Action &action, const std::string &words)
    {
      try
        {
          action();
          return testing::AssertionFailure() << "Accepted: " << words;
        }
      catch (const Error &error)
        {
          const std::string message = error.what();
          return testing::AssertionResult(
                   error.status == ExitStatus::bad_input &&
                   message.find(words) != std::string::npos)
                 << message;
        }
    }

    /// A file with the one parameter `A`.
    struct Value
    {
      explicit Value(const std::string &text,
                     const Pattern     &pattern = Pattern::text)
        : store("set Constants = p0 = 2*101325, q = max(p0, 1)/2\nset A = " +
                text)
        , a(store.root().declare("A", "", pattern, ""))
      {
        store.read_constants();
      }

      ParameterStore store;
      Parameter      a;
    };

    /// Reads a file as a small program would, and returns the end time.
    double
    read_all(ParameterStore &store)
    {
      const Section time = store.root().subsection("Time");
      time.declare("Method", "FST", Pattern::choice({"FST", "SST"}), "");
      const double value =
        time.declare("End time", "", Pattern::real, "").real();
      const Section conditions = store.root().subsection("Boundary conditions");
      for (const std::string &name : conditions.subsection_names())
        conditions.subsection(name).declare(
          "Temperature", "", Pattern::text, "");
      store.refuse_undeclared();
      return value;
    }

    class ParameterFiles : public testing::Test
    {
    protected:
      void
      SetUp() override
      {
        std::string name = fs::temp_directory_path() / "pentaflow-XXXXXX";
        ASSERT_NE(mkdtemp(name.data()), nullptr);
        folder = fs::canonical(name);
      }

      void
      TearDown() override
      {
        fs::remove_all(folder);
      }

      fs::path
      write(const std::string &name, const std::string &bytes) const
      {
        fs::create_directories((folder / name).parent_path());
        std::ofstream(folder / name, std::ios::binary) << bytes;
        return folder / name;
      }

      double
      end_time_of(const std::string &bytes) const
      {
        ParameterStore store;
        store.add(parse_parameter_file(write("main.prm", bytes)));
        return read_all(store);
      }

      fs::path folder;
    };

    const std::string time_section = "subsection Time\nset End time = 2\nend\n";
  } // namespace

  TEST(Formulas, GiveExactValues)
  {
    const std::vector<std::pair<std::string, double>> cases = {
      {"p0", 202650},
      {"q", 101325},
      {"1.0d5 + 2D-1", 100000.2},
      {"pi", std::numbers::pi},
      {"-2^2", -4},
      {"log (exp(2))", 2},
      {"if(1 < 2 & 2 <= 1 | 3 == 3, pow(2, 3), 0)", 8},
      {"if(1 < 2 && 2 != 2, 1, floor(2.5) + ceil(2.5) + erfc(0))", 6},
      {"\"7\"", 7}};
    for (const auto &[text, value] : cases)
      EXPECT_DOUBLE_EQ(Value(text).a.real(), value) << text;
  }

  TEST(Formulas, RefuseWhatIsNoNumber)
  {
    for (const char *text : {"1,4",
                             "1 bar",
                             "1bar",
                             "x = 1",
                             "1/0",
                             "sqrt(-1)",
                             "1e999",
                             "2*x",
                             "(1"})
      EXPECT_TRUE(refuses([&] { Value(text).a.real(); }, "line 2: A = "));
    EXPECT_TRUE(refuses([] { Value("2*P0").a.real(); }, "nearest is 'p0'"));
    EXPECT_TRUE(refuses(
      [] { Value("2.5", Pattern::integer(1, 9)).a.integer(); }, "whole"));
    EXPECT_TRUE(
      refuses([] { Value(std::string(5000, '1')).a.real(); }, "4000"));
    for (const char *text : {"a = 1,4", "x = 1", "a = 1, a = 2", "a = t"})
      EXPECT_TRUE(refuses(
        [&] {
          ParameterStore(std::string("set Constants = ") + text)
            .read_constants();
        },
        "line 1: Constants"));
  }

  TEST(Formulas, KnowWhatTheyDependOn)
  {
    EXPECT_TRUE(Value("sin(p0)").a.field().is_constant());
    EXPECT_FALSE(Value("tan(x)").a.field().depends_on_time());

    Value value("x + 10*y + 100*z + wave");
    value.store.symbols().define(
      "wave", Field([](const Point &p) { return 1000 * p[time_axis]; }));
    const Field field = value.a.field();
    EXPECT_TRUE(field.depends_on_time());
    EXPECT_DOUBLE_EQ(field({{1, 2, 3, 4}}), 4321);
  }

  TEST(Parameters, SplitLists)
  {
    EXPECT_EQ(Value("min(1, 2), 3").a.reals(), (std::vector<double>{1, 3}));
    EXPECT_EQ(Value("bob's wall, \"a, #b\" # c").a.names(),
              (std::vector<std::string>{"bob's wall", "a, #b"}));
    EXPECT_EQ(Value("0, 1; 2, 3").a.points(2).at(1), (Point{{2, 3, 0, 0}}));
    EXPECT_EQ(Value("0 : 1; 2 : 3").a.segments(1).at(1)[1][0], 3);
    EXPECT_FALSE(Value("Free; 0").a.partial_vector_field(2)[0].has_value());
    EXPECT_FALSE(Value("").a.given());
    EXPECT_TRUE(refuses([] { Value("0").a.vector_field(2); }, "2 components"));
    EXPECT_TRUE(refuses([] { Value("free").a.vector_field(1); }, "'free'"));
    EXPECT_TRUE(refuses([] { Value("1, 2").a.point(3); }, "3 coordinates"));
  }

  TEST(Parameters, RankCommandLineFileAndDefaults)
  {
    ParameterStore store("set A = 2\nset B = 2");
    store.add(parse_assignment("a=3"));
    store.add_defaults(parse_parameter_text("set B = 1\nset C = 1", "case"));
    EXPECT_EQ(store.root().declare("A", "0", Pattern::text, "").real(), 3);
    EXPECT_EQ(store.root().declare("B", "0", Pattern::text, "").real(), 2);
    EXPECT_EQ(store.root().declare("C", "0", Pattern::text, "").real(), 1);
    EXPECT_TRUE(refuses([] { parse_assignment("Time/Slabs"); }, "--set"));
  }

  TEST(Parameters, AreHeldToTheirPatternsWhenDeclared)
  {
    const auto declared = [](const std::string &value, const Pattern &pattern) {
      ParameterStore  store("\nset a = " + value);
      const Parameter a = store.root().declare("A", "", pattern, "");
      return a.given() ? a.text() : "none";
    };
    const Pattern method = Pattern::choice({"FST", "all points"});
    EXPECT_EQ(declared("'ALL  points'", method), "all points");
    EXPECT_EQ(declared("''", method), "none");
    EXPECT_EQ(declared("Off", Pattern::boolean), "false");
    EXPECT_EQ(declared("2*n", Pattern::integer(1, 3)), "2*n");
    EXPECT_EQ(declared("'{a} #1'", Pattern::text), "{a} #1");

    const std::vector<std::tuple<std::string, Pattern, std::string>> cases = {
      {"{FST}",
       method,
       "line 2: A = {FST}. It must be one of: FST, all points."},
      {"1", Pattern::boolean, "line 2: A = 1. It must be true or false."},
      {"4",
       Pattern::integer(1, 3),
       "line 2: A = 4. It must be a whole number from 1 to 3."},
      {"-1", Pattern::positive_real, "line 2: A = -1. It must be positive."}};
    for (const auto &item : cases)
      EXPECT_TRUE(
        refuses([&] { declared(std::get<0>(item), std::get<1>(item)); },
                std::get<2>(item)));
  }

  TEST(Parameters, HoldFormulasToTheirPatterns)
  {
    const Pattern count = Pattern::integer(1, 3);
    EXPECT_EQ(Value("p0/q", count).a.integer(), 2);
    EXPECT_TRUE(refuses([&] { Value("q", count).a.integer(); }, "1 to 3"));
    EXPECT_TRUE(refuses(
      [] { Value("p0 - 2*q", Pattern::positive_real).a.real(); }, "positive"));
  }

  TEST_F(ParameterFiles, ReadAlikeInAnyEncoding)
  {
    std::string little = "\xff\xfe", big = "\xfe\xff";
    for (const char c : time_section)
      {
        little += {c, '\0'};
        big += {'\0', c};
      }
    for (const std::string &bytes :
         {little,
          big,
          "\xef\xbb\xbf" + time_section,
          "# 5 \xb5m in C:\\\n" + time_section,
          std::string("SUBSECTION time\r\n\tset\tend  TIME\t= 1 + \\\r\n 1\r\n"
                      "Set method = sst\r\nEnd")})
      EXPECT_EQ(end_time_of(bytes), 2);

    for (const auto &item : std::map<std::string, std::string>{
           {little.substr(2), "byte-order mark"},
           {little + '\n', "UTF-16 is damaged"},
           {"subsection Fu\xdf\nend",
            "line 1: 'subsection Fu?' is not in UTF-8"}})
      EXPECT_TRUE(refuses([&] { end_time_of(item.first); }, item.second));
  }

  TEST_F(ParameterFiles, RefuseWithPlaceAndRemedy)
  {
    const std::string wall = "subsection Boundary conditions\nsubsection w\n";
    const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "Time/End time is not set"},
      {"subsection Time\nset End tme = 2\nend",
       "line 2) meant to be 'End time'"},
      {"subsection Tme\nset End time = 2\nend", "meant to be 'Time'"},
      {"set End time = 2", "is not in 'Time'"},
      {time_section + "subsection Time\nset Methd = SST\nend", "mean 'Method'"},
      {time_section + "subsection Boundary condition\nend",
       "mean 'Boundary conditions'"},
      {time_section + wall + "set Pressure = 1\nend\nend",
       "takes only: Temperature"},
      {"subsection Time", "never closed"},
      {"end", "closes nothing"},
      {"End time = 2", "line 1: Cannot read"},
      {"include main.prm", "includes itself"},
      {"include absent.prm", "absent.prm' cannot be read"},
      {std::string(1'000'001, '#'), "1 MB"}};
    for (const auto &item : cases)
      EXPECT_TRUE(refuses([&] { end_time_of(item.first); }, item.second));

    for (int i = 0; i < 20; ++i)
      write(std::to_string(i), "include " + std::to_string(i + 1));
    EXPECT_TRUE(refuses([&] { end_time_of("include 0"); }, "includes deep"));
  }

  TEST_F(ParameterFiles, PrintWhatRerunsAnywhere)
  {
    write("sub/more.prm", "set File = \"a, b.msh\", ../c.msh");
    const std::vector<std::string> names = {
      "../<a>/=\"b", "Wall", "a # b", "value", "wall", "\xc3\xa4"};
    std::string text = "include 'sub/more.prm'\nsubsection B\n";
    for (std::size_t i = 0; i < names.size(); ++i)
      text +=
        concatenate("subsection '", names[i], "'\nset N = ", i, "\nend\n");
    fs::path file = write("main.prm", text + "end");

    for (int run = 0; run < 2; ++run)
      {
        ParameterStore store;
        store.add(parse_parameter_file(file));
        EXPECT_EQ(
          store.root().declare("File", "", Pattern::text, "Help.").paths(),
          (std::vector{folder / "sub/a, b.msh", folder / "c.msh"}));
        const Section b = store.root().subsection("B");
        ASSERT_EQ(b.subsection_names(), names);
        for (std::size_t i = 0; i < names.size(); ++i)
          EXPECT_EQ(b.subsection(names[i])
                      .declare("N", "", Pattern::integer(0, 9), "")
                      .integer(),
                    i);
        store.refuse_undeclared();

        std::ostringstream printed;
        store.print(printed);
        file = write("other/place/parameters.prm", printed.str());
      }
  }
} // namespace pentaflow
