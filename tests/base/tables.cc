#include <pentaflow/base/kinks.h>

#include <cmath>
#include <map>

#include "base/tables/data_table.h"
#include "refusals.h"

namespace pentaflow::tests
{
  namespace
  {
    using Columns = std::vector<std::vector<double>>;

    const Columns clean = {{0, 0.5, 2}, {-1.25, 1500, 3e-4}};
  } // namespace

  TEST(Tables, ReadAlikeHoweverTheyAreSaved)
  {
    std::string utf16 = "\xff\xfe";
    for (const char c : std::string("t\tp\r\n0\t-1,25\r\n0,5\t1500\r\n2\t3E-4"))
      utf16 += {c, '\0'};
    for (const std::string &bytes : std::vector<std::string>{
           utf16,
           "\xef\xbb\xbft,p\n0,-1.25\n\n,\n.5,+1500,\n2.,3d-4\n",
           "Rig, 2024\nRange;0;9\n" +
             std::string("t [s];p (\xb0)\n;\n0;-1,25\n0,5;1.500,0\n2;0,0003"),
           "sep=;\rt;p\rs;bar\r0;\u22121,25\r0,5;1 500\r2;3e-4\r\x1a",
           "\"t,\ns\",\"p\"\n\"0\",\"-1,25\"\n\"0,5\",1500\n2,\"3,0E-04\"\n",
           "t [s]   p [Pa]\n  0  -1.25 # 1st\n0.5\t 1500\n# 1 1\n2 3e-4\nEnd",
           "# t p\n0 -1,25\n0,5 1500\n2 0,0003\n",
           "|t|p\n|0|-1.25\n|t|p\n|0.5|1'500\n|2|3e-4\n"})
      for (const TableFormat &format : {TableFormat{}, TableFormat{{"t"}, "P"}})
        {
          const TableRows rows = parse_table(bytes, format);
          EXPECT_EQ(rows.columns, clean) << bytes;
          EXPECT_TRUE(rows.warnings.empty()) << bytes << rows.warnings[0];
        }
    EXPECT_EQ(parse_table(",t,p\n0,0,-1.25\n1,0.5,1500\n2,2,3e-4", {}).columns,
              clean);
  }

  TEST(Tables, SayWhatTheyGuess)
  {
    for (const auto &[bytes, words] : std::map<std::string, std::string>{
           {"t;p\n0,5;101.325\n1;2", "read as 101325"},
           {"t\tp\n0\t101.325\n1\t2", "read as 101.325"},
           {"t,p\n0,1\n1,2\nTotal,3", "Line 4"},
           {"O,1\n1,2\n2,3", "Line 1"},
           {"0,5,1,25\n3,5,2,75", "value is column 4"},
           {"t,p,remark\n0,1,ok\n1,2,", "value is column 2"},
           {"No.,t,p\n1,0,1\n2,5,2", "counts the rows"}})
      {
        const TableRows rows = parse_table(bytes, {});
        ASSERT_EQ(rows.warnings.size(), 1) << bytes;
        EXPECT_NE(rows.warnings[0].find(words), std::string::npos)
          << rows.warnings[0];
      }
  }

  TEST(Tables, RefuseWithTheCause)
  {
    for (const auto &[bytes, words] : std::map<std::string, std::string>{
           {"t;p\n0;101,325\n1;2", "Decimal mark"},
           {"t;p\n0;101.325\n1;2", "Decimal mark"},
           {"t,p\n0,1\n0,5,2\n1,3", "Line 3 has 3 columns"},
           {"0 1 2\n1 3\n2 4 5", "Line 2 has 2 columns"},
           {"t,p\n0,\n1,2\n2,3", "line 2, column 2 ('p') is empty"},
           {"t,p\nn/a,1\n1,2\n2,3", "'n/a'"},
           {"t,p\n0,1\n#N/A,2\n2,3", "'#N/A'"},
           {"t,p\n0,1\n1,2\n2,nan", "'nan'"},
           {"t,p\n0,1 bar\n1,2 bar", "'1 bar'"},
           {"t,p\n12:00,1\n12:30,2", "'12:00'"},
           {"t,p\n1,1\n0,2\n1.0,3", "Lines 2 and 4 give two values"},
           {"t,p\n0,1\n1,\"\n2,\"", "line 3, column 2 ('p') holds '\"'"},
           {"t,p\n1,1", "no two different"},
           {"t,x,p\n0,1,\n1,2,", "empty in column 3"},
           {"p\n1\n2", "two numbers"},
           {"t;p\n0;1\xa0"
            "500\n1;2",
            "not in UTF-8"},
           {"\xa0"
            "0;\xa0"
            "5\n10;15\n20;25",
            "not in UTF-8"},
           {"PK\x03\x04", "workbook"},
           {std::string(1'000'001, '\n'), "lines"}})
      expect_refusal([text = bytes] { DataTable(parse_table(text, {})); },
                     words);

    const std::string text = "t;p;p\n0;1,234;1\n1;2;2";
    expect_refusal([&] { parse_table(text, {{}, "q"}); }, "column 1 ('t')");
    expect_refusal([&] { parse_table(text, {{}, "p"}); }, "Both");
    expect_refusal(
      [] {
        parse_table("t;\xb5\n0;1\n1;2", {{}, "\u00b5"});
      },
      "not in UTF-8");
    expect_refusal([&] { parse_table(text, {{}, "4"}); }, "no column 4");
    EXPECT_EQ(parse_table(text, {{}, "2", DecimalMark::comma}).columns[1][0],
              1.234);
    EXPECT_EQ(parse_table(text, {{}, "2", DecimalMark::point}).columns[1][0],
              1234);
  }

  TEST(Tables, AreLinearInEachArgument)
  {
    const auto exact = [](const double a, const double b) {
      return 1 + 2 * a - b + a * b;
    };
    std::string text = "f,b,a\n";
    for (const double b : {4., -1., 0.5, 0.5})
      for (const double a : {0., 3., 1.})
        text += concatenate(exact(a, b), ",", b, ",", a, "\n");

    const TableFormat format = {{"a", "2"}, "f"};
    DataTable         table(parse_table(text, format));
    for (const double a : {-2., 0., 0.3, 2.5, 3., 9.})
      for (const double b : {-5., 0., 0.5, 3., 7.})
        EXPECT_NEAR(table(std::array{a, b}),
                    exact(std::clamp(a, 0., 3.), std::clamp(b, -1., 4.)),
                    1e-13);
    expect_refusal([&] { DataTable(parse_table(text + "0,4,2", format)); },
                   "No row has 2 in column 3 ('a') and -1 in");
  }

  TEST(Tables, ShowTheirRowsAsKinks)
  {
    std::string text;
    for (int i = 0; i <= 200; ++i)
      text += concatenate(i / 200., ",", i * i % 7, "\n");
    DataTable  table(parse_table(text, {}));
    const auto f = [&](const double t) { return table(std::array{t}); };

    const auto kinks = find_kinks(f, 0, 1, sample_evenly(f, 0, 1, 1U << 15U));
    ASSERT_EQ(kinks.size(), 199);
    for (int i = 1; i < 200; ++i)
      EXPECT_NEAR(kinks[i - 1], i / 200., 1e-9);
  }
} // namespace pentaflow::tests
