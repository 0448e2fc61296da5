// What could be misread in silence.
#include "base/text.h"
#include "formats/reading.h"

#include <fmt/format.h>

#include <cstring>
#include <numbers>

namespace asperity::test {
namespace {

using namespace bem;

/// Four rows of five heights, two of which are given.
std::string matrix_with(const std::string &first, const std::string &second, double scale = 1) {
  std::string text;
  for (int k = 0; k < 20; ++k) {
    const std::string height = fmt::format("{}", scale * std::sin(3.0 * k));
    text += (k == 7 ? first : (k == 11 ? second : height)) + (k % 5 == 4 ? "\n" : " ");
  }
  return text;
}

std::size_t missing(const Scan &scan) { return statistics(scan.surface).missing_points; }

TEST(Markers, AreMissingPointsOnlyFarFromTheHeights) {
  for (const std::string marker :
       {"-9999", "-999.99", "99999", "32767", "-32768", "65535", "2147483647", "1e38",
        "-3.4028235e38", "1.70141e38", "-1e6", "123456"}) {
    const Scan scan = read(matrix_with(marker, marker));
    EXPECT_EQ(missing(scan), 2U) << marker;
    EXPECT_THAT(warnings(scan), mentions({"2 points are read as missing"}));
  }
  EXPECT_EQ(missing(read(matrix_with("-9999", "1e38"))), 2U);
  EXPECT_EQ(missing(read(matrix_with("-9999", "32767", 3e4))), 0U);
  EXPECT_EQ(missing(read(matrix_with("-9999", "-9999", 9e3))), 0U);
  EXPECT_THAT(warnings(read(matrix_with("-77", "-77"))), mentions({"-77", "read as heights"}));
}

TEST(Channels, AreNeverStackedInSilence) {
  const std::string header = "# Width: 5 um\n# Height: 4 um\n# Value units: ";
  const std::string first = matrix_with("0", "0"), second = matrix_with("90", "90", 50);
  const std::string both = header + "V\n" + first + "\n" + header + "nm\n" + second;
  EXPECT_CLOSE(read(both, {"nm"}).surface(2, 1), 90, 1e-12);
  EXPECT_THAT(warnings(read(both)), mentions({"2 channels", "number 1", "--channel"}));
  EXPECT_REFUSED(read(both, {.channel = 0}), "\"V\"");
  EXPECT_EQ(read(header + "nm\nA title\n" + first + header + "nm\n" + second).surface(2, 1), 0);
  EXPECT_REFUSED(read(both, {.channel = 2}), "channels 0 to 1");

  EXPECT_EQ(read(first + "\n" + second).surface.grid().ny, 4);
  EXPECT_EQ(read(first + "\n" + second, {.channel = 1}).surface(2, 1), 90);
  EXPECT_EQ(read("# trace\n" + first + "# retrace\n" + first).surface.grid().ny, 4);
  EXPECT_THAT(warnings(read(first + "\n" + first)), mentions({"equal blocks", "--channel"}));
}

TEST(Rotation, QuarterTurnsAreAppliedAndOthersNamed) {
  const auto turned = [](const std::vector<double> &entries) {
    std::string rotation;
    for (int k = 0; k < 9; ++k)
      rotation += fmt::format("<r{0}{1}>{2}</r{0}{1}>", k / 3 + 1, k % 3 + 1, entries[k]);
    const std::string list = fmt::format("<DataList><Datum>{}</Datum></DataList>",
                                         fmt::join(sample_heights(1e9), "</Datum><Datum>"));
    const std::string xml = replaced(x3p_description("", list), "</Axes>",
                                     "<Rotation>" + rotation + "</Rotation></Axes>");
    return read(zip_archive({{"main.xml", xml}}), {"nm"});
  };
  expect_sample(turned({1, 0, 0, 0, 1, 0, 0, 0, 1}));
  const Surface quarter = turned({0, -1, 0, 1, 0, 0, 0, 0, 1}).surface; // x' = -y, y' = x
  EXPECT_CLOSE(quarter.grid().size_x(), 1500, 1e-9);
  EXPECT_CLOSE(quarter(0, 3), 34, 1e-9);
  EXPECT_CLOSE(quarter(2, 1), 10, 1e-9);
  EXPECT_CLOSE(turned({-1, 0, 0, 0, 1, 0, 0, 0, -1}).surface(0, 2), -34, 1e-9);
  EXPECT_THAT(warnings(read_measured(awkward_files / "rotation-oblique.x3p")),
              mentions({"Rotation", "0.1 rad"}));
}

TEST(Against, IsMirroredAsToldOrByTheOrderOfRows) {
  const auto pair = [](const char *upper, Mirror mirror) {
    return read_measured(awkward_files / "pair-lower.x3p",
                         {.against = awkward_files / upper, .mirror = mirror});
  };
  constexpr double mating = 1.22474487e-9;
  EXPECT_CLOSE(statistics(pair("pair-upper.x3p", Mirror::automatic).surface).sq, mating, 1e-8);
  EXPECT_CLOSE(statistics(pair("pair-upper.gsf", Mirror::both).surface).sq, mating, 1e-5);
  EXPECT_CLOSE(statistics(pair("pair-upper.gsf", Mirror::automatic).surface).sq, mating, 1e-5);
  EXPECT_REFUSED(pair("bcr-missing.sdf", Mirror::automatic), "rows", "order", "--mirror");

  const Surface lower = read_measured(awkward_files / "pair-lower.x3p").surface;
  EXPECT_EQ(pair("pair-lower.x3p", Mirror::none).surface(1, 0), 2 * lower(1, 0));
  EXPECT_EQ(pair("pair-lower.x3p", Mirror::y).surface(1, 0), lower(1, 0) + lower(1, 3));
}

TEST(Remarks, StopNoList) {
  const auto lines = words(sample_files()["x y z list"], "\n");
  const auto with = [&](const std::string &label,
                        const std::function<std::string(std::size_t)> &row) {
    std::string text = replaced(label, "@", lines[0]) + "\n";
    for (std::size_t k = 1; k < lines.size(); ++k)
      text += replaced(row(k), "@", lines[k]) + "\n";
    return text;
  };
  const std::string wordy = with("@,remark", [](auto) { return "@,checked by two of us"; });
  for (const std::string &text :
       {wordy, replaced(wordy, ",", "\t"), replaced(wordy, ",", " "),
        replaced(replaced(wordy, ",", ";"), ".", ","),
        with("@,Comment", [](auto k) { return k == 5 ? "@,\"dust, 3 um\"" : "@,"; }),
        with("@,note", [](auto k) { return k % 2 == 0 ? "@,12" : "@"; }),
        with("@,Comment", [](auto k) { return k == 2 ? "@,\"two\nlines\"" : "@,ok"; }),
        with("point,@", [](auto k) { return fmt::format("P{},@", k); }),
        with("@,state\n-,-,-,-", [](auto) { return "@,ok"; }),
        with("@", [](auto) { return "@,ok"; }), with("@\n----", [](auto) { return "@"; })}) {
    SCOPED_TRACE(text);
    expect_sample(read(text, {"nm"}));
  }
  EXPECT_REFUSED(read(replaced(wordy, "2,0.5,11", "2,0.5,1l")), "scan:6", "1l");
}

TEST(Remarks, ATitleCostsNoColumn) {
  for (const std::string title :
       {"Comment: ground steel", "# note x y z", "Remark x y", "Note: x and y in turn"})
    for (const char *format : {"text matrix", "x y z list"}) {
      const std::string numbers =
          replaced(replaced(sample_files()[format], "x (um),y (um),z (nm)\n", ""), ",", " ");
      EXPECT_EQ(heights(read(fmt::format("{}\n{}", title, numbers))), sample_heights(1)) << title;
    }
}

// Its raster is turned by 0.3 degrees, and it has three further columns.
TEST(Lists, ATurnedRasterIsResampled) {
  const double angle = 0.3 * std::numbers::pi / 180;
  std::string list;
  for (int j = 0; j < 30; ++j)
    for (int i = 0; i < 40; ++i)
      list += fmt::format(
          "{:.5f} {:.5f} {:.6f} 0 0 0\n", -900 + 2 * (i * std::cos(angle) - j * std::sin(angle)),
          300 + 2 * (i * std::sin(angle) + j * std::cos(angle)),
          0.5 * std::sin(i * std::numbers::pi / 10) * std::cos(j * std::numbers::pi / 7.5));
  const Scan scan = read(list, {"um", "um", "um", 0, 0, Layout::xyz});
  EXPECT_CLOSE(scan.surface.grid().size_x(), 80, 1e-4);
  EXPECT_CLOSE(scan.surface.grid().size_y(), 60, 1e-4);
  EXPECT_CLOSE(statistics(scan.surface).sq, 0.25, 1e-4);
}

TEST(NanoFocus, GivesItsSizeAndHeights) {
  std::string bytes(3468, '\0');
  const auto put = [&](std::size_t at, const auto &value) {
    std::memcpy(&bytes[at], &value, sizeof(value));
  };
  put(16, std::array{-1.0, 1.0});
  put(1368, std::array<std::uint32_t, 2>{40, 32});
  put(1376, std::array{500.0, 500.0});
  for (int cell = 0; cell < 40 * 32; ++cell) {
    const double height = std::sqrt(0.5) * std::sin(cell % 40 * std::numbers::pi / 5);
    bytes += "  ";
    put(bytes.size() - 2, std::uint16_t(std::lround((height + 1) / 2 * 65534)));
  }
  const Scan scan = read(bytes, {"um"});
  EXPECT_EQ(scan.surface.grid().nx, 40);
  EXPECT_CLOSE(scan.surface.grid().size_x(), 20, 1e-12);
  EXPECT_CLOSE(scan.surface.grid().size_y(), 16, 1e-12);
  EXPECT_CLOSE(statistics(scan.surface).sq, 0.5, 1e-4);
  EXPECT_REFUSED(read(bytes.substr(0, 4000)), "scan");
}

TEST(Keyence, EmptyEdgesAreMissingPoints) {
  const std::string header =
      "\"XY\nCalibration\",\"2\",\"um\"\nHorizontal,4\nVertical,4\nUnit,nm\n\nHeight\n";
  const Scan scan = read(header + ",,,\n1,2,7,\n3,4,8,\n,,,\n", {"nm"});
  EXPECT_CLOSE(scan.surface.grid().size_y(), 8000, 1e-12);
  EXPECT_EQ(missing(scan), 10U);
  EXPECT_EQ(scan.surface(1, 2), 4);
  EXPECT_EQ(missing(read(replaced(header + "1,2,7,5@3,4,8,5@1,4,2,1@5,0,1,1@", "@", ",\"\"\n"))),
            0U);
  EXPECT_REFUSED(read(header + "1,2,7,5\n3,4,8,5\n"), "false count");
}

} // namespace
} // namespace asperity::test
