#include "base/files.h"
#include "base/text.h"
#include "formats/reading.h"
#include "helpers/surfaces.h"

#include <fmt/format.h>

#include <random>

namespace asperity::test {
namespace {

using namespace bem;

TEST(Formats, EachKeepsXAndYOfAnOblongScan) {
  for (const auto &[format, bytes] : sample_files()) {
    SCOPED_TRACE(format);
    const bool bare = format == "NumPy" || format == "text matrix";
    EXPECT_EQ(read(bytes).format, format);
    EXPECT_EQ(read(bytes).has_size, !bare);
    EXPECT_EQ(read(bytes).unit, bare ? "" : "m");
    expect_sample(read(bytes, {"nm", "", "", bare ? 8000.0 : 0, bare ? 1500.0 : 0}));
  }
}

void expect_listed_scans(const std::filesystem::path &folder, double tolerance) {
  const auto lines = words(read_file(folder / "expected.csv"), "\r\n");
  ASSERT_GT(lines.size(), 8U);
  for (const std::string &line : std::span(lines).subspan(1)) {
    SCOPED_TRACE(line);
    const auto row = split(line, ",");
    if (row[2] == "1") {
      EXPECT_REFUSED(read_scan(folder / row[0]), "profile", "--profile");
    }
    if (row[7].empty())
      continue;
    const Scan scan =
        read_measured(folder / row[0],
                      {.channel = row.size() > 11 ? int(parse_number(row[11]).value_or(-1)) : -1});
    const Grid &grid = scan.surface.grid();
    const Statistics s = statistics(scan.surface);
    EXPECT_EQ(scan.unit, row[5]);
    EXPECT_EQ(scan.has_size, !row[3].empty());
    const std::map<int, double> found = {
        {1, grid.nx},          {2, grid.ny}, {3, grid.size_x()},         {4, grid.size_y()},
        {6, s.missing_points}, {7, s.sq},    {8, s.maximum - s.minimum}, {9, s.peak_ix},
        {10, s.peak_iy}};
    for (const auto &[column, value] : found)
      EXPECT_CLOSE(value, parse_number(row[column]).value_or(value), tolerance) << column;
  }
}

TEST(Formats, PublicScansGiveTheirExpectedRows) {
  if (public_scans().empty())
    GTEST_SKIP() << "the public scans are absent";
  expect_listed_scans(public_scans(), 1e-9);
}

TEST(Formats, InstrumentsOwnFilesGiveTheirExpectedRows) {
  if (public_scans().empty() || !exists(public_scans() / "instruments"))
    GTEST_SKIP() << "the instruments' files are absent";
  expect_listed_scans(public_scans() / "instruments", 1e-9);
  EXPECT_REFUSED(read_scan(public_scans() / "instruments/di-3.di"), "ZSensor", "--channel");
}

// Some hold their heights in single precision.
TEST(Formats, AwkwardFilesGiveTheirExpectedRows) { expect_listed_scans(awkward_files, 1e-6); }

TEST(Text, AsPeopleSaveIt) {
  const std::string plain = sample_files()["x y z list"],
                    german = replaced(replaced(plain, ",", ";"), ".", ",");
  std::string little = "\xFF\xFE", big = "\xFE\xFF";
  for (const char letter : replaced(plain, "um", "\xB5m")) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  auto lines = words(plain, "\n");
  std::shuffle(lines.begin() + 1, lines.end(), std::mt19937(1));
  for (const std::string &text :
       {replaced(plain, ",", " "),
        replaced(plain, ",", "\t"),
        replaced(plain, ",", " , "),
        german,
        replaced(german, ";", "\t"),
        replaced(german, ";", " "),
        "\xEF\xBB\xBF" + plain,
        little,
        big,
        replaced(plain, "um", "\xB5m"),
        replaced(plain, "\n", "\r\n"),
        replaced(plain, "\n", "\r"),
        "Steel, ground 2026-01-05\n12 May\n\n" + plain,
        replaced(plain, "\n", "\n\n"),
        replaced(plain, "\n", ",\n") + ",,,\n",
        replaced(plain, "0.5", "+5.0D-01"),
        replaced(plain, "x (um),y (um),z (nm)", "X,Y,Z\n[um],[um],[nm]"),
        replaced(plain, "x (um),y (um),z (nm)", "x_um,y_um,height_nm"),
        replaced(replaced(plain, "0.5", "\"0,5\""), "x (um)", "\"x (um)\""),
        fmt::format("{}", fmt::join(lines, "\n"))}) {
    SCOPED_TRACE(text);
    expect_sample(read(text, {"nm"}));
  }
}

TEST(Text, HeaderDecidesTheOrderOfColumns) {
  const Scan scan = read("id,z,y,x\n1,5,0,0\n2,6,0,2\n3,7,1,0\n4,8,1,2\n");
  EXPECT_THAT(heights(scan), testing::ElementsAre(5, 6, 7, 8));
  EXPECT_EQ(scan.surface.grid().dx, 2);
}

TEST(Text, UnitsMayStandInFullWidthBrackets) {
  const Scan scan =
      read("x\uFF08mm\uFF09,y\uFF08mm\uFF09,z\uFF3Bum\uFF3D\n0,0,5\n2,0,6\n0,1,7\n2,1,8\n");
  EXPECT_CLOSE(scan.surface.grid().dx, 2e-3, 1e-15);
  EXPECT_CLOSE(scan.surface(0, 0), 5e-6, 1e-15);
}

TEST(Text, MissingPointsInEverySpelling) {
  const std::string plain = sample_files()["x y z list"];
  for (const std::string &text :
       {replaced(plain, "2,0.5,11", "2,0.5,NaN"), replaced(plain, "2,0.5,11", "2,0.5,Bad"),
        replaced(plain, "2,0.5,11", "2,0.5,"), replaced(plain, "2,0.5,11\n", ""),
        replaced(sample_files()["text matrix"], "11", ""),
        replaced(sample_files()["ASCII SDF"], "11", "BAD")}) {
    const Scan scan = read(text);
    EXPECT_EQ(statistics(scan.surface).missing_points, 1U) << text;
    EXPECT_TRUE(std::isnan(scan.surface(1, 1)));
    EXPECT_TRUE(std::isfinite(statistics(scan.surface).sq + statistics(scan.surface).rms_slope));
  }
}

TEST(Text, RoundedCoordinatesAndAFourByFourList) {
  for (const int side : {4, 60}) {
    std::string text;
    for (int k = 0; k < side * side; ++k)
      text += fmt::format("{:.2f} {:.2f} {}\n", std::div(k, side).quot * 0.390625,
                          k % side * 0.390625, k % 7);
    const Grid grid = read(text).surface.grid();
    EXPECT_EQ(grid.nx, side);
    EXPECT_EQ(grid.ny, side);
    EXPECT_CLOSE(grid.dx, 0.390625, side == 4 ? 1e-2 : 1e-4);
  }
}

TEST(Text, IsRefusedWhereItCouldBeMisread) {
  EXPECT_REFUSED(read("1 2 3 4\n5 3ee10 7 8\n"), "scan:2", "3ee10");
  EXPECT_REFUSED(read("3ee10 2 3 4\n5 6 7 8\n5 6 7 9\n"), "scan:1", "3ee10");
  EXPECT_REFUSED(read("1E 08\t2E 08\t3E 08\t1E 08\n5\t6\t7\t8\n5\t6\t7\t9\n"), "scan:1", "1E 08");
  EXPECT_REFUSED(read("3ee10 2\n5 6\n5 9\n"), "scan:1", "3ee10");
  EXPECT_REFUSED(read("#DIV/0!;2;3;4\n5;6;7;8\n5;6;7;9\n"), "scan:1", "#DIV/0!");
  EXPECT_REFUSED(read("1;2;3;4\n#REF!;6;7;8\n5;6;7;9\n"), "scan:2", "#REF!");
  EXPECT_REFUSED(read("0,0,\n1,0,\n0,1,\n1,1,\n0,2,\n1,2,\n0,3,\n1,3,\n"), "--layout");
  EXPECT_REFUSED(read("1 2 3 4\n\n5 6 7\n"), "scan:3", "3 values", "NaN");
  EXPECT_REFUSED(read("0 0 1\n0 1 1\n1 0 1\n1 1 1\n0 1 2\n"), "scan:5", "two heights", "line 2");
  EXPECT_REFUSED(read("0 1\n1 5\n2 3\n3 3\n"), "profile");
  EXPECT_REFUSED(read("1;2,5\n1.5;3\n"), "scan:2", "decimal");
  EXPECT_REFUSED(read("1,234;2\n3;4,500\n"), "thousands", "--decimal");
  EXPECT_EQ(read("1,234;2\n3;4,500\n", {.decimal = Decimal::comma}).surface(0, 0), 1.234);
  EXPECT_REFUSED(read("x y z\n0 0 1\n10.1 0 1\n25.3 0 1\n30.2 0 1\n0 1 1\n"), "even grid");
  EXPECT_REFUSED(read(replaced(sample_files()["Gwyddion text"], "units: m", "units: V")), "\"V\"");
  std::string narrow;
  for (int k = 0; k < 16; ++k)
    narrow += fmt::format("{} {} {}\n", std::sin(k), std::cos(k), k % 3);
  EXPECT_REFUSED(read(narrow), "--layout");
  EXPECT_EQ(read(narrow, {.layout = Layout::matrix}).surface.grid().ny, 16);
}

TEST(Binary, VariantsThatWeRead) {
  const std::string masked =
      "<DataLink><PointDataLink>d</PointDataLink><ValidPointsLink>v</ValidPointsLink></DataLink>";
  const Scan x3p = read(
      zip_archive(
          {{"main.xml",
            x3p_description(
                "<DataType>I</DataType><Increment>1e-9</Increment><Offset>1e-9</Offset>", masked)},
           {"d", raw<std::int16_t>(sample_heights(1))},
           {"v", "\xFD\x0F"}}),
      {"nm"});
  EXPECT_TRUE(std::isnan(x3p.surface(1, 0)));
  EXPECT_CLOSE(x3p.surface(3, 2), 35, 1e-12);
  const std::string list = fmt::format("<DataList><Datum>{}</Datum></DataList>",
                                       fmt::join(sample_heights(1e9), "</Datum><Datum>"));
  expect_sample(read(zip_archive({{"main.xml", x3p_description("", list)}}), {"nm"}));
  EXPECT_EQ(read(npy_file("{'descr': '<i2', 'fortran_order': True, 'shape': (4, 3)}",
                          raw<std::int16_t>(sample_heights(1))))
                .surface(2, 3),
            34);

  std::string sur = sample_files()["Digital Surf SUR"];
  sur.replace(517, 4, raw<std::int32_t>(std::vector{-2}));
  EXPECT_TRUE(std::isnan(read(sur).surface(0, 0)));
  EXPECT_REFUSED(read(gwy_file({"Phase", "Height"})), "Phase", "--channel");
  expect_sample(read(gwy_file({"Phase", "Height"}), {.unit = "nm", .channel = 1}));
}

TEST(Binary, VariantsAndFalseCountsAreRefused) {
  EXPECT_REFUSED(read("bISO-2.0...."), "binary SDF", "X3P");
  EXPECT_REFUSED(read("DSCOMPRESSED...."), "compressed");
  EXPECT_REFUSED(read(npy_file("{'descr': '>f8', 'fortran_order': False, 'shape': (3, 4)}", "")),
                 ">f8");
  EXPECT_REFUSED(
      read(npy_file("{'descr': '<f8', 'fortran_order': False, 'shape': (16384, 16384)}", "")),
      "false count");
  EXPECT_REFUSED(
      read(npy_file("{'descr': '<f8', 'fortran_order': False, 'shape': (99999, 99999)}", "")),
      "limit");
  EXPECT_REFUSED(read(replaced(sample_files()["ASCII SDF"], "NumPoints = 4", "NumPoints = 5")),
                 "false count");
  EXPECT_REFUSED(read(replaced(sample_files()["Wyko-style text"], "h=3", "h=4")), "false count");
  const auto archive = [](const std::string &more, const std::string &data) {
    return zip_archive({{"main.xml", x3p_description("<DataType>D</DataType>",
                                                     "<DataLink><PointDataLink>d</PointDataLink>" +
                                                         more + "</DataLink>")},
                        {"d", data}});
  };
  EXPECT_REFUSED(
      read(archive("<MD5ChecksumPointData>00</MD5ChecksumPointData>", std::string(96, 'a'))),
      "MD5");
  const std::string bomb = archive("", std::string(1234567, '\0'));
  EXPECT_REFUSED(read(bomb), "false count");
  EXPECT_REFUSED(read(replaced(bomb, raw<std::uint32_t>(std::vector{1234567}),
                               raw<std::uint32_t>(std::vector{96}))),
                 "inflates");
}

// These two run under the address and undefined-behaviour sanitizers too.
TEST(Damage, EveryTruncationOfACountedFormatIsRefused) {
  const Variable no_converter("PATH", "");
  for (const auto &[format, bytes] : sample_files()) {
    const bool counted = format.find("text") == std::string::npos && format != "x y z list";
    for (std::size_t length = 0; length + 4 < bytes.size(); ++length) {
      const std::string cut = bytes.substr(0, length), message = refusal([&] { read(cut); });
      EXPECT_TRUE(!counted || message.find("scan") != std::string::npos) << format << " " << length;
    }
  }
}

TEST(Damage, MutatedFilesAreReadOrRefusedByName) {
  const Variable no_converter("PATH", "");
  std::mt19937 random(7);
  auto files = sample_files();
  for (const char *name : {"binary.sdf", "keyence-height.csv", "zygo.xyz", "mask.gwy",
                           "two-channels.txt", "16-bit.sur"})
    files[name] = read_file(awkward_files / name);
  files["remarks"] = "x,y,z,remark\n0,0,1,a\n1,0,2,\"b, c\"\n0,1,3,\n1,1,4,d\n";
  for (const auto &[format, bytes] : files) {
    int refused = 0;
    for (int trial = 0; trial < 400; ++trial) {
      std::string mutated = bytes;
      for (int k = 0; k <= trial % 4; ++k) {
        const std::size_t at = random() % mutated.size();
        const char letter = trial % 2 == 0 ? char(random()) : "0919e-.,; \t\n\xFF"[random() % 13];
        mutated.replace(at, trial % 5 == 0 ? random() % 3 : 1, 1, letter);
      }
      const std::string message = refusal([&] { read(mutated); });
      refused += message.empty() ? 0 : 1;
      EXPECT_TRUE(message.empty() || message.find("scan") != std::string::npos) << message;
    }
    EXPECT_GT(refused, 10) << format;
  }
}

TEST(Preparation, IsStatedAndSuspicionsAreVoiced) {
  const ScratchFolder folder;
  const Surface clean = generate(SpectralSettings{{48, 48, 1, 1}, 0.7, 0.1, 8});
  const auto with = [&](const std::function<double(int, int)> &change,
                        const ScanOptions &options = ScanOptions().as_measured()) {
    write_scan(folder / "s.xyz",
               from_formula(clean.grid(), [&](int i, int j) { return clean(i, j) + change(i, j); }),
               "um");
    return read_scan(folder / "s.xyz", options);
  };
  const auto none = [](int, int) { return 0.0; };
  EXPECT_EQ(warnings(with(none)), "{}");
  EXPECT_THAT(heights(with(none, ScanOptions{"um"}.as_measured())),
              testing::ElementsAreArray(clean.heights().data(), clean.heights().size()));
  EXPECT_THAT(warnings(with([](int i, int) { return 0.01 * i; })), mentions({"tilted", "--level"}));
  EXPECT_THAT(warnings(with([](int i, int j) { return i == 5 && j == 6 ? 2 : 0; })),
              mentions({"spike", "(5, 6)"}));
  EXPECT_THAT(warnings(with([](int i, int j) { return (i + j) % 20 == 0 ? NAN : 0; })),
              mentions({"missing", "--fill"}));
  EXPECT_THAT(warnings(with([&](int i, int j) { return 999 * clean(i, j); })),
              mentions({"unit mistake"}));
  const Scan prepared = with([](int i, int j) { return i != 5   ? 0.01 * i
                                                       : j == 6 ? 9
                                                                : NAN; },
                             {.outlier_threshold = 8,
                              .fill = true,
                              .against = folder / "s.xyz",
                              .crop = {{2, 2, 40, 30}},
                              .level = Level::plane});
  EXPECT_THAT(testing::PrintToString(prepared.preparation),
              mentions({"1 outliers", "filled 47", "mirrored", "40 x 30", "plane"}));
  EXPECT_EQ(warnings(prepared), "{}");
}

} // namespace
} // namespace asperity::test
